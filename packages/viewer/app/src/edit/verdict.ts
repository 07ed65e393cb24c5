import {
  checkGaps,
  checkMetal,
  checkPlacement,
  checkWires,
  describeMetalFault,
  hpwl,
} from '@cellwright/model';
import type { RoutingMeasures, Violation } from '@cellwright/model';
import { applyEdits } from '../../../src/layout/edits.js';
import type { Edits } from '../../../src/layout/edits.js';
import type { Layout } from '../../../src/layout/protocol.js';
import { FaultList } from './faults.js';
import type { Fault } from './faults.js';

export interface Verdict {
  readonly hpwl: number;
  readonly violations: readonly Violation[];
  readonly faults: readonly Fault[];
  readonly routing?: RoutingMeasures;
}

/** The checks of `cellwright check`. Until a router has run, open nets are no fault. */
export function judge(layout: Layout, edits: Edits): Verdict {
  const { design, placement, wires } = applyEdits(layout, edits);
  const log = new FaultList({ design, placement });
  checkPlacement(design, placement, log);
  checkGaps(design, placement, log);
  // Beside a detailed router's metal, wires that were drawn by hand are masks only.
  const routes = wires && !layout.routes ? checkWires({ design, placement, wires }) : undefined;
  for (const { kind, label, nets, at } of routes?.faults ?? [])
    if (layout.wires || kind !== 'open') log.addInMetal(kind, label, nets, at);
  for (const fault of layout.routes ? checkMetal({ design, placement }, layout.routes).faults : [])
    log.addInMetal(fault.kind, describeMetalFault(design, fault), fault.nets, fault);
  const routing = layout.wires && routes?.routing;
  return { hpwl: hpwl(design, placement), violations: log.list(), faults: log.faults, routing };
}
