// What is drawn once and used many times: a master, or a symbol with all that it calls.
import { boundingRect, boxAround, directionAt, OUTLINE_LAYER, transformOf } from '@cellwright/model';
import type { MaskLayout, MaskShape, PlacedDesign, Point, Rect, Shape, Transform } from '@cellwright/model';
import { NO_OWNER, Plates, tallyOn } from './plates.js';
import type { Tally } from './plates.js';

/** Takes (u, v) to (x + xu·u + xv·v, y + yu·u + yv·v). */
export interface Pose extends Point {
  readonly xu: number;
  readonly xv: number;
  readonly yu: number;
  readonly yv: number;
}

export const UNMOVED: Pose = { x: 0, y: 0, xu: 1, xv: 0, yu: 0, yv: 1 };

function poseOf({ x, y, angle, mirror }: Transform): Pose {
  const { x: cos, y: sin } = directionAt(angle);
  return { x, y, xu: cos, xv: mirror ? sin : -sin, yu: sin, yv: mirror ? -cos : cos };
}

const TURNS = Array.from({ length: 8 }, (_, orientation) => poseOf(transformOf(orientation)));

export function posedPoint({ x, y, xu, xv, yu, yv }: Pose, { x: u, y: v }: Point): Point {
  return { x: x + xu * u + xv * v, y: y + yu * u + yv * v };
}

/** The box round a box in its new place. */
export function posedBox({ x, y, xu, xv, yu, yv }: Pose, { x0, y0, x1, y1 }: Rect): Rect {
  return {
    x0: x + Math.min(xu * x0, xu * x1) + Math.min(xv * y0, xv * y1),
    y0: y + Math.min(yu * x0, yu * x1) + Math.min(yv * y0, yv * y1),
    x1: x + Math.max(xu * x0, xu * x1) + Math.max(xv * y0, xv * y1),
    y1: y + Math.max(yu * x0, yu * x1) + Math.max(yv * y0, yv * y1),
  };
}

/** `inner`, and then `outer`. */
function within(outer: Pose, inner: Pose): Pose {
  return {
    x: outer.x + outer.xu * inner.x + outer.xv * inner.y,
    y: outer.y + outer.yu * inner.x + outer.yv * inner.y,
    xu: outer.xu * inner.xu + outer.xv * inner.yu,
    xv: outer.xu * inner.xv + outer.xv * inner.yv,
    yu: outer.yu * inner.xu + outer.yv * inner.yu,
    yv: outer.yu * inner.xv + outer.yv * inner.yv,
  };
}

export interface Use {
  readonly stencil: Stencil;
  readonly pose: Pose;
}

export type Label = MaskShape & { readonly kind: 'label' };

export class Stencil {
  readonly plates = new Plates();
  readonly labels: readonly Label[];
  /** By layer, with all that it uses. */
  readonly tallies = new Map<string, Tally>();
  readonly bounds: Rect;
  /** Its edge as a cell: its own outline if it draws one. */
  readonly frame: Rect;

  constructor(
    readonly name: string,
    shapes: readonly (MaskShape | Shape)[],
    readonly uses: readonly Use[] = [],
    frame?: Rect,
  ) {
    for (const shape of shapes) {
      if ('kind' in shape) this.plates.addShape(shape);
      else this.plates.on(shape.layer).addBox(shape, NO_OWNER);
    }
    this.labels = shapes.filter((shape) => 'kind' in shape && shape.kind === 'label');
    for (const [layer, { tally }] of this.plates) tallyOn(this.tallies, layer).merge(tally);
    for (const { stencil, pose } of uses)
      for (const [layer, tally] of stencil.tallies)
        tallyOn(this.tallies, layer).merge(tally, posedBox(pose, tally));
    this.bounds = boundingRect(this.tallies.values());
    this.frame = frame ?? this.bounds;
  }
}

/** Goes down from a use, for as long as `visit` wants to. It is given the box round each. */
export function descend(
  { stencil, pose }: Use,
  visit: (stencil: Stencil, pose: Pose, box: Rect) => boolean,
): void {
  if (!visit(stencil, pose, posedBox(pose, stencil.bounds))) return;
  for (const use of stencil.uses) descend({ stencil: use.stencil, pose: within(pose, use.pose) }, visit);
}

function symbolStencils({ symbols }: MaskLayout): Map<string, Stencil> {
  const stencils: Stencil[] = [];
  for (const { name, shapes, calls } of symbols.slice(0, -1)) {
    const uses = calls.map((call) => ({ stencil: stencils[call.symbol], pose: poseOf(call) }));
    const outline = shapes.flatMap(({ layer, points }) => (layer === OUTLINE_LAYER ? points : []));
    stencils.push(new Stencil(name, shapes, uses, outline.length > 0 ? boxAround(outline) : undefined));
  }
  return new Map(stencils.map((stencil) => [stencil.name, stencil]));
}

/** Each cell's masks: as its symbol draws them, or else its master's pins and obstructions. */
export class CellStencils {
  private readonly symbols: ReadonlyMap<string, Stencil>;
  private readonly ofMaster: Stencil[] = [];
  private readonly ofPort = new Map<number, Stencil>();

  constructor(
    private readonly design: PlacedDesign['design'],
    masks?: MaskLayout,
  ) {
    this.symbols = masks ? symbolStencils(masks) : new Map();
  }

  of(cell: number): Stencil | undefined {
    const { cells, library, ports } = this.design;
    const frame = { x0: 0, y0: 0, x1: cells.width[cell], y1: cells.height[cell] };
    const master = library.masters[cells.master[cell]];
    if (master) {
      return (this.ofMaster[cells.master[cell]] ??=
        this.symbols.get(master.name) ??
        new Stencil(
          master.name,
          master.obstructions.concat(master.pins.flatMap(({ shapes }) => shapes)),
          [],
          frame,
        ));
    }
    const shapes = ports?.get(cell)?.shapes;
    if (shapes && !this.ofPort.has(cell))
      this.ofPort.set(cell, new Stencil(cells.names[cell], shapes, [], frame));
    return this.ofPort.get(cell);
  }

  useOf({ x, y, orientation }: PlacedDesign['placement'], cell: number): Use | undefined {
    const stencil = this.of(cell);
    if (!stencil) return undefined;
    const { xu, xv, yu, yv } = TURNS[orientation[cell]];
    const corner = posedBox(TURNS[orientation[cell]], stencil.frame);
    return { stencil, pose: { x: x[cell] - corner.x0, y: y[cell] - corner.y0, xu, xv, yu, yv } };
  }
}
