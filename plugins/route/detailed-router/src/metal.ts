import type { Design, PlacedDesign, Rect, SegmentSpec, ViaSpec, Wiring } from '@cellwright/model';
import { gridStep, WiringBuilder } from '@cellwright/model';
import {
  AccessMetal,
  accessPoint,
  fixedShapes,
  grown,
  Inspector,
  ShapeKind,
  spanning,
} from '@cellwright/routing';
import type { Clash, MetalStack, RoutingGrid, ShapeIndex, Via } from '@cellwright/routing';
import { gridLevels } from './costs.js';
import type { Costs } from './costs.js';
import { Ends } from './ends.js';
import type { EndTable } from './ends.js';
import { Loads } from './loads.js';
import { Mender } from './mend.js';
import type { Patch } from './mend.js';
import { nodesOfRun } from './net-graph.js';
import { wireStyles } from './styles.js';
import type { Styles } from './styles.js';

/** The wires of one net. It is never changed, so keeping it is all that undoing or remembering takes. */
export interface Route {
  /** Straight runs and vias, as pairs of nodes with the lower one first. They end wherever wires meet. */
  readonly runs: readonly number[];
  /** The access point of each of the net's ends, or -1. */
  readonly points: readonly number[];
  readonly patches: readonly Patch[];
  /** Instead of all these: wires from an earlier routing, as they were drawn. */
  readonly kept?: readonly Patch[];
}

export interface MetalOptions {
  readonly costs: Costs;
  readonly threads: number;
  /** Whether to hold the cells' own layer even if every via lies inside a pin there. */
  readonly allLayers: boolean;
}

interface Pen {
  segment(level: number, line: Rect, width: number): void;
  via(via: Via, x: number, y: number): void;
}

/** In pitches: how far from a pin a wire under a non-default rule has the default width. */
const TAPER = 4;

/** All metal, fixed and routed, both as shapes and as loads on the grid. */
export class RoutedMetal {
  readonly design: Design;
  readonly index: ShapeIndex;
  readonly inspector: Inspector;
  readonly loads: Loads;
  readonly grid: RoutingGrid;
  readonly ends: Ends;
  readonly styles: Styles;
  /** By net. */
  readonly routes: (Route | undefined)[];
  readonly shapes: number[][];
  /** By net: its own pins and fixed wires, on the layers that wires use. */
  readonly fixedShapes: number[][];
  private readonly accessMetal: AccessMetal;
  private readonly mender: Mender;
  private readonly tapers: (Rect[] | undefined)[] = [];

  constructor(
    placed: PlacedDesign,
    readonly stack: MetalStack,
    table: EndTable,
    { costs, threads, allLayers }: MetalOptions,
  ) {
    const { design } = placed;
    const { access } = table;
    const firstLayer = access.pinLayer.reduce(
      (lowest, layer, point) => Math.min(lowest, layer + access.enclosed[point]),
      stack.levels[0].layer,
    );
    this.design = design;
    this.index = fixedShapes(placed, stack, allLayers ? 0 : firstLayer);
    this.inspector = new Inspector(design, this.index);
    this.styles = wireStyles(design, stack);
    const levels = gridLevels(stack, this.inspector.clearances, costs);
    this.loads = new Loads(this.inspector, design.die, stack, this.styles.styles, levels, threads);
    this.grid = this.loads.grid;
    this.accessMetal = new AccessMetal(design.library, stack);
    this.ends = new Ends(table, this.grid, stack, this.accessMetal, this.inspector, costs);
    this.mender = new Mender(this.inspector, stack, gridStep(design.library));
    this.routes = design.nets.names.map(() => undefined);
    this.shapes = design.nets.names.map(() => []);
    this.fixedShapes = design.nets.names.map(() => []);
    const { net, layer, count } = this.index;
    for (let shape = 0; shape < count; shape++)
      if (net[shape] >= 0 && layer[shape] >= stack.levels[0].layer) this.fixedShapes[net[shape]].push(shape);
  }

  /** Replaces a net's wires. With `mend`, its patches are worked out afresh. */
  setRoute(net: number, route: Route | undefined, mend = false): void {
    const { index, inspector, loads } = this;
    for (const shape of this.shapes[net]) {
      loads.lift(shape);
      index.remove(shape);
    }
    const shapes = route ? this.addShapes(net, route) : [];
    if (route && mend) {
      const first = shapes.length;
      this.mender.mend(net, shapes);
      const patches = shapes.slice(first).filter((shape) => index.kind[shape] === ShapeKind.Patch);
      route = {
        ...route,
        patches: patches.map((shape) => ({ ...index.rect(shape), layer: index.layer[shape] })),
      };
    } else if (route && !route.kept) {
      this.addOverlaps(shapes);
    }
    for (const shape of shapes) {
      if (this.styles.planeOf[net] > 0) this.applyRule(shape);
      inspector.notice(shape);
      loads.lay(shape);
    }
    this.shapes[net] = shapes;
    this.routes[net] = route;
  }

  clashesOf(net: number): Clash[] {
    const clashes: Clash[] = [];
    for (const shape of this.shapes[net]) this.inspector.inspect(shape, clashes);
    return clashes;
  }

