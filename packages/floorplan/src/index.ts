export { cellsToPack, obstacleShapes, startingFloorplan } from './blocks.js';
export { blockNets, FeedthroughModel } from './feedthrough.js';
export type { BlockNet, FeedthroughObserver } from './feedthrough.js';
export { blockArea, floorplanFault, isBlock, missedOutline, outlineFor } from './outline.js';
export type { OutlineFault } from './outline.js';
export { NO_TILE, TilePlane } from './tile-plane.js';
