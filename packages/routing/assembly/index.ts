// Grows a tree over a job's terminals: each search leads from the tree to the nearest terminal that is left.
import {
  AIM_WORDS,
  ENTRY_WORDS,
  JOB_WORDS,
  MAX_OUTPUT,
  MAX_QUEUE,
  MAX_SLOTS,
  MAX_TREE,
  PAGE_NODES,
} from '../src/layout';
import {
  closeArea,
  HAS_ENTRY,
  idOfNode,
  nodeOf,
  openArea,
  setWord,
  useGrid,
  visitAt,
  word,
  xOf,
  yOf,
} from './area';
import { estimate, expand, FROM_TREE, patchToll, seed, startSearch, usePrices } from './expand';
import { pop, push, queueIsEmpty, resetQueue } from './queue';
import { Aim, Entry, Job, TerminalState } from './records';

/** Along a path, every so many nodes count towards the distances of the aims. */
const SAMPLE = 3;
const NOT_FOUND = -1;

let job = changetype<Job>(0);
let levelCount = 0;
/** By visit: one more than its first entry. */
let firstEntries: usize = 0;
let queue: usize = 0;
let tree: usize = 0;
let treeSize = 0;
/** Its first word is the number of words that the batch has written so far. */
let output: usize = 0;

function entryAt(index: i32): Entry {
  return changetype<Entry>(job.entries + <usize>(index * ENTRY_WORDS * 4));
}

function aimAt(index: i32): Aim {
  return changetype<Aim>(job.aims + <usize>(index * AIM_WORDS * 4));
}

function stateOf(terminal: i32): i32 {
  return word(job.terminals, terminal);
}

function write(value: i32): void {
  const size = min(word(output, 0) + 1, MAX_OUTPUT - 1);
  setWord(output, size, value);
  setWord(output, 0, size);
}

function markEntries(): void {
  for (let index = 0; index < job.entryCount; index++) {
    const entry = entryAt(index);
    const id = idOfNode(entry.node);
    if (id == 0) continue;
    const visit = visitAt(id);
    entry.next = visit.flags & HAS_ENTRY ? word(firstEntries, id) : 0;
    visit.flags |= HAS_ENTRY;
    setWord(firstEntries, id, index + 1);
  }
}

function noteDistances(x: i32, y: i32): void {
  for (let index = 0; index < job.aimCount; index++) {
    const aim = aimAt(index);
    const distance = max(0, max(aim.x0 - x, x - aim.x1)) + max(0, max(aim.y0 - y, y - aim.y1));
    aim.distance = min(aim.distance, distance);
  }
}

function addToTree(id: i32): void {
  if (id == 0 || visitAt(id).inTree || treeSize == MAX_TREE) return;
  visitAt(id).inTree = true;
  if (treeSize % SAMPLE == 0) noteDistances(xOf(id), yOf(id));
  setWord(tree, treeSize++, id);
}

function join(terminal: i32): void {
  if (stateOf(terminal) == TerminalState.Metal)
    for (let index = 0; index < job.entryCount; index++)
      if (entryAt(index).terminal == terminal) addToTree(idOfNode(entryAt(index).node));
  setWord(job.terminals, terminal, TerminalState.Joined);
  for (let index = 0; index < job.aimCount; index++) {
    const aim = aimAt(index);
    if (aim.terminal == terminal) noteDistances((aim.x0 + aim.x1) >> 1, (aim.y0 + aim.y1) >> 1);
  }
}

function nearestAim(): i32 {
  let nearest = NOT_FOUND;
  for (let index = 0; index < job.aimCount; index++) {
    if (stateOf(aimAt(index).terminal) == TerminalState.Joined) continue;
    if (nearest == NOT_FOUND || aimAt(index).distance < aimAt(nearest).distance) nearest = index;
  }
  return nearest;
}

/** Far parts of a large tree would only fill the queue, so they are left out unless `slack` lets them in. */
function seedSources(slack: i32): void {
  if (treeSize == 0) {
    for (let index = 0; index < job.entryCount && entryAt(index).terminal == 0; index++) {
      const id = idOfNode(entryAt(index).node);
      if (id != 0) seed(id, entryAt(index).cost, -1 - index);
    }
    return;
  }
  for (let index = 0; index < treeSize; index++) {
    const id = word(tree, index);
    if (estimate(id) <= slack) seed(id, 0, FROM_TREE);
  }
}

/** Returns the entry that the cheapest path ends at. A negative value in the queue stands for an entry. */
function findPath(aim: Aim, slack: i32): i32 {
  startSearch(aim);
  resetQueue(queue);
  seedSources(slack);
  while (!queueIsEmpty()) {
    const id = pop();
    if (id < 0) return -1 - id;
    const visit = visitAt(id);
    if (visit.closed) continue;
    visit.closed = true;
    if (visit.flags & HAS_ENTRY) {
      for (let next = word(firstEntries, id); next != 0; next = entryAt(next - 1).next) {
        const state = stateOf(entryAt(next - 1).terminal);
        if (state == TerminalState.Joined) continue;
        push(visit.cost + entryAt(next - 1).cost + (state == TerminalState.Pin ? patchToll(id) : 0), -next);
      }
    }
    expand(id, levelCount);
  }
  return NOT_FOUND;
}

/** Writes the entry at the path's end, its nodes from there back, and then -1 less the entry at its start. */
function keepPath(end: i32): void {
  write(end);
  let id = idOfNode(entryAt(end).node);
  for (; id > 0; id = visitAt(id).parent) {
    write(nodeOf(id));
    addToTree(id);
  }
  write(id);
  join(entryAt(end).terminal);
}

function growTree(reach: i32): bool {
  treeSize = 0;
  markEntries();
  join(0);
  for (let next = nearestAim(); next != NOT_FOUND; next = nearestAim()) {
    const aim = aimAt(next);
    let end = findPath(aim, 2 * min(aim.distance, 1 << 28) + reach);
    if (end == NOT_FOUND && treeSize > 0) end = findPath(aim, i32.MAX_VALUE);
    if (end == NOT_FOUND) return false;
    keepPath(end);
  }
  return word(output, 0) < MAX_OUTPUT - 1;
}

export function routeJob(
  chunk: usize,
  thread: i32,
  jobs: usize,
  levels: usize,
  levelsInUse: i32,
  pages: usize,
  pageCapacity: usize,
  nodes: usize,
  scratches: usize,
  outputs: usize,
  loadPrice: i32,
  loadCap: i32,
  historyPrice: i32,
  greed: i32,
  reach: i32,
): void {
  job = changetype<Job>(jobs + chunk * JOB_WORDS * 4);
  levelCount = levelsInUse;
  useGrid(levels, pages, nodes);
  usePrices(loadPrice, loadCap, historyPrice, greed);
  firstEntries = openArea(job, <usize>word(scratches, thread), pageCapacity);
  queue = firstEntries + MAX_SLOTS * PAGE_NODES * 4;
  tree = queue + MAX_QUEUE * 8;
  output = <usize>word(outputs, thread);

  const start = word(output, 0);
  const done = growTree(reach);
  job.result = output + 4 * <usize>(start + 1);
  job.resultWords = done ? word(output, 0) - start : -1;
  closeArea();
}
