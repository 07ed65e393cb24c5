import { contains } from '@cellwright/model';
import type { Rect } from '@cellwright/model';
import {
  BLOCKED,
  EAST,
  grown,
  moved,
  NODE_BYTES,
  NODE_SHIFT,
  NORTH,
  PAGE_MASK,
  PAGE_SHIFT,
  RoutingGrid,
  spanning,
  UP,
  VIA_HISTORY,
  WIRE_HISTORY,
} from '@cellwright/routing';
import type { GridLevel, Inspector, MetalStack } from '@cellwright/routing';
import type { WireStyle } from './styles.js';

/** The metal that one kind of edge puts on one layer, measured from its node. A wire reaches on to the next node. */
interface Probe extends Rect {
  readonly layer: number;
  readonly level: number;
  readonly edge: number;
  readonly plane: number;
  readonly spacing: number;
}

const MAX_HISTORY = 255;

/** Finds a coordinate among sorted lines in constant time. */
class Ruler {
  private readonly firsts: Int32Array;
  private readonly shift: number;

  constructor(readonly lines: Int32Array) {
    const span = lines[lines.length - 1] - lines[0];
    this.shift = Math.max(0, Math.floor(Math.log2(span / lines.length + 1)));
    this.firsts = new Int32Array((span >> this.shift) + 1);
    for (let bin = 0, line = 0; bin < this.firsts.length; bin++) {
      while (lines[line] < lines[0] + (bin << this.shift)) line++;
      this.firsts[bin] = line;
    }
  }

  /** The first line beyond `value`, or their number. */
  after(value: number): number {
    const { lines } = this;
    if (value < lines[0]) return 0;
    if (value >= lines[lines.length - 1]) return lines.length;
    let line = this.firsts[(value - lines[0]) >> this.shift];
    while (lines[line] <= value) line++;
    return line;
  }
}

/**
 * Keeps on every edge of the grid the number of shapes that its metal would come too near to, so that the search
 * needs no geometry. A fixed shape counts as `BLOCKED`.
 */
export class Loads {
  readonly grid: RoutingGrid;
  private readonly byLayer: Probe[][];
  private readonly byLevel: Probe[][];
  private readonly xRulers: Ruler[];
  private readonly yRulers: Ruler[];
  /** By shape: 1 while it is not counted. */
  private lifted = new Uint8Array(0);

  constructor(
    private readonly inspector: Inspector,
    private readonly die: Rect,
    stack: MetalStack,
    styles: readonly WireStyle[],
    levels: readonly GridLevel[],
    threads: number,
  ) {
    const probes = styles.flatMap((style, plane) => probesOf(inspector, stack, style, plane));
    this.byLayer = inspector.clearances.map((_, layer) => probes.filter((probe) => probe.layer === layer));
    this.byLevel = levels.map((_, level) => probes.filter((probe) => probe.level === level));
    this.xRulers = levels.map(({ xs }) => new Ruler(xs));
    this.yRulers = levels.map(({ ys }) => new Ruler(ys));
    this.grid = new RoutingGrid(levels, {
      threads,
      planes: styles.length,
      onPage: (page) => this.fillPage(page),
    });
  }

  /** Counts a shape that is new in the index, or was lifted. */
  lay(shape: number): void {
    if (shape < this.lifted.length) this.lifted[shape] = 0;
    for (const probe of this.byLayer[this.inspector.index.layer[shape]]) this.stamp(shape, probe, 1, -1);
  }

  /** Stops counting a shape, if it is counted. */
  lift(shape: number): void {
    if (this.isLifted(shape)) return;
    if (shape >= this.lifted.length) {
      const longer = new Uint8Array(2 * this.inspector.index.count);
      longer.set(this.lifted);
      this.lifted = longer;
    }
    this.lifted[shape] = 1;
    for (const probe of this.byLayer[this.inspector.index.layer[shape]]) this.stamp(shape, probe, -1, -1);
  }

