import { CellKind, centreOf, isPlaced, MIRROR_X, MIRROR_Y, QUARTER_TURN, siteWidth } from '@cellwright/model';
import type { Design, Point } from '@cellwright/model';
import type { CellPose } from '../../../src/layout/edits.js';
import { NO_NET, usualWidth } from '../../../src/layout/marks.js';
import type { Mark } from '../../../src/layout/marks.js';
import type { Scene, Selection } from '../scene/scene.js';
import { poseOf } from './editor.js';
import type { Step } from './editor.js';
import { landGroup, withinCore } from './group.js';
import { gridOf, livesOnRows, onGrid, snapped } from './snap.js';
import type { Snapping } from './snap.js';
import { joined, withTheirVias } from './wiring.js';

/** A typed coordinate that is this near to an edge means the edge, whose last digits the panel does not show. */
const TYPED_REACH = 0.001;
const SIZE_WITHOUT_DIE = 1e9;

/** Those that the input leaves free. Only they can be locked. */
export function lockable({ design, placement }: Scene, cells: readonly number[]): number[] {
  return cells.filter((cell) => !design.cells.fixed[cell] && isPlaced(placement, cell));
}

export function movable(scene: Scene, cells: readonly number[]): number[] {
  return lockable(scene, cells).filter((cell) => !scene.locks.has(cell));
}

function shifted(mark: Mark, { x: dx, y: dy }: Point): Mark {
  if (mark.kind === 'via') return { ...mark, x: mark.x + dx, y: mark.y + dy };
  if (mark.kind === 'wire')
    return { ...mark, x0: mark.x0 + dx, y0: mark.y0 + dy, x1: mark.x1 + dx, y1: mark.y1 + dy };
  const points = mark.shape.points.map(({ x, y }) => ({ x: x + dx, y: y + dy }));
  return { ...mark, shape: { ...mark.shape, points } };
}

/** The first cell snaps, and the rest follow it. Nothing if all would stay where it is. */
export function move(scene: Scene, selection: Selection, by: Point, snapping: Snapping): Step | undefined {
  const poses = movable(scene, selection.cells).map((cell) => poseOf(scene, cell));
  if (poses.length === 0)
    return shiftBy(scene, selection, onGrid(by, gridOf(scene.design, snapping)), snapping);
  const [leader] = poses;
  const allowed = snapping.on ? withinCore(scene.design, poses, by) : by;
  const wanted = { ...leader, x: leader.x + allowed.x, y: leader.y + allowed.y };
  const { x, y } = snapped(scene, wanted, snapping, new Set(selection.cells));
  return shiftBy(scene, selection, { x: x - leader.x, y: y - leader.y }, snapping);
}

/** Wires take along the vias that would be of no use without them. */
function shiftBy(scene: Scene, selection: Selection, wanted: Point, snapping: Snapping): Step | undefined {
  const poses = movable(scene, selection.cells).map((cell) => poseOf(scene, cell));
  const { cells, shift } = landGroup(scene, poses, wanted, snapping) ?? {};
  if (!shift || poses.length + selection.marks.length === 0 || (shift.x === 0 && shift.y === 0))
    return undefined;
  const taken = withTheirVias(scene, selection.marks);
  const marks = taken.map((mark) => shifted(scene.marks[mark], shift));
  return { label: 'move', cells, ...joined(scene, marks, taken) };
}

/** By one site or to the next row; off the rows, by the width of a wire. `way` has -1, 0 or 1 on each axis. */
export function nudge(scene: Scene, selection: Selection, way: Point): Step | undefined {
  const { design, placement } = scene;
  const leader = movable(scene, selection.cells).at(0);
  const exact = { on: true, reach: Number.EPSILON };
  if (leader === undefined || !livesOnRows(design, leader)) {
    // The step is rounded and not the place, so that the opposite key leads back to the very same one.
    const grid = gridOf(design, exact);
    const length = Math.max(grid, onGrid({ x: usualWidth(design), y: 0 }, grid).x);
    return shiftBy(scene, selection, { x: way.x * length, y: way.y * length }, exact);
  }
  if (way.y === 0) return move(scene, selection, { x: way.x * siteWidth(design), y: 0 }, exact);
  // The next row may not suit the cell's rails.
  const rises = design.rows.map(({ y }) => y - placement.y[leader]).filter((rise) => rise * way.y > 0);
  for (const rise of way.y > 0 ? rises : rises.reverse()) {
    const step = move(scene, selection, { x: 0, y: rise }, exact);
    if (step) return step;
  }
  return undefined;
}

