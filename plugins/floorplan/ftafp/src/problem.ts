import { isPlaced, MIRROR_X, MIRROR_Y, pinX, pinY, obstacleShapes } from '@cellwright/model';
import type { BlockNet, Design, Placement, Point, Rect, Size, SoftShape } from '@cellwright/model';

/** Something to place: a rectangle, with the orientation bits that may change. */
export interface Block extends Size {
  readonly symmetry: number;
  readonly soft?: SoftShape;
}

export interface Net {
  readonly weight: number;
  /** Offsets from the centre of the unturned block, as shares of its width and height. */
  readonly pins: readonly { readonly block: number; readonly u: number; readonly v: number }[];
  /** Two opposite corners of the box round the pins that do not move, or one, or none. */
  readonly fixed: readonly Point[];
}

/**
 * A B*-tree packs towards the origin, so a problem is stated in a frame whose origin is one corner of the outline,
 * with both axes pointing inwards.
 */
export interface Problem extends Size {
  readonly blocks: readonly Block[];
  readonly nets: readonly Net[];
  /** Pre-placed blocks and blockages within the outline. They do not overlap. */
  readonly obstacles: readonly (Rect & { readonly cell: number })[];
  /** The axes of the frame that run against the design's, as `MIRROR_X` and `MIRROR_Y`. */
  readonly mirror: number;
  /** The side of a square block of mean area. */
  readonly side: number;
}

/** What a problem is made from. */
export interface Parts {
  readonly outline: Rect;
  readonly blocks: readonly Block[];
  /** The block that stands for each cell, or -1 for a cell that stays where it is. */
  readonly blockOf: Int32Array;
  /** Whether pins keep their offsets, or sit at the centres of their blocks. */
  readonly offsets: boolean;
}

/** The nets for the feedthrough model, and the block of each box: first the movable ones, then the obstacles. */
export interface Adjacency {
  readonly nets: readonly BlockNet[];
  readonly blockOfBox: Int32Array;
}

export function makeProblem(design: Design, placement: Placement, parts: Parts): Problem {
  const { outline, blocks } = parts;
  const nets = netsOf(design, placement, parts);
  const mirror = cornerFor(nets, outline);
  const toFrame = ({ x, y }: Point): Point => ({
    x: mirror & MIRROR_X ? outline.x1 - x : x - outline.x0,
    y: mirror & MIRROR_Y ? outline.y1 - y : y - outline.y0,
  });
  const obstacles = obstaclesOf(design, placement, outline).map(({ x0, y0, x1, y1, cell }) => {
    const [a, b] = [toFrame({ x: x0, y: y0 }), toFrame({ x: x1, y: y1 })];
    return {
      x0: Math.min(a.x, b.x),
      y0: Math.min(a.y, b.y),
      x1: Math.max(a.x, b.x),
      y1: Math.max(a.y, b.y),
      cell,
    };
  });
  return {
    width: outline.x1 - outline.x0,
    height: outline.y1 - outline.y0,
    blocks,
    nets: nets.map((net) => ({ ...net, fixed: net.fixed.map(toFrame) })),
    obstacles: obstacles.filter(({ x0, y0, x1, y1 }) => x1 > x0 && y1 > y0).sort((a, b) => a.y0 - b.y0),
    mirror,
    side: Math.sqrt(blocks.reduce((sum, { width, height }) => sum + width * height, 0) / blocks.length),
  };
}

function netsOf(design: Design, placement: Placement, { blockOf, offsets }: Parts): Net[] {
  const { cells, nets, pins } = design;
  const found: Net[] = [];
  for (let net = 0; net < nets.count; net++) {
    const movable = new Map<string, Net['pins'][number]>();
    const [low, high] = [
      { x: Infinity, y: Infinity },
      { x: -Infinity, y: -Infinity },
    ];
    for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
      const cell = pins.cell[pin];
      const block = blockOf[cell];
      if (block >= 0) {
        const [u, v] = offsets
          ? [pins.dx[pin] / cells.width[cell], pins.dy[pin] / cells.height[cell]]
          : [0, 0];
        movable.set(`${block} ${u} ${v}`, { block, u, v });
      } else if (cells.fixed[cell] && isPlaced(placement, cell)) {
        const [x, y] = [pinX(design, placement, pin), pinY(design, placement, pin)];
        [low.x, low.y, high.x, high.y] = [
          Math.min(low.x, x),
          Math.min(low.y, y),
          Math.max(high.x, x),
          Math.max(high.y, y),
        ];
      }
    }
    const fixed = low.x > high.x ? [] : low.x === high.x && low.y === high.y ? [low] : [low, high];
    if (movable.size > 0 && movable.size + fixed.length > 1)
      found.push({ weight: nets.weight[net], pins: [...movable.values()], fixed });
  }
  return found;
}

/** The corner towards which the fixed pins pull, so that the white space is left where it costs least. */
function cornerFor(nets: readonly Net[], { x0, y0, x1, y1 }: Rect): number {
  let [pullX, pullY] = [0, 0];
  for (const { weight, fixed } of nets) {
    for (const { x, y } of fixed) {
      pullX += (weight * Math.sign(2 * x - x0 - x1)) / fixed.length;
      pullY += (weight * Math.sign(2 * y - y0 - y1)) / fixed.length;
    }
  }
  return (pullX > 0 ? MIRROR_X : 0) | (pullY > 0 ? MIRROR_Y : 0);
}

function obstaclesOf(design: Design, placement: Placement, outline: Rect): Problem['obstacles'] {
  const found: (Rect & { cell: number })[] = [];
  for (const { rect, cell } of obstacleShapes(design, placement)) {
    let pieces = [common(rect, outline)].filter(hasArea);
    for (const earlier of found) pieces = pieces.flatMap((piece) => without(piece, earlier));
    found.push(...pieces.map((piece) => ({ ...piece, cell })));
  }
  return found;
}

function hasArea({ x0, y0, x1, y1 }: Rect): boolean {
  return x1 > x0 && y1 > y0;
}

function common(a: Rect, b: Rect): Rect {
  return {
    x0: Math.max(a.x0, b.x0),
    y0: Math.max(a.y0, b.y0),
    x1: Math.min(a.x1, b.x1),
    y1: Math.min(a.y1, b.y1),
  };
}

function without(rect: Rect, other: Rect): Rect[] {
  const cut = common(rect, other);
  if (!hasArea(cut)) return [rect];
  return [
    { ...rect, y1: cut.y0 },
    { ...rect, y0: cut.y1 },
    { ...cut, x0: rect.x0, x1: cut.x0 },
    { ...cut, x0: cut.x1, x1: rect.x1 },
  ].filter(hasArea);
}
