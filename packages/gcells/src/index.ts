export { capacityOf } from './capacity.js';
export type { Capacity } from './capacity.js';
export { Grid, gridOver, TILE_OPTION } from './grid.js';
export type { GridLines } from './grid.js';
export { edgesOfNet, GRID_ROUTES, overflowOf, routeNets } from './route.js';
export type { GridRoutes, Negotiation, Routing } from './route.js';
export { finestPitch, PLANNED_SUPPLY, stackOf, SUPPLY_OPTIONS } from './stack.js';
export type { Stack, SupplyOptions, WiringLayer } from './stack.js';
export { accessShape, isWired, pinTiles, placedShape, terminalsOf } from './terminals.js';