/** The coordinates that a cell may be given: as far round the die as that is large. */
export function reachOf({ die }: Design, axis: 'x' | 'y'): [least: number, most: number] {
  const size = Math.max(die.x1 - die.x0, die.y1 - die.y0) || SIZE_WITHOUT_DIE;
  return [die[`${axis}0`] - size, die[`${axis}1`] + size];
}

/** Puts a cell's lower-left corner at a point. It need not have had a place before. */
export function placeAt(scene: Scene, cell: number, point: Point, snapping: Snapping): Step {
  const wanted = { ...poseOf(scene, cell), ...point };
  const exact = { on: snapping.on, reach: TYPED_REACH };
  return { label: 'move', cells: [snapped(scene, wanted, exact, new Set())] };
}

export function flip(
  scene: Scene,
  cells: readonly number[],
  mirror: typeof MIRROR_X | typeof MIRROR_Y,
): Step {
  const poses = movable(scene, cells).map((cell) => poseOf(scene, cell));
  return { label: 'flip', cells: poses.map((pose) => ({ ...pose, orientation: pose.orientation ^ mirror })) };
}

export function turnable(scene: Scene, cells: readonly number[]): number[] {
  return movable(scene, cells).filter((cell) => scene.design.cells.kind[cell] === CellKind.Macro);
}

/** A quarter turn anticlockwise, of each block about its centre. */
export function turn(scene: Scene, cells: readonly number[], snapping: Snapping): Step {
  const turned = turnable(scene, cells).map((cell) => {
    const box = scene.cellBox(cell);
    const { x, y } = centreOf(box);
    const was = scene.placement.orientation[cell];
    const orientation =
      (~was & QUARTER_TURN) | (was & MIRROR_Y ? 0 : MIRROR_X) | (was & MIRROR_X ? MIRROR_Y : 0);
    const wanted = { cell, x: x - (box.y1 - box.y0) / 2, y: y - (box.x1 - box.x0) / 2, orientation };
    return snapped(scene, wanted, snapping, new Set(cells));
  });
  return { label: 'turn', cells: turned };
}

/** Each takes the other's lower-left corner, and the way up that its new row asks for. */
export function swap(scene: Scene, [a, b]: readonly number[]): Step {
  const { x, y } = scene.placement;
  const to = (cell: number, other: number): CellPose => {
    const wanted = { ...poseOf(scene, cell), x: x[other], y: y[other] };
    return livesOnRows(scene.design, cell)
      ? snapped(scene, wanted, { on: true, reach: Number.EPSILON }, new Set())
      : wanted;
  };
  return { label: 'swap', cells: [to(a, b), to(b, a)] };
}

/** Locks them all, or unlocks them if all are locked. */
export function toggleLocks(scene: Scene, cells: readonly number[]): Step {
  const free = movable(scene, cells);
  return free.length > 0
    ? { label: 'lock', toggled: free }
    : { label: 'unlock', toggled: lockable(scene, cells) };
}

export function remove(scene: Scene, marks: readonly number[]): Step {
  return { label: 'delete', removed: withTheirVias(scene, marks) };
}

/** The copies are on no net until they touch one. */
export function copy(scene: Scene, marks: readonly number[], by: Point): Step {
  const copies = marks.map((mark) => shifted(scene.marks[mark], by));
  return {
    label: 'copy',
    ...joined(
      scene,
      copies.map((mark) => (mark.kind === 'shape' ? mark : { ...mark, net: NO_NET })),
    ),
  };
}
