// One step of A*: the cost of each move from a node, and the estimate of what is left.
import { BLOCKED, EAST, FACTOR_SHIFT, NORTH, UP, VIA_HISTORY, WIRE_HISTORY } from '../src/layout';
import {
  besideInX,
  besideInY,
  columnOf,
  idAt,
  levelAt,
  loadOf,
  recordOf,
  rowOf,
  slotOf,
  visitAt,
  word,
  xOf,
  yOf,
} from './area';
import { push } from './queue';
import { Aim, Level, Visit } from './records';

export const FROM_TREE = i32.MIN_VALUE;
const LONG_RUN = 0xffff;
const NO_MOVE = 3;
const ONE = 1 << FACTOR_SHIFT;

let loadPrice = 0;
let loadCap = 0;
let historyPrice = 0;
let greed = ONE;
let search: u16 = 0;
let aim = changetype<Aim>(0);
let aimClimb = 0;

export function usePrices(perLoad: i32, cap: i32, perHistory: i32, estimateFactor: i32): void {
  loadPrice = perLoad;
  loadCap = cap;
  historyPrice = perHistory;
  greed = estimateFactor;
  search = 0;
}

export function startSearch(towards: Aim): void {
  aim = towards;
  aimClimb = levelAt(aim.level).climbCost;
  search++;
}

function estimateAt(level: Level, x: i32, y: i32): i32 {
  const dx = max(0, max(aim.x0 - x, x - aim.x1));
  const dy = max(0, max(aim.y0 - y, y - aim.y1));
  let vias = abs(level.climbCost - aimClimb);
  if (vias == 0) {
    // On the aim's own level, the way across the tracks is either dear or leads over two vias.
    const upright = level.xFactor == 0 || (level.yFactor != 0 && level.yFactor < level.xFactor);
    const across = upright ? dx : dy;
    const factor = upright ? level.xFactor : level.yFactor;
    const detour = 2 * level.viaCost;
    if (across > 0)
      vias = factor == 0 ? detour : min(detour, (min(across, detour) * (factor - ONE)) >> FACTOR_SHIFT);
  }
  return <i32>((<i64>(dx + dy) * greed) >> FACTOR_SHIFT) + vias;
}

export function estimate(id: i32): i32 {
  return estimateAt(levelAt(slotOf(id).level), xOf(id), yOf(id));
}

/** Starts a path at a node of the tree, or at a pin's entry. */
export function seed(id: i32, cost: i32, parent: i32): void {
  const visit = visitAt(id);
  if (visit.search == search && visit.cost <= cost) return;
  visit.search = search;
  visit.cost = cost;
  visit.parent = parent;
  visit.run = parent == FROM_TREE ? <u16>LONG_RUN : 0;
  visit.move = <u8>NO_MOVE;
  visit.closed = false;
  push(cost + estimate(id), id);
}

function reach(id: i32, from: i32, cost: i32, move: i32, run: i32, level: Level, x: i32, y: i32): void {
  const visit = visitAt(id);
  if (visit.search == search && (visit.closed || visit.cost <= cost)) return;
  if (visit.inTree) {
    seed(id, 0, FROM_TREE);
    return;
  }
  visit.search = search;
  visit.cost = cost;
  visit.parent = from;
  visit.run = <u16>min(run, LONG_RUN);
  visit.move = <u8>move;
  visit.closed = false;
  push(cost + estimateAt(level, x, y), id);
}

/** What using the edge costs beyond its length, or -1 if it is blocked. */
function toll(owner: i32, edge: i32): i32 {
  const record = recordOf(owner);
  const amount = loadOf(owner, record, edge);
  if (amount >= BLOCKED) return -1;
  const history = <i32>load<u8>(record + <usize>(edge == UP ? VIA_HISTORY : WIRE_HISTORY));
  return min(amount, loadCap) * loadPrice + history * historyPrice;
}

/** What it costs to leave the level here: a run that is too short needs room for a patch at one end. */
export function patchToll(id: i32): i32 {
  const level = levelAt(slotOf(id).level);
  const visit = visitAt(id);
  if (<i32>visit.run >= level.shortRun) return 0;
  const edge = level.xFactor <= level.yFactor ? EAST : NORTH;
  const column = columnOf(id);
  const row = rowOf(id);
  const before = edge == EAST ? besideInX(id, level, column, row, -1) : besideInY(id, level, column, row, -1);
  const ahead = loadOf(id, recordOf(id), edge);
  const behind = before == 0 ? BLOCKED : loadOf(before, recordOf(before), edge);
  const missing = level.shortRun - <i32>visit.run;
  const crowded = visit.run == 0 ? min(ahead, behind) > 0 : max(ahead, behind) > 0;
  return (missing >> 1) + (crowded ? loadPrice : 0);
}

function run(
  id: i32,
  visit: Visit,
  next: i32,
  edge: i32,
  step: i32,
  level: Level,
  x: i32,
  y: i32,
  length: i32,
): void {
  const extra = toll(step > 0 ? id : next, edge);
  if (extra < 0) return;
  const factor = edge == EAST ? level.xFactor : level.yFactor;
  const bend = <i32>visit.move == 1 - edge ? level.bendCost : 0;
  const cost = visit.cost + ((length * factor) >> FACTOR_SHIFT) + extra + bend;
  reach(next, id, cost, edge, <i32>visit.run + length, level, x, y);
}

export function expand(id: i32, levelCount: i32): void {
  const visit = visitAt(id);
  const index = slotOf(id).level;
  const level = levelAt(index);
  const column = columnOf(id);
  const row = rowOf(id);
  const x = word(level.xs, column);
  const y = word(level.ys, row);

  for (let step = -1; step <= 1; step += 2) {
    const inX = level.xFactor == 0 ? 0 : besideInX(id, level, column, row, step);
    if (inX != 0 && inX != visit.parent) {
      const nextX = word(level.xs, column + step);
      run(id, visit, inX, EAST, step, level, nextX, y, abs(nextX - x));
    }
    const inY = level.yFactor == 0 ? 0 : besideInY(id, level, column, row, step);
    if (inY != 0 && inY != visit.parent) {
      const nextY = word(level.ys, row + step);
      run(id, visit, inY, NORTH, step, level, x, nextY, abs(nextY - y));
    }
  }

  const leaving = visit.cost + (<i32>visit.run >= level.shortRun ? 0 : patchToll(id));
  if (index + 1 < levelCount) {
    const above = levelAt(index + 1);
    const next = idAt(above, word(level.columnAbove, column), word(level.rowAbove, row));
    const extra = next == 0 || next == visit.parent ? -1 : toll(id, UP);
    if (extra >= 0) reach(next, id, leaving + level.viaCost + extra, UP, 0, above, x, y);
  }
  if (index > 0) {
    const below = levelAt(index - 1);
    const next = idAt(below, word(level.columnBelow, column), word(level.rowBelow, row));
    const extra = next == 0 || next == visit.parent ? -1 : toll(next, UP);
    if (extra >= 0) reach(next, id, leaving + below.viaCost + extra, UP, 0, below, x, y);
  }
}
