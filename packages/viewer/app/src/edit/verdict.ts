import {
  cellRect,
  checkGaps,
  checkMetal,
  checkPlacement,
  checkWires,
  describeMetalFault,
  hpwl,
  isPlaced,
  ViolationLog,
} from '@cellwright/model';
import type { Rect, RoutingMeasures, Violation, WireFault } from '@cellwright/model';
import { applyEdits } from '../../../src/layout/edits.js';
import type { Edits } from '../../../src/layout/edits.js';
import type { Layout } from '../../../src/layout/protocol.js';

/** One violation that can be pointed at. */
export interface Fault {
  readonly kind: string;
  readonly label: string;
  readonly cell?: number;
  readonly net?: number;
  readonly at?: Rect;
}

export interface Verdict {
  readonly hpwl: number;
  readonly violations: readonly Violation[];
  readonly faults: readonly Fault[];
  readonly routing?: RoutingMeasures;
}

const MOST_WIRE_FAULTS = 40;

/** The checks of `cellwright check`. Until a router has run, open nets are no fault. */
export function judge(layout: Layout, edits: Edits): Verdict {
  const { design, placement, wires } = applyEdits(layout, edits);
  const misplaced = [...checkPlacement(design, placement), ...checkGaps(design, placement)];
  const routes = wires && checkWires({ design, placement, wires });
  const miswired: (Omit<WireFault, 'kind'> & { kind: string })[] =
    routes?.faults.filter(({ kind }) => layout.wires || kind !== 'open') ?? [];
  for (const fault of layout.routes ? checkMetal({ design, placement }, layout.routes).faults : [])
    miswired.push({
      kind: fault.kind,
      label: describeMetalFault(design, fault),
      nets: fault.nets,
      at: fault,
    });
  const log = new ViolationLog();
  for (const { kind, label } of miswired) log.add(kind, label);

  const faults: Fault[] = [
    ...misplaced.flatMap(({ kind, cells }) =>
      [...new Set(cells)].map((cell) => {
        const at = isPlaced(placement, cell) ? cellRect(design, placement, cell) : undefined;
        return { kind, label: design.cells.names[cell], cell, at };
      }),
    ),
    ...miswired
      .slice(0, MOST_WIRE_FAULTS)
      .map(({ kind, label, nets, at }) => ({ kind, label, net: nets[0], at })),
  ];
  const routing = layout.wires && routes?.routing;
  return { hpwl: hpwl(design, placement), violations: [...misplaced, ...log.list()], faults, routing };
}
