export * from './constraints.js';
export * from './library.js';
export * from './logic.js';
export * from './names.js';
export * from './table.js';
export * from './wire-load.js';
