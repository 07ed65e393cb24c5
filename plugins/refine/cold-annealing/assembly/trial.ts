import { book } from './density';
import {
  CARD,
  Card,
  Cell,
  centreX,
  fillSites,
  NET_INNER,
  Pin,
  place,
  placeOf,
  remeasure,
  Strip,
  sumLanes,
} from './records';

/** A cell of the move on trial, and where it would go. */
@unmanaged
class Step {
  cell: Cell = changetype<Cell>(0);
  strip: Strip = changetype<Strip>(0);
  site: usize = 0;
  signX: f32 = 0;
}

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

/** The cell's centre at a site, as a place. */
function centreOf(cell: Cell, strip: Strip, site: usize): v128 {
  return place(
    v128.shuffle<f32>(
      f32x4.splat(centreX(cell, strip, site)),
      f32x4.splat(strip.y + cell.halfHeight),
      0,
      4,
      0,
      4,
    ),
  );
}

function flipsOf(signX: f32, signY: f32): v128 {
  return i32x4.shr_s(v128.shuffle<f32>(f32x4.splat(signX), f32x4.splat(signY), 0, 4, 0, 4), 31);
}

/** The box round the other pins of the pin's net. */
function othersOf(pin: Pin): v128 {
  const box = v128.load(pin.net);
  return v128.bitselect(v128.load(pin.net, NET_INNER), box, f32x4.eq(v128.load(pin.slot), box));
}

/** (a0 + a2, b0 + b2, a1 + a3, b1 + b3). */
function folded(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
}

/**
 * A bit for each of four cards in a row, set if the wires could bear the cell going there alone. Little is lost by
 * dropping the others: a good move is good for one of its cells at least, and comes up at that cell's turn.
 */
export function promising(cell: Cell, cards: usize): i32 {
  let first = f32x4.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (let at = cell.firstPin, end = cell.endPin; at < end; at += offsetof<Pin>()) {
    const pin = changetype<Pin>(at);
    const weight = f32x4.splat(pin.weight);
    // How far the pin may go outwards before it stretches each side; negative where it spans the box.
    const slack = f32x4.sub(othersOf(pin), v128.load(pin.slot));
    const now = f32x4.pmax(slack, f32x4.splat(0));
    first = f32x4.add(first, f32x4.mul(f32x4.sub(f32x4.pmax(slack, v128.load(cards)), now), weight));
    second = f32x4.add(second, f32x4.mul(f32x4.sub(f32x4.pmax(slack, v128.load(cards, CARD)), now), weight));
    third = f32x4.add(
      third,
      f32x4.mul(f32x4.sub(f32x4.pmax(slack, v128.load(cards, 2 * CARD)), now), weight),
    );
    fourth = f32x4.add(
      fourth,
      f32x4.mul(f32x4.sub(f32x4.pmax(slack, v128.load(cards, 3 * CARD)), now), weight),
    );
  }
  const low = folded(first, second);
  const high = folded(third, fourth);
  const growth = f32x4.add(v128.shuffle<f64>(low, high, 0, 2), v128.shuffle<f64>(low, high, 1, 3));
  const allowances = f32x4(
    changetype<Card>(cards).allowance,
    changetype<Card>(cards + CARD).allowance,
    changetype<Card>(cards + 2 * CARD).allowance,
    changetype<Card>(cards + 3 * CARD).allowance,
  );
  return i32x4.bitmask(f32x4.le(growth, allowances));
}

/** How much longer the wires would be if this cell alone moved. */
function growthAlone(cell: Cell, strip: Strip, site: usize, signX: f32): f32 {
  const centre = centreOf(cell, strip, site);
  const flips = flipsOf(signX, signYIn(cell, strip));
  let growth = f32x4.splat(0);
  for (let at = cell.firstPin, end = cell.endPin; at < end; at += offsetof<Pin>()) {
    const pin = changetype<Pin>(at);
    const after = f32x4.pmax(othersOf(pin), placeOf(at, centre, flips));
    growth = f32x4.add(growth, f32x4.mul(f32x4.sub(after, v128.load(pin.net)), f32x4.splat(pin.weight)));
  }
  return sumLanes(growth);
}

/** The growth of the wires under the proposal. It is exact unless two of its cells share a net. */
export function estimate(): f32 {
  let growth: f32 = 0;
  for (let at = steps; at < stepsEnd; at += offsetof<Step>()) {
    const step = changetype<Step>(at);
    growth += growthAlone(step.cell, step.strip, step.site, step.signX);
  }
  return growth;
}

/** Makes the proposed move if it lengthens the wires by less than `allowance`. Returns whether it did. */
export function attempt(allowance: f32): bool {
  let growth = f32x4.splat(0);
  for (let at = steps; at < stepsEnd; at += offsetof<Step>()) {
    const step = changetype<Step>(at);
    growth = f32x4.add(growth, movePins(step.cell, step.strip, step.site, step.signX));
  }
  if (sumLanes(growth) < allowance) {
    moveCells();
    return true;
  }
  for (let at = steps; at < stepsEnd; at += offsetof<Step>()) {
    const cell = changetype<Step>(at).cell;
    movePins(cell, changetype<Strip>(cell.strip), cell.site, cell.signX);
  }
  return false;
}

/** Puts the cell's pins where they would be. Returns the weighted growth of their nets' boxes. */
function movePins(cell: Cell, strip: Strip, site: usize, signX: f32): v128 {
  const centre = centreOf(cell, strip, site);
  const flips = flipsOf(signX, signYIn(cell, strip));
  let growth = f32x4.splat(0);
  for (let at = cell.firstPin, end = cell.endPin; at < end; at += offsetof<Pin>()) {
    const pin = changetype<Pin>(at);
    v128.store(pin.slot, placeOf(at, centre, flips));
    growth = f32x4.add(growth, f32x4.mul(remeasure(pin.net), f32x4.splat(pin.weight)));
  }
  return growth;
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
