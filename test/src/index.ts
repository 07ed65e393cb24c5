export { multiplier, MULTIPLIER_LATENCY } from './examples/multiplier.js';
export { BENCHMARKS, CLI, REFEREE, ROOT, SHARED } from './paths.js';
