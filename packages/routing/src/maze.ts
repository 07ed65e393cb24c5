import type { Rect } from '@cellwright/model';
import { wholeFactor } from './grid.js';
import type { RoutingGrid } from './grid.js';
import {
  AIM_WORDS,
  ENTRY_WORDS,
  JOB_RESULT,
  JOB_RESULT_WORDS,
  JOB_WORDS,
  MAX_OUTPUT,
  MAX_QUEUE,
  MAX_SLOTS,
  MAX_TREE,
  PAGE_NODES,
  SLOT_BYTES,
  VISIT_BYTES,
} from './layout.js';

export interface Aim extends Rect {
  readonly level: number;
}

/** Something that a tree must reach. */
export interface Terminal {
  /** The nodes at which it can be reached. */
  readonly nodes: readonly number[];
  /** For a pin, what each of them costs. Without costs, the nodes are metal that is joined already. */
  readonly costs?: readonly number[];
  /** Where the search for it heads. */
  readonly aims: readonly Aim[];
}

export interface MazeJob {
  /** The pages that it may use. */
  readonly pages: readonly number[];
  /** The tree grows from the first. */
  readonly terminals: readonly Terminal[];
  /** The plane of loads that holds for it, except in the `tapers`, where plane 0 does. */
  readonly plane?: number;
  readonly tapers?: readonly Rect[];
}

export interface MazeTree {
  /** Pairs of neighbouring nodes. */
  readonly edges: number[];
  /** By terminal: which of its nodes the tree uses. */
  readonly choices: number[];
}

/** All but `greed` and `loadCap` are lengths. */
export interface Prices {
  /** For each unit of an edge's load, up to `loadCap` units. */
  readonly load: number;
  readonly loadCap: number;
  readonly history: number;
  /** The factor on the distance to go. Above 1 the search is faster, and its path not always the cheapest. */
  readonly greed: number;
  /** How much further than twice the nearest a part of the tree may be, and still start a path. */
  readonly reach: number;
}

const FIRST_JOB_WORDS = 1 << 16;
const FAR = 2 ** 31 - 1;

/** Finds trees on a grid by A*, for several nets at once. No search writes to the grid, so threads change nothing. */
export class Maze {
  private readonly scratches: Int32Array;
  private readonly outputAddresses: Int32Array;
  private readonly outputs: Int32Array[] = [];
  private words: Int32Array;
  private size = 0;

  constructor(private readonly grid: RoutingGrid) {
    const { team, pageCapacity } = grid;
    const slotBytes = SLOT_BYTES + PAGE_NODES * (VISIT_BYTES + 4);
    const scratchWords = pageCapacity + (MAX_SLOTS * slotBytes) / 4 + 2 * MAX_QUEUE + MAX_TREE;
    this.scratches = team.ints(team.threads);
    this.outputAddresses = team.ints(team.threads);
    for (let thread = 0; thread < team.threads; thread++) {
      this.scratches[thread] = team.ints(scratchWords).byteOffset;
      this.outputs.push(team.ints(MAX_OUTPUT));
      this.outputAddresses[thread] = this.outputs[thread].byteOffset;
    }
    this.words = team.ints(FIRST_JOB_WORDS);
  }

  /** A tree for each job, or nothing where its pages hold none. */
  route(jobs: readonly MazeJob[], prices: Prices): (MazeTree | undefined)[] {
    const { grid } = this;
    const needed = jobs.reduce((sum, job) => sum + wordsOf(job), 0);
    if (needed > this.words.length) this.words = grid.team.ints(2 * needed);
    this.size = jobs.length * JOB_WORDS;
    for (let index = 0; index < jobs.length; index++) this.writeJob(jobs[index], index * JOB_WORDS);
    for (const output of this.outputs) output[0] = 0;
    grid.team.run('routeJob', jobs.length, [
      this.words,
      grid.levelRecords,
      grid.levels.length,
      grid.pageRecords,
      grid.pageCapacity,
      grid.loads.byteOffset,
      this.scratches,
      this.outputAddresses,
      prices.load,
      prices.loadCap,
      prices.history,
      wholeFactor(prices.greed),
      prices.reach,
    ]);
    return jobs.map((job, index) => this.readTree(job, index * JOB_WORDS));
  }

  /** In the order of the fields of `Job`, in assembly/records.ts. */
  private writeJob({ pages, terminals, plane = 0, tapers = [] }: MazeJob, header: number): void {
    const { words } = this;
    let at = this.size;
    let field = header;
    const closeList = (start: number, wordsEach: number): void => {
      words[field++] = words.byteOffset + 4 * start;
      if (wordsEach > 0) words[field++] = (at - start) / wordsEach;
    };
    const writeBox = (box: Rect): void => {
      words[at++] = box.x0;
      words[at++] = box.y0;
      words[at++] = box.x1;
      words[at++] = box.y1;
    };

    let start = at;
    for (const page of pages) words[at++] = page;
    closeList(start, 1);
    start = at;
    for (let terminal = 0; terminal < terminals.length; terminal++) {
      const { nodes, costs } = terminals[terminal];
      for (let index = 0; index < nodes.length; index++, at += ENTRY_WORDS) {
        words[at] = nodes[index];
        words[at + 1] = costs ? costs[index] : 0;
        words[at + 2] = terminal;
      }
    }
    closeList(start, ENTRY_WORDS);
    start = at;
    for (let terminal = 0; terminal < terminals.length; terminal++) {
      for (const aim of terminals[terminal].aims) {
        writeBox(aim);
        words[at++] = aim.level;
        words[at++] = terminal;
        words[at++] = FAR;
      }
    }
    closeList(start, AIM_WORDS);
    start = at;
    for (const { costs } of terminals) words[at++] = costs ? 0 : 1;
    closeList(start, 0);
    words[field++] = 2 * plane * this.grid.planeSize;
    start = at;
    for (const taper of tapers) writeBox(taper);
    closeList(start, 4);
    this.size = at;
  }

  private readTree({ terminals }: MazeJob, header: number): MazeTree | undefined {
    const size = this.words[header + JOB_RESULT_WORDS];
    if (size < 0) return undefined;
    const paths = new Int32Array(this.words.buffer, this.words[header + JOB_RESULT] >>> 0, size);
    const entries = (this.words[header + 2] - this.words.byteOffset) >> 2;
    const firstEntry: number[] = [];
    let entryCount = 0;
    for (const { nodes } of terminals) {
      firstEntry.push(entryCount);
      entryCount += nodes.length;
    }
    const edges: number[] = [];
    const choices = terminals.map(() => 0);
    const choose = (entry: number): void => {
      const terminal = this.words[entries + entry * ENTRY_WORDS + 2];
      choices[terminal] = entry - firstEntry[terminal];
    };
    for (let at = 0; at < size; at++) {
      choose(paths[at++]);
      for (at++; paths[at] >= 0; at++) edges.push(paths[at - 1], paths[at]);
      if (-1 - paths[at] < entryCount) choose(-1 - paths[at]);
    }
    return { edges, choices };
  }
}

function wordsOf({ pages, terminals, tapers = [] }: MazeJob): number {
  let words = JOB_WORDS + pages.length + 4 * tapers.length;
  for (const { nodes, aims } of terminals) words += 1 + ENTRY_WORDS * nodes.length + AIM_WORDS * aims.length;
  return words;
}