  isLifted(shape: number): boolean {
    return shape < this.lifted.length && this.lifted[shape] === 1;
  }

  /** Makes the edges whose metal touches the box dearer for good. `seen` keeps that to once a pass. */
  remember(layer: number, box: Rect, seen: Set<number>): void {
    const { grid } = this;
    for (const { level, edge, plane, x0, y0, x1, y1 } of this.byLayer[layer]) {
      if (plane > 0) continue;
      const firstColumn = Math.max(0, this.xRulers[level].after(box.x0 - x1 - 1) - Number(edge === EAST));
      const firstRow = Math.max(0, this.yRulers[level].after(box.y0 - y1 - 1) - Number(edge === NORTH));
      const endColumn = this.xRulers[level].after(box.x1 - x0);
      const endRow = this.yRulers[level].after(box.y1 - y0);
      for (let row = firstRow; row < endRow; row++) {
        for (let column = firstColumn; column < endColumn; column++) {
          const at =
            grid.nodeAt(level, column, row) * NODE_BYTES + (edge === UP ? VIA_HISTORY : WIRE_HISTORY);
          if (!seen.has(at) && grid.history[at] < MAX_HISTORY) grid.history[at]++;
          seen.add(at);
        }
      }
    }
  }

  /** Adds the shape to the probe's edges on all pages there are, or only on that of the node `only`. */
  private stamp(shape: number, probe: Probe, sign: number, only: number): void {
    const { grid, inspector } = this;
    const { index } = inspector;
    const { level, edge } = probe;
    const { endWidth, endSpacing, endWithin } = inspector.clearances[probe.layer];
    const spacing = Math.max(probe.spacing, inspector.spacingAround(shape), 1);
    // The shape, grown by the probe, so that gaps can be measured from the node.
    const left = index.x0[shape] - probe.x1;
    const right = index.x1[shape] - probe.x0;
    const bottom = index.y0[shape] - probe.y1;
    const top = index.y1[shape] - probe.y0;
    const east = edge === EAST ? 1 : 0;
    const north = edge === NORTH ? 1 : 0;
    const endsInX =
      index.y1[shape] - index.y0[shape] < endWidth || (north === 0 && probe.y1 - probe.y0 < endWidth);
    const endsInY =
      index.x1[shape] - index.x0[shape] < endWidth || (east === 0 && probe.x1 - probe.x0 < endWidth);
    const reachY = Math.max(spacing, endsInY ? endSpacing : 0);

    const xRuler = this.xRulers[level];
    const ys = this.yRulers[level].lines;
    const table = grid.pageTables[level];
    const { loads } = grid;
    const offset = probe.plane * grid.planeSize + edge;
    const amount = sign * (index.isFixed(shape) ? BLOCKED : 1);
    const minColumn = only < 0 ? 0 : grid.columnOf(only);
    const maxColumn = Math.min(xRuler.lines.length - 1 - east, only < 0 ? 1 << 30 : minColumn + PAGE_MASK);
    const minRow = only < 0 ? 0 : grid.rowOf(only);
    const maxRow = Math.min(ys.length - 1 - north, only < 0 ? 1 << 30 : minRow + PAGE_MASK);

    let lastReach = -1;
    let first = 0;
    let last = 0;
    let row = Math.max(minRow, this.yRulers[level].after(bottom - reachY) - north);
    for (; row <= maxRow && ys[row] < top + reachY; row++) {
      const dy = Math.max(ys[row] - top, bottom - ys[row + north]);
      // An edge of this row clashes if its gap along x is less than this.
      let reach = dy <= 0 ? spacing : dy < spacing ? Math.ceil(Math.sqrt(spacing * spacing - dy * dy)) : 0;
      if (endsInX && dy < endWithin) reach = Math.max(reach, endSpacing);
      if (endsInY && dy < endSpacing) reach = Math.max(reach, endWithin);
      if (reach !== lastReach) {
        lastReach = reach;
        first = Math.max(minColumn, xRuler.after(left - reach) - east);
        last = Math.min(maxColumn, xRuler.after(right + reach - 1) - 1);
      }
      const pageRow = (row >> PAGE_SHIFT) * grid.pageColumns[level];
      const inPage = (row & PAGE_MASK) << PAGE_SHIFT;
      for (let column = first; column <= last; column++) {
        const page = table[pageRow + (column >> PAGE_SHIFT)];
        if (page === 0) column |= PAGE_MASK;
        else loads[offset + 4 * ((page << NODE_SHIFT) | inPage | (column & PAGE_MASK))] += amount;
      }
    }
  }

