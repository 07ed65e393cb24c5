// How the search's data lies in shared memory. The WebAssembly build reads this file too, so it holds only numbers.

/** A page is a square of 8 x 8 nodes of one level. A node's number is its page's, then its row and column there. */
export const PAGE_SHIFT = 3;
export const PAGE_SIDE = 8;
export const PAGE_MASK = 7;
export const NODE_SHIFT = 6;
export const PAGE_NODES = 64;

/** A node owns three edges. Each has a 16-bit load, and two bytes of history follow them. */
export const EAST = 0;
export const NORTH = 1;
export const UP = 2;
export const NODE_BYTES = 8;
export const WIRE_HISTORY = 6;
export const VIA_HISTORY = 7;
/** An edge with this load or more cannot be used. */
export const BLOCKED = 256;
/** Factors on lengths are whole numbers of sixteenths. */
export const FACTOR_SHIFT = 4;

/** The sizes of the records of `assembly/records.ts`, in 32-bit words. */
export const LEVEL_WORDS = 16;
export const PAGE_WORDS = 3;
export const JOB_WORDS = 12;
export const ENTRY_WORDS = 4;
export const AIM_WORDS = 7;
/** Where a level's two factors are. */
export const LEVEL_FACTORS = 10;
/** Where the search leaves the address of a job's paths, and their size in words or -1 if it failed. */
export const JOB_RESULT = 10;
export const JOB_RESULT_WORDS = 11;

/** What each thread reserves. Only the part that a search touches takes real memory. */
export const MAX_SLOTS = 49152;
export const VISIT_BYTES = 16;
export const SLOT_BYTES = 16;
export const MAX_QUEUE = 2097152;
export const MAX_TREE = 1048576;
export const MAX_OUTPUT = 4194304;
