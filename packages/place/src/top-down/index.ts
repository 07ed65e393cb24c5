export * from './cell-centres.js';
export * from './row-supply.js';
