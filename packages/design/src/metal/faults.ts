import type { Design } from '../design.js';
import { boundingRect, overlaps } from '../geometry.js';
import type { Rect } from '../geometry.js';
import { Origin } from './layer-metal.js';
import type { LayerMetal } from './layer-metal.js';
import { NO_OWNER } from './owners.js';
import type { Owners } from './owners.js';
import { HAIR } from './region.js';

export type MetalFaultKind =
  | 'open'
  | 'short'
  | 'obstruction'
  | 'spacing'
  | 'wide-spacing'
  | 'line-end'
  | 'cut-spacing'
  | 'non-default-spacing'
  | 'width'
  | 'area'
  | 'hole'
  | 'step'
  | 'enclosure'
  | 'off-grid'
  | 'wire-outside-die'
  | 'antenna'
  | 'supply-open';

/** One broken rule at one place, which is in design coordinates. */
export interface MetalFault extends Rect {
  readonly kind: MetalFaultKind;
  /** Empty for a pin that has no metal at all. */
  readonly layer: string;
  /** For people: the nets, or the pins that are on none. */
  readonly names: readonly string[];
  /** The ordinary nets among them, as indices. */
  readonly nets: readonly number[];
  /** Of an antenna: the pins whose gates are at risk, the ratio of metal to gate, and its limit. */
  readonly antenna?: { readonly pins: readonly number[]; readonly ratio: number; readonly limit: number };
}

/** A place is compared with this many before it, so that a layout full of faults is still judged quickly. */
const MERGE_WINDOW = 64;

/** Gathers faults. Those of one kind between the same nets whose places touch count as one. */
export class FaultLog {
  private readonly groups = new Map<string, MetalFault[]>();

  constructor(
    private readonly design: Design,
    private readonly owners: Owners,
  ) {}

  /** Blames the owners of `boxes`. */
  blame(kind: MetalFaultKind, metal: LayerMetal, place: Rect, ...boxes: number[]): void {
    const nameOf = (box: number): string => {
      if (metal.owner[box] !== NO_OWNER) return this.owners.names[metal.owner[box]];
      if (metal.origin[box] === Origin.Pin) return this.owners.terminalName(metal.terminal[box]);
      return metal.origin[box] === Origin.Blockage ? 'a blockage' : "a cell's own metal";
    };
    const owners = [...new Set(boxes.map((box) => metal.owner[box]))].sort((a, b) => a - b);
    const nets = owners.filter((owner) => owner >= 0 && owner < this.design.nets.count);
    this.add({
      kind,
      layer: metal.layer.name,
      ...place,
      names: [...new Set(boxes.map(nameOf))].sort(),
      nets,
    });
  }

  add(fault: MetalFault): void {
    const key = [fault.kind, fault.layer, ...fault.names].join('\n');
    const group = this.groups.get(key) ?? [];
    this.groups.set(key, group);
    for (let at = group.length - 1, last = Math.max(0, at - MERGE_WINDOW); at >= last; at--)
      if (!fault.antenna && overlaps(fault, group[at], -HAIR))
        fault = { ...fault, ...boundingRect([fault, ...group.splice(at, 1)]) };
    group.push(fault);
  }

  list(): MetalFault[] {
    return [...this.groups.values()].flat();
  }
}

/** Such as `a / b on metal2 at (58.65, 31.395)`, in the design's reported units. */
export function describeMetalFault({ units }: Design, fault: MetalFault): string {
  const reported = (value: number): number => Number((value / units.scale).toFixed(4));
  const layer = fault.layer ? ` on ${fault.layer}` : '';
  const ratio = fault.antenna
    ? `: ratio ${fault.antenna.ratio.toFixed(1)} over ${fault.antenna.limit.toFixed(1)}`
    : '';
  return `${fault.names.join(' / ')}${layer} at (${reported(fault.x0)}, ${reported(fault.y0)})${ratio}`;
}
