export * from './blocks.js';
export * from './feedthrough.js';
export * from './outline.js';
export * from './tile-plane.js';
