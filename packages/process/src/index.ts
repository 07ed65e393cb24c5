export { locateProcessFiles } from './locate.js';
export { readProcessFile } from './read.js';
export type { ReadProcess } from './read.js';
export { processSchema, strapPattern } from './schema.js';
export type { ProcessFile } from './schema.js';
export { masterNamed, routingLayerNamed } from './names.js';
