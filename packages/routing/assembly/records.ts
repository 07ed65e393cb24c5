// The records that src/maze.ts and src/grid.ts write, field for field.

@unmanaged
export class Level {
  xs: usize;
  ys: usize;
  columns: i32;
  rows: i32;
  pageColumns: i32;
  /** The number of each page, row by row, or 0 where none has been made. */
  pages: usize;
  /** For each column and row, the same one on the level above and below, or -1. */
  columnAbove: usize;
  rowAbove: usize;
  columnBelow: usize;
  rowBelow: usize;
  /** The cost of a unit of length, or 0 if wires may not run that way. */
  xFactor: i32;
  yFactor: i32;
  /** Of the via to the level above, and of all the vias from the lowest level to this one. */
  viaCost: i32;
  climbCost: i32;
  /** A run between two vias that is shorter than this will need a patch. */
  shortRun: i32;
  bendCost: i32;
}

@unmanaged
export class Page {
  level: i32;
  column: i32;
  row: i32;
}

/** One net, or what is missing of it. */
@unmanaged
export class Job {
  pages: usize;
  pageCount: i32;
  entries: usize;
  entryCount: i32;
  aims: usize;
  aimCount: i32;
  /** For each terminal, a `TerminalState`. */
  terminals: usize;
  /** How far the loads for this net's width lie from the default ones, which hold inside the taper boxes. */
  planeOffset: usize;
  tapers: usize;
  taperCount: i32;
  result: usize;
  resultWords: i32;
}

export const enum TerminalState {
  /** One of its entries will be used. */
  Pin = 0,
  /** All its entries are metal already. */
  Metal = 1,
  Joined = 2,
}

/** A node at which a terminal can be reached. */
@unmanaged
export class Entry {
  node: i32;
  cost: i32;
  terminal: i32;
  /** One more than the next entry at the same node, or 0. */
  next: i32;
}

@unmanaged
export class Box {
  x0: i32;
  y0: i32;
  x1: i32;
  y1: i32;
}

/** A box towards which the search for a terminal heads. */
@unmanaged
export class Aim {
  x0: i32;
  y0: i32;
  x1: i32;
  y1: i32;
  level: i32;
  terminal: i32;
  /** From the tree so far. */
  distance: i32;
}

/** A page that the present job has touched. */
@unmanaged
export class Slot {
  page: i32;
  level: i32;
  column: i32;
  row: i32;
}

/** What the present job knows of a node. */
@unmanaged
export class Visit {
  cost: i32;
  /** The visit before this one, or -1 less the entry that the path starts from, or `FROM_TREE`. */
  parent: i32;
  /** The search that set the other fields. */
  search: u16;
  /** The length since the last via, up to the largest value that fits. */
  run: u16;
  move: u8;
  closed: bool;
  inTree: bool;
  flags: u8;
}
