export type { Step } from './chains.js';
export { CutLines } from './cut-lines.js';
export { Improvement } from './improvement.js';
export type { Ground, ImprovementOptions } from './improvement.js';
export { Regions } from './regions.js';
export type { Spot } from './regions.js';
export { Tiling } from './tiling.js';
