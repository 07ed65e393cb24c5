// Moving several cells as one.
import { boundingRect, clamp, coreRect, forEachOverlap, tolerance } from '@cellwright/model';
import type { Design, Point, Rect } from '@cellwright/model';
import type { CellPose } from '../../../src/layout/edits.js';
import type { Scene } from '../scene/scene.js';
import { livesOnRows, poseRect, snapped } from './snap.js';
import type { Snapping } from './snap.js';

/** How often a group gives way to a gap in the rows before the move is given up. */
const MOST_RETREATS = 4;
/** Counting stops here: such a group is a heap already. */
const MOST_OVERLAPS = 1000;

/** As much of a move as keeps all the cells that snap to rows within the core. */
export function withinCore(design: Design, poses: readonly CellPose[], by: Point): Point {
  const seated = poses.filter(({ cell }) => livesOnRows(design, cell));
  if (seated.length < 2) return by;
  const [box, core] = [boundingRect(seated.map((pose) => poseRect(design, pose))), coreRect(design)];
  return {
    x: clamp(by.x, Math.min(0, core.x0 - box.x0), Math.max(0, core.x1 - box.x1)),
    y: clamp(by.y, Math.min(0, core.y0 - box.y0), Math.max(0, core.y1 - box.y1)),
  };
}

/**
 * Shifts the cells, and puts those that live on rows on their nearest sites. Where that would pile them up, as at the
 * end of a short row, all give way with the one that was pushed furthest. Nothing if they find no place.
 */
export function landGroup(
  scene: Scene,
  poses: readonly CellPose[],
  wanted: Point,
  snapping: Snapping,
): { cells: CellPose[]; shift: Point } | undefined {
  const { design } = scene;
  const moving = new Set(poses.map(({ cell }) => cell));
  const before = overlapsAmong(design, poses);
  for (let shift = wanted, retreats = 0; retreats <= MOST_RETREATS; retreats++) {
    const aims = poses.map((pose) => ({ ...pose, x: pose.x + shift.x, y: pose.y + shift.y }));
    const cells = aims.map((aim) =>
      snapping.on && livesOnRows(design, aim.cell) ? snapped(scene, aim, snapping, moving) : aim,
    );
    if (overlapsAmong(design, cells) <= before) return { cells, shift };
    const push = cells
      .map(({ x, y }, at) => ({ x: x - aims[at].x, y: y - aims[at].y }))
      .reduce((a, b) => (Math.hypot(b.x, b.y) > Math.hypot(a.x, a.y) ? b : a));
    shift = { x: shift.x + push.x, y: shift.y + push.y };
  }
  return undefined;
}

function overlapsAmong(design: Design, poses: readonly CellPose[]): number {
  if (poses.length < 2) return 0;
  const rects = poses.map((pose) => poseRect(design, pose));
  const column = (edge: keyof Rect): Float64Array => Float64Array.from(rects, (rect) => rect[edge]);
  const boxes = { x0: column('x0'), y0: column('y0'), x1: column('x1'), y1: column('y1') };
  let count = 0;
  forEachOverlap(boxes, tolerance(design), () => ++count < MOST_OVERLAPS);
  return count;
}
