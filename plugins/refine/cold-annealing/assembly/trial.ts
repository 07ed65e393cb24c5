import { book } from './density';
import { boxOf, Cell, centreX, fillSites, Net, Pin, place, Strip } from './records';

/** The most cells that one move may involve. */
const MAX_CELLS: usize = 16;

/** A cell of the move on trial, and where it would go. */
@unmanaged
class Step {
  cell: Cell = changetype<Cell>(0);
  strip: Strip = changetype<Strip>(0);
  site: usize = 0;
  signX: f32 = 0;
}

/** What to put back if the move is refused: a pin's place, its net's box, and the addresses of both. */
const ENTRY: usize = 48;
const OLD_BOX: usize = 16;
const NET: usize = 32;
const SLOT: usize = 36;

// Globals belong to a thread's own instance of the module, not to the shared memory.
let steps: usize = 0;
let stepsEnd: usize = 0;

export function useJournal(journal: usize): void {
  steps = stepsEnd = journal;
}

export function propose(cell: Cell, strip: Strip, site: usize): void {
  const step = changetype<Step>(stepsEnd);
  step.cell = cell;
  step.strip = strip;
  step.site = site;
  step.signX = cell.signX;
  stepsEnd += offsetof<Step>();
}

/** Mirrors the cell that was proposed last. */
export function mirrorLast(): void {
  const step = changetype<Step>(stepsEnd - offsetof<Step>());
  if (step.cell.mayMirror) step.signX = -step.signX;
}

/** Clears the proposal, whether it was tried or not. */
export function abandon(): void {
  stepsEnd = steps;
}

function signYIn(cell: Cell, strip: Strip): f32 {
  return strip.signY !== 0 ? strip.signY : cell.signY;
}

/** Counts the proposal into the bins (`way` 1), or out again (-1). Returns how much more overfull they are. */
export function bookProposal(way: f32): f32 {
  let growth: f32 = 0;
  for (let at = steps; at < stepsEnd; at += offsetof<Step>()) {
    const step = changetype<Step>(at);
    growth += book(step.cell, changetype<Strip>(step.cell.strip), step.cell.site, -way);
    growth += book(step.cell, step.strip, step.site, way);
  }
  return growth;
}

/** Makes the proposed move if it lengthens the wires by less than `allowance`. Returns whether it did. */
export function attempt(allowance: f32): bool {
  const first = steps + MAX_CELLS * offsetof<Step>();
  let end = first;
  for (let at = steps; at < stepsEnd; at += offsetof<Step>()) end = movePins(changetype<Step>(at), end);

  // A net with several moved pins comes up several times, and has nothing left to add after the first.
  let growth = f32x4.splat(0);
  for (let entry = first; entry < end; entry += ENTRY) {
    const net = load<usize>(entry, NET);
    const before = v128.load(net);
    const after = boxOf(net);
    v128.store(entry, before, OLD_BOX);
    v128.store(net, after);
    growth = f32x4.add(growth, f32x4.mul(f32x4.sub(after, before), f32x4.splat(changetype<Net>(net).weight)));
  }
  const pairs = f32x4.add(growth, v128.shuffle<f32>(growth, growth, 2, 3, 0, 1));
  const accepted = f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1) < allowance;
  if (accepted) moveCells();
  else {
    for (let entry = end - ENTRY; entry >= first; entry -= ENTRY) {
      v128.store(load<usize>(entry, NET), v128.load(entry, OLD_BOX));
      v128.store(load<usize>(entry, SLOT), v128.load(entry));
    }
  }
  return accepted;
}

function movePins(step: Step, firstEntry: usize): usize {
  const cell = step.cell;
  const x = centreX(cell, step.strip, step.site);
  const y = step.strip.y + cell.halfHeight;
  const signY = signYIn(cell, step.strip);
  const centre = place(f32x4(x, y, x, y));
  const signs = place(f32x4(step.signX, signY, step.signX, signY));
  let entry = firstEntry;
  for (let at = cell.firstPin, end = cell.endPin; at < end; at += offsetof<Pin>(), entry += ENTRY) {
    const slot = changetype<Pin>(at).slot;
    v128.store(entry, v128.load(slot));
    store<usize>(entry, changetype<Pin>(at).net, NET);
    store<usize>(entry, slot, SLOT);
    v128.store(slot, f32x4.add(centre, f32x4.mul(v128.load64_splat(at), signs)));
  }
  return entry;
}

function moveCells(): void {
  for (let at = steps; at < stepsEnd; at += offsetof<Step>()) {
    const cell = changetype<Step>(at).cell;
    fillSites(cell.site, cell.span, 0);
  }
  for (let at = steps; at < stepsEnd; at += offsetof<Step>()) {
    const step = changetype<Step>(at);
    const cell = step.cell;
    cell.site = step.site;
    cell.strip = changetype<usize>(step.strip);
    cell.signX = step.signX;
    cell.signY = signYIn(cell, step.strip);
    fillSites(cell.site, cell.span, changetype<usize>(cell));
  }
}
