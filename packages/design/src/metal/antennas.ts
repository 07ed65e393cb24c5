// While a layer is etched, its metal gathers charge, which drains through whatever the layers below join it to.
import { boundingRect, rectArea } from '../geometry.js';
import type { Rect } from '../geometry.js';
import type { MasterPin } from '../library.js';
import type { AntennaRule } from '../technology.js';
import type { Connectivity } from './connectivity.js';
import type { FaultLog } from './faults.js';
import { Origin } from './layer-metal.js';
import type { LayerMetal } from './layer-metal.js';
import type { Metal } from './metal.js';
import { edgeLength, outlineOf, unionArea } from './region.js';

/** What is joined at one step of the making. */
interface Island {
  /** The pins that lead to gates. */
  readonly pins: number[];
  gateArea: number;
  diffusionArea: number;
  /** Its wires on the layer that is being made. */
  readonly wires: Rect[];
}

/** The highest ratio that a rule allows with so much diffusion connected. */
export function antennaLimit({ limits }: AntennaRule, diffusionArea: number): number {
  const next = limits.findIndex(([area]) => area > diffusionArea);
  if (next <= 0) return limits[next === 0 ? 0 : limits.length - 1][1];
  const [area0, ratio0] = limits[next - 1];
  const [area1, ratio1] = limits[next];
  if (!Number.isFinite(ratio0) || !Number.isFinite(ratio1)) return diffusionArea > area0 ? ratio1 : ratio0;
  return ratio0 + ((ratio1 - ratio0) * (diffusionArea - area0)) / (area1 - area0);
}

export class AntennaCheck {
  /** Whether there are both rules to keep and gates to protect. */
  readonly applies: boolean;
  private readonly isCumulative: boolean;
  /** By pin, the sum of the ratios on the layers so far. Cuts and metal are summed apart. */
  private readonly sums = new Map<string, Float64Array>();

  constructor(
    private readonly metal: Metal,
    private readonly connectivity: Connectivity,
    private readonly log: FaultLog,
  ) {
    const rules = metal.layers.flatMap(({ layer }) => layer.antennas ?? []);
    const hasGates = metal.design.library.masters.some(({ pins }) => pins.some(({ gateArea }) => gateArea));
    this.applies = rules.length > 0 && hasGates;
    this.isCumulative = rules.some(({ cumulative }) => cumulative);
  }

  /** To be called when `metal` is the top layer that has been joined. */
  checkLayer(metal: LayerMetal): void {
    const { antennas = [], thickness = 0, kind, name } = metal.layer;
    if (!this.applies || !metal.hasWires || (antennas.length === 0 && !this.isCumulative)) return;
    const { pins, nets } = this.metal.design;
    for (const island of this.islands(metal)) {
      const { wires, gateArea } = island;
      if (wires.length === 0) continue;
      const ratioOf = (measure: AntennaRule['measure'], exact: boolean): number =>
        (measure === 'area' ? area(wires, exact) : perimeter(wires, exact) * thickness) / gateArea;
      if (this.isCumulative)
        for (const measure of ['area', 'side-area'] as const) {
          const factor = antennas.find((rule) => rule.measure === measure)?.factor ?? 1;
          const ratio = factor * ratioOf(measure, true);
          for (const pin of island.pins) this.sumsOf(kind, measure)[pin] += ratio;
        }
      for (const rule of antennas) {
        const { measure, cumulative, factor = 1 } = rule;
        const limit = antennaLimit(rule, island.diffusionArea);
        if (!cumulative && factor * ratioOf(measure, false) <= limit) continue;
        const ratio = cumulative
          ? island.pins.reduce((most, pin) => Math.max(most, this.sumsOf(kind, measure)[pin]), 0)
          : factor * ratioOf(measure, true);
        if (ratio <= limit) continue;
        const net = pins.net[island.pins[0]];
        const antenna = { pins: island.pins, ratio, limit };
        this.log.add({
          kind: 'antenna',
          layer: name,
          ...boundingRect(wires),
          names: [nets.names[net]],
          nets: [net],
          antenna,
        });
        break;
      }
    }
  }

  private sumsOf(kind: string, measure: string): Float64Array {
    const sums = this.sums.get(kind + measure) ?? new Float64Array(this.metal.design.pins.count);
    this.sums.set(kind + measure, sums);
    return sums;
  }

  /** Those that hold a gate. */
  private islands(metal: LayerMetal): Iterable<Island> {
    const { design, owners } = this.metal;
    const { pins, cells, library } = design;
    const masterPin = (pin: number): Partial<MasterPin> =>
      library.masters[cells.master[pins.cell[pin]]]?.pins[pins.masterPin[pin]] ?? {};
    const rootOf = (pin: number): number => this.connectivity.ofTerminal(owners.terminalOfPin(pin));
    const islands = new Map<number, Island>();
    for (let pin = 0; pin < pins.count; pin++) {
      const { gateArea } = masterPin(pin);
      if (!gateArea) continue;
      const island = islands.get(rootOf(pin)) ?? { pins: [], gateArea: 0, diffusionArea: 0, wires: [] };
      islands.set(rootOf(pin), island);
      island.pins.push(pin);
      island.gateArea += gateArea;
    }
    for (let pin = 0; pin < pins.count; pin++) {
      const island = islands.get(rootOf(pin));
      if (island) island.diffusionArea += masterPin(pin).diffusionArea ?? 0;
    }
    for (let box = 0; box < metal.count; box++)
      if (metal.origin[box] === Origin.Wire)
        islands.get(this.connectivity.ofBox(metal, box))?.wires.push(metal.rect(box));
    return islands.values();
  }
}

/** Unless `exact`, this and the next count overlaps twice, which is quick and never too little. */
function area(rects: readonly Rect[], exact: boolean): number {
  return exact ? unionArea(rects) : rects.reduce((sum, rect) => sum + rectArea(rect), 0);
}

function perimeter(rects: readonly Rect[], exact: boolean): number {
  if (exact) return outlineOf(rects).reduce((sum, edge) => sum + edgeLength(edge), 0);
  return rects.reduce((sum, { x0, y0, x1, y1 }) => sum + 2 * (x1 - x0 + y1 - y0), 0);
}