  /** The boxes in which the net has the default width, whatever its rule. */
  tapersOf(net: number): Rect[] {
    if (this.styles.planeOf[net] === 0) return [];
    return (this.tapers[net] ??= this.ends
      .of(net)
      .map((end) => grown(this.ends.aimOf(end), TAPER * this.stack.pitch)));
  }

  /** Which of the styles holds for a net at a point. */
  planeAt(net: number, x: number, y: number): number {
    const tapered = this.tapersOf(net).some(
      (box) => x >= box.x0 && x <= box.x1 && y >= box.y0 && y <= box.y1,
    );
    return tapered ? 0 : this.styles.planeOf[net];
  }

  /** `earlier` holds the wires of the routes that were kept. */
  toWiring(earlier?: Wiring): Wiring {
    const builder = new WiringBuilder();
    const { levels, levelOf } = this.stack;
    if (earlier) builder.addWiring(earlier, (net) => (this.routes[net]?.kept ? net : -1));
    for (const [net, route] of this.routes.entries()) {
      if (!route) continue;
      const pen: Pen = {
        segment: (level, { x0, y0, x1, y1 }, width) =>
          builder.addSegment({
            net,
            layer: levels[level].layer,
            x0,
            y0,
            x1,
            y1,
            width,
          } satisfies SegmentSpec),
        via: ({ definition }, x, y) => builder.addVia({ net, definition, x, y } satisfies ViaSpec),
      };
      this.drawRuns(net, route.runs, pen);
      for (const point of route.points
        .filter((at) => at >= 0)
        .map((at) => accessPoint(this.ends.access, at))) {
        const level = levelOf[point.layer];
        for (const via of this.accessMetal.vias(point)) pen.via(via, point.contactX, point.contactY);
        for (const line of this.accessMetal.stub(point)) pen.segment(level, line, levels[level].width);
      }
      for (const patch of route.patches) builder.addPatch({ ...patch, net });
    }
    return builder.build();
  }

  private addShapes(net: number, route: Route): number[] {
    const { index, stack } = this;
    const shapes: number[] = [];
    const add = (layer: number, box: Rect, x = 0, y = 0): void => {
      shapes.push(index.add(layer, box.x0 + x, box.y0 + y, box.x1 + x, box.y1 + y, net, ShapeKind.Wire));
    };
    this.drawRuns(net, route.runs, {
      segment: (level, { x0, y0, x1, y1 }, width) =>
        add(stack.levels[level].layer, spanning(x0, y0, x1, y1, width / 2)),
      via: (via, x, y) => {
        add(via.below, via.belowBox, x, y);
        add(via.cut, via.cutBox, x, y);
        add(via.above, via.aboveBox, x, y);
      },
    });
    for (const point of route.points) {
      if (point < 0) continue;
      this.accessMetal.forEachShape(accessPoint(this.ends.access, point), (layer, { x0, y0, x1, y1 }) =>
        shapes.push(index.add(layer, x0, y0, x1, y1, net, ShapeKind.Access, point)),
      );
    }
    for (const { layer, x0, y0, x1, y1 } of route.patches)
      shapes.push(index.add(layer, x0, y0, x1, y1, net, ShapeKind.Patch));
    for (const box of route.kept ?? []) add(box.layer, box);
    return shapes;
  }

  /** Metal that is as wide as its net's rule keeps the rule's spacing, wherever it lies. */
  private applyRule(shape: number): void {
    const { index, stack, styles } = this;
    const { widths, spacings } = styles.styles[styles.planeOf[index.net[shape]]];
    const level = stack.levelOf[index.layer[shape]];
    const { x0, y0, x1, y1 } = index.rect(shape);
    if (Math.min(x1 - x0, y1 - y0) >= widths[level]) index.spacing[shape] = spacings[level];
  }

  private addOverlaps(shapes: number[]): void {
    const { index } = this;
    for (const shape of [...shapes]) {
      const isPartner = (other: number): boolean =>
        index.net[other] === index.net[shape] &&
        index.kind[other] !== ShapeKind.Overlap &&
        other !== shape &&
        (other < shape || index.isFixed(other) || index.kind[shape] === ShapeKind.Access);
      this.inspector.addOverlaps(shape, index.around(shape, 0).filter(isPartner), shapes);
    }
  }

  private drawRuns(net: number, runs: readonly number[], pen: Pen): void {
    const { grid } = this;
    const { styles, planeOf } = this.styles;
    const planeAt = (node: number): number => this.planeAt(net, grid.xOf(node), grid.yOf(node));
    const draw = (from: number, to: number, plane: number): void => {
      const level = grid.levelOf(from);
      const x0 = grid.xOf(from);
      const y0 = grid.yOf(from);
      if (level !== grid.levelOf(to)) pen.via(styles[plane].vias[level] as Via, x0, y0);
      else pen.segment(level, { x0, y0, x1: grid.xOf(to), y1: grid.yOf(to) }, styles[plane].widths[level]);
    };
    for (let at = 0; at < runs.length; at += 2) {
      if (planeOf[net] === 0) {
        draw(runs[at], runs[at + 1], 0);
        continue;
      }
      const nodes = nodesOfRun(grid, runs[at], runs[at + 1]);
      for (let from = 0, to = 1; to < nodes.length; to++) {
        if (to + 1 < nodes.length && planeAt(nodes[to]) === planeAt(nodes[from])) continue;
        draw(nodes[from], nodes[to], planeAt(nodes[from]));
        from = to;
      }
    }
  }
}
