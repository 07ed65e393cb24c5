export { BlockPlacer, largestFirst } from './blocks.js';
export { RowClusters } from './clusters.js';
export type { FillSettings, RowFiller } from './fill.js';
export { legalize, LEGALIZER_METRICS } from './legalize.js';
export type { Legalized } from './legalize.js';
export { RowProblem } from './problem.js';
