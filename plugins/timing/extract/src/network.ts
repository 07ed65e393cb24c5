import { DisjointSets, orientedX, orientedY, pinX, pinY, placedHeight, placedWidth } from '@cellwright/model';
import type { Design, PlacedDesign, Rect, Wiring } from '@cellwright/model';
import type { LayerFigures } from './figures.js';

/** A straight piece of wire between two nodes of a net, with `from` at its lower end. */
export interface Piece {
  readonly net: number;
  readonly layer: number;
  readonly horizontal: boolean;
  /** Its centre line runs from `low` to `high`, at the coordinate `across`. */
  readonly low: number;
  readonly high: number;
  readonly across: number;
  readonly width: number;
  readonly from: number;
  readonly to: number;
}

interface Node {
  readonly layer: number;
  readonly x: number;
  readonly y: number;
}

/** The resistors of one net. The first nodes are its pins, and the others the ends, branches and vias of its wire. */
export class Network {
  readonly pieces: Piece[] = [];
  readonly nodes: Node[] = [];
  /** The nodes at which vias land. */
  readonly pads = new Set<number>();
  /** A spanning tree of the resistors, in kilohms. */
  readonly parent: number[] = [];
  readonly resistance: number[] = [];
  private readonly resistors: [a: number, b: number, kilohms: number][] = [];
  private readonly numbers = new Map<string, number>();
  private readonly pinCount: number;

  constructor(
    private readonly layout: PlacedDesign,
    private readonly figures: readonly LayerFigures[],
    private readonly net: number,
    wiring: Wiring,
    items: { readonly segments: Int32Array; readonly vias: Int32Array },
  ) {
    const { design, placement } = layout;
    const first = design.nets.pinStart[net];
    this.pinCount = design.nets.pinStart[net + 1] - first;
    for (let pin = first; pin < first + this.pinCount; pin++)
      this.nodes.push({ layer: -1, x: pinX(design, placement, pin), y: pinY(design, placement, pin) });
    for (const via of items.vias) this.addVia(wiring, via);
    this.addSegments(wiring, items.segments);
    for (let node = 0; node < this.pinCount; node++) this.attachPin(node, first + node);
    this.span();
  }