  private fillPage(page: number): void {
    const { grid, inspector } = this;
    const first = page << NODE_SHIFT;
    const { xs, ys } = grid.levels[grid.levelOf(first)];
    const column = grid.columnOf(first);
    const row = grid.rowOf(first);
    const x1 = xs[Math.min(xs.length - 1, column + PAGE_MASK + 1)];
    const y1 = ys[Math.min(ys.length - 1, row + PAGE_MASK + 1)];
    for (const probe of this.byLevel[grid.levelOf(first)]) {
      const metal = {
        x0: xs[column] + probe.x0,
        y0: ys[row] + probe.y0,
        x1: x1 + probe.x1,
        y1: y1 + probe.y1,
      };
      const near = grown(metal, Math.max(probe.spacing, inspector.reach[probe.layer]));
      for (const shape of inspector.index.find(probe.layer, near.x0, near.y0, near.x1, near.y1))
        if (!this.isLifted(shape)) this.stamp(shape, probe, 1, first);
      if (!contains(this.die, metal)) this.blockOffDie(first, probe);
    }
  }

  private blockOffDie(first: number, probe: Probe): void {
    const { grid } = this;
    const { xs, ys } = grid.levels[probe.level];
    for (let node = first; node < first + (1 << NODE_SHIFT); node++) {
      const column = grid.columnOf(node);
      const row = grid.rowOf(node);
      const here = moved(probe, xs[column], ys[row]);
      const there = moved(
        probe,
        xs[column + Number(probe.edge === EAST)],
        ys[row + Number(probe.edge === NORTH)],
      );
      if (!contains(this.die, here) || !contains(this.die, there))
        grid.loads[probe.plane * grid.planeSize + 4 * node + probe.edge] += BLOCKED;
    }
  }
}

function probesOf(
  { clearances }: Inspector,
  { levels, levelOf }: MetalStack,
  style: WireStyle,
  plane: number,
): Probe[] {
  return levels.flatMap(({ layer: own }, level) => {
    const probe = (layer: number, edge: number, box: Rect, length: number): Probe => {
      const width = Math.min(box.x1 - box.x0, box.y1 - box.y0);
      const spacing = Math.max(
        clearances[layer].spacingFor(width, length),
        style.spacings[levelOf[layer]] ?? 0,
      );
      const [x0, y0, x1, y1] = [
        Math.floor(box.x0),
        Math.floor(box.y0),
        Math.ceil(box.x1),
        Math.ceil(box.y1),
      ].map((value) => value | 0);
      return { x0, y0, x1, y1, layer, level, edge, plane, spacing: spacing | 0 };
    };
    const pad = (layer: number, box: Rect): Probe =>
      probe(layer, UP, box, Math.max(box.x1 - box.x0, box.y1 - box.y0));
    const end = spanning(0, 0, 0, 0, style.widths[level] / 2);
    const via = style.vias[level];
    const pads = via
      ? [pad(via.below, via.belowBox), pad(via.cut, via.cutBox), pad(via.above, via.aboveBox)]
      : [];
    return [probe(own, EAST, end, Infinity), probe(own, NORTH, end, Infinity), ...pads];
  });
}
