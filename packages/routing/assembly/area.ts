// The part of the grid that one job may use. A page gets a slot of visits when the search first touches it, so a
// search works in a little memory however large the grid is. Each thread has its own copy of these variables.
import {
  LEVEL_WORDS,
  MAX_SLOTS,
  NODE_BYTES,
  NODE_SHIFT,
  PAGE_MASK,
  PAGE_NODES,
  PAGE_SHIFT,
  PAGE_SIDE,
  PAGE_WORDS,
  SLOT_BYTES,
  VISIT_BYTES,
} from '../src/layout';
import { Box, Job, Level, Page, Slot, Visit } from './records';

export const HAS_ENTRY: u8 = 1;
export const TAPERED: u8 = 2;
const UNTOUCHED = -1;

let levels: usize = 0;
let pageRecords: usize = 0;
let nodes: usize = 0;
/** By page: 0 outside the area, `UNTOUCHED`, or its slot. */
let slotOfPage: usize = 0;
let slots: usize = 0;
let visits: usize = 0;
let slotCount = 0;
let job = changetype<Job>(0);

export function word(address: usize, index: i32): i32 {
  return load<i32>(address + ((<usize>index) << 2));
}

export function setWord(address: usize, index: i32, value: i32): void {
  store<i32>(address + ((<usize>index) << 2), value);
}

export function useGrid(levelsAt: usize, pagesAt: usize, nodesAt: usize): void {
  levels = levelsAt;
  pageRecords = pagesAt;
  nodes = nodesAt;
}

/** Returns the end of the part of `scratch` that it takes. */
export function openArea(opened: Job, scratch: usize, pageCapacity: usize): usize {
  job = opened;
  slotOfPage = scratch;
  slots = slotOfPage + 4 * pageCapacity;
  visits = slots + MAX_SLOTS * SLOT_BYTES;
  slotCount = 1;
  for (let at = 0; at < job.pageCount; at++) setWord(slotOfPage, word(job.pages, at), UNTOUCHED);
  return visits + MAX_SLOTS * PAGE_NODES * VISIT_BYTES;
}

export function closeArea(): void {
  for (let at = 0; at < job.pageCount; at++) setWord(slotOfPage, word(job.pages, at), 0);
}

export function levelAt(index: i32): Level {
  return changetype<Level>(levels + <usize>(index * LEVEL_WORDS * 4));
}

export function slotOf(id: i32): Slot {
  return changetype<Slot>(slots + <usize>((id >> NODE_SHIFT) * SLOT_BYTES));
}

export function visitAt(id: i32): Visit {
  return changetype<Visit>(visits + <usize>(id * VISIT_BYTES));
}

export function columnOf(id: i32): i32 {
  return slotOf(id).column + (id & PAGE_MASK);
}

export function rowOf(id: i32): i32 {
  return slotOf(id).row + ((id >> PAGE_SHIFT) & PAGE_MASK);
}

export function xOf(id: i32): i32 {
  return word(levelAt(slotOf(id).level).xs, columnOf(id));
}

export function yOf(id: i32): i32 {
  return word(levelAt(slotOf(id).level).ys, rowOf(id));
}

export function nodeOf(id: i32): i32 {
  return (slotOf(id).page << NODE_SHIFT) | (id & (PAGE_NODES - 1));
}

/** The address of the node's loads and history. */
export function recordOf(id: i32): usize {
  return nodes + <usize>nodeOf(id) * NODE_BYTES;
}

export function loadOf(id: i32, record: usize, edge: i32): i32 {
  const offset = job.planeOffset;
  const plane: usize = offset != 0 && (visitAt(id).flags & TAPERED) == 0 ? offset : 0;
  return load<u16>(record + plane + <usize>(2 * edge));
}

function markTapers(first: i32): void {
  for (let index = 0; index < job.taperCount; index++) {
    const box = changetype<Box>(job.tapers + <usize>index * offsetof<Box>());
    for (let id = first; id < first + PAGE_NODES; id++) {
      const x = xOf(id);
      const y = yOf(id);
      if (x >= box.x0 && x <= box.x1 && y >= box.y0 && y <= box.y1) visitAt(id).flags |= TAPERED;
    }
  }
}

function openSlot(page: i32): i32 {
  if (slotCount == MAX_SLOTS) return 0;
  const first = slotCount << NODE_SHIFT;
  const record = changetype<Page>(pageRecords + <usize>(page * PAGE_WORDS * 4));
  const slot = slotOf(first);
  slot.page = page;
  slot.level = record.level;
  slot.column = record.column;
  slot.row = record.row;
  const start = changetype<usize>(visitAt(first));
  for (let at: usize = 0; at < <usize>(PAGE_NODES * VISIT_BYTES); at += 16)
    v128.store(start + at, i32x4.splat(0));
  markTapers(first);
  setWord(slotOfPage, page, slotCount);
  return slotCount++;
}

/** The number of a node's visit, or 0 if it lies outside the area. */
export function idOfNode(node: i32): i32 {
  let slot = word(slotOfPage, node >> NODE_SHIFT);
  if (slot == UNTOUCHED) slot = openSlot(node >> NODE_SHIFT);
  return slot == 0 ? 0 : (slot << NODE_SHIFT) | (node & (PAGE_NODES - 1));
}

export function idAt(level: Level, column: i32, row: i32): i32 {
  if (<u32>column >= <u32>level.columns || <u32>row >= <u32>level.rows) return 0;
  const page = word(level.pages, (row >> PAGE_SHIFT) * level.pageColumns + (column >> PAGE_SHIFT));
  return idOfNode((page << NODE_SHIFT) | ((row & PAGE_MASK) << PAGE_SHIFT) | (column & PAGE_MASK));
}

/** The neighbour one step along x, where `step` is 1 or -1. */
export function besideInX(id: i32, level: Level, column: i32, row: i32, step: i32): i32 {
  const next = column + step;
  return (next ^ column) >> PAGE_SHIFT == 0 && next < level.columns ? id + step : idAt(level, next, row);
}

export function besideInY(id: i32, level: Level, column: i32, row: i32, step: i32): i32 {
  const next = row + step;
  return (next ^ row) >> PAGE_SHIFT == 0 && next < level.rows
    ? id + step * PAGE_SIDE
    : idAt(level, column, next);
}