  private nodeAt(layer: number, x: number, y: number): number {
    const key = `${layer} ${x} ${y}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.nodes.push({ layer, x, y }) - 1);
    return this.numbers.get(key) as number;
  }

  private addVia({ vias }: Wiring, via: number): void {
    const { library } = this.layout.design;
    const definition = library.vias?.[vias.definition[via]];
    if (!definition) return;
    const { below, cut, above, shapes } = definition;
    const cuts = shapes.filter(({ layer }) => layer === library.layers[cut].name).length;
    const [a, b] = [below, above].map((layer) => this.nodeAt(layer, vias.x[via], vias.y[via]));
    this.resistors.push([a, b, this.figures[cut].resistance / Math.max(1, cuts)]);
    this.pads.add(a).add(b);
  }

  /** Each is cut wherever a node of its layer lies on it, which is how branches are found. */
  private addSegments({ segments }: Wiring, indices: Int32Array): void {
    const { x0, y0, x1, y1 } = segments;
    for (const at of indices) {
      this.nodeAt(segments.layer[at], x0[at], y0[at]);
      this.nodeAt(segments.layer[at], x1[at], y1[at]);
    }
    const lineOf = (layer: number, horizontal: boolean, across: number): string =>
      `${layer} ${horizontal} ${across}`;
    const lines = new Map<string, number[]>();
    this.nodes.forEach(({ layer, x, y }, node) => {
      for (const line of [lineOf(layer, true, y), lineOf(layer, false, x)])
        if (!lines.get(line)?.push(node)) lines.set(line, [node]);
    });
    const laid = new Set<string>();
    for (const at of indices) {
      const layer = segments.layer[at];
      const width = segments.width[at];
      const horizontal = y0[at] === y1[at];
      const across = horizontal ? y0[at] : x0[at];
      const ends = horizontal ? [x0[at], x1[at]] : [y0[at], y1[at]];
      const along = (node: number): number => (horizontal ? this.nodes[node].x : this.nodes[node].y);
      const stops = (lines.get(lineOf(layer, horizontal, across)) ?? [])
        .filter((node) => along(node) >= Math.min(...ends) && along(node) <= Math.max(...ends))
        .sort((a, b) => along(a) - along(b));
      for (let stop = 1; stop < stops.length; stop++) {
        const from = stops[stop - 1];
        const to = stops[stop];
        if (laid.has(`${from} ${to}`)) continue;
        laid.add(`${from} ${to}`);
        const piece = { net: this.net, layer, horizontal, across, width, from, to };
        this.pieces.push({ ...piece, low: along(from), high: along(to) });
        const { resistance, width: usual } = this.figures[layer];
        this.resistors.push([from, to, (resistance * (along(to) - along(from)) * usual) / width]);
      }
    }
  }

  /** A pin is a perfect conductor, and a wire may go in at one place and on at another. */
  private attachPin(own: number, pin: number): void {
    const shapes = pinShapes(this.layout, pin);
    for (let node = this.pinCount; node < this.nodes.length; node++) {
      const { layer, x, y } = this.nodes[node];
      const reach = this.figures[layer].width / 2;
      const touches = (shape: Rect & { layer: number }): boolean =>
        shape.layer === layer && Math.max(shape.x0 - x, x - shape.x1, shape.y0 - y, y - shape.y1) <= reach;
      if (shapes.some(touches)) this.resistors.push([own, node, 0]);
    }
  }

  /** Loops lose their largest resistor. Metal that touches off its centre line is joined to the nearest node. */
  private span(): void {
    const { nodes, parent, resistance } = this;
    const sets = new DisjointSets(nodes.length);
    const links = nodes.map((): [node: number, kilohms: number][] => []);
    const link = (a: number, b: number, kilohms: number): void => {
      if (!sets.join(a, b)) return;
      links[a].push([b, kilohms]);
      links[b].push([a, kilohms]);
    };
    for (const resistor of this.resistors.sort((a, b) => a[2] - b[2])) link(...resistor);
    for (let node = 1; node < nodes.length; node++) {
      while (sets.find(node) !== sets.find(0)) link(...this.nearestOutside(sets, sets.find(node)), 0);
    }
    parent.push(...nodes.map(() => -1));
    resistance.push(...nodes.map(() => 0));
    const queue = [0];
    for (const node of queue) {
      for (const [next, kilohms] of links[node]) {
        if (next === parent[node]) continue;
        parent[next] = node;
        resistance[next] = kilohms;
        queue.push(next);
      }
    }
  }

  private nearestOutside(sets: DisjointSets, set: number): [number, number] {
    let best: [number, number] = [0, set];
    let least = Infinity;
    this.nodes.forEach((from, a) => {
      if (sets.find(a) !== set) return;
      this.nodes.forEach((to, b) => {
        const distance = Math.abs(from.x - to.x) + Math.abs(from.y - to.y);
        if (!(distance < least) || sets.find(b) === set) return;
        least = distance;
        best = [a, b];
      });
    });
    return best;
  }
}

/** In design coordinates, with layers by index. */
function pinShapes({ design, placement }: PlacedDesign, pin: number): (Rect & { layer: number })[] {
  const cell = design.pins.cell[pin];
  const master = design.library.masters[design.cells.master[cell]];
  const shapes = design.ports?.get(cell)?.shapes ?? master?.pins[design.pins.masterPin[pin]]?.shapes ?? [];
  const orientation = master ? placement.orientation[cell] : 0;
  const centreX = placement.x[cell] + placedWidth(design, placement, cell) / 2;
  const centreY = placement.y[cell] + placedHeight(design, placement, cell) / 2;
  return shapes.map((shape) => {
    const corners = [
      [shape.x0 - design.cells.width[cell] / 2, shape.y0 - design.cells.height[cell] / 2],
      [shape.x1 - design.cells.width[cell] / 2, shape.y1 - design.cells.height[cell] / 2],
    ];
    const xs = corners.map(([dx, dy]) => centreX + orientedX(orientation, dx, dy));
    const ys = corners.map(([dx, dy]) => centreY + orientedY(orientation, dx, dy));
    const box = { x0: Math.min(...xs), y0: Math.min(...ys), x1: Math.max(...xs), y1: Math.max(...ys) };
    return { ...box, layer: layerIndex(design, shape.layer) };
  });
}

function layerIndex({ library }: Design, name: string): number {
  return library.layers.findIndex((layer) => layer.name === name);
}
