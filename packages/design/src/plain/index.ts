// Designs and results are plain data. This stores and sends them, in Node and in a browser alike.
export * from './codec.js';
export * from './patch.js';
