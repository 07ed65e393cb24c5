export * from './detail/index.js';
export * from './lanes.js';
export * from './legalize/index.js';
export * from './top-down/index.js';
