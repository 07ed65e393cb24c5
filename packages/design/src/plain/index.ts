// Designs and results are plain data. This stores and sends them, in Node and in a browser alike.
export { decode, encode, NotPlainError } from './codec.js';
export { difference, patched } from './patch.js';
export type { Patch } from './patch.js';
