export { quadrisect, QUADRISECTION_OPTIONS } from './quadrisect.js';
export type { QuadrisectionHooks, QuadrisectionLevel, QuadrisectionOptions } from './quadrisect.js';
export type { RegionGrid } from './regions.js';
