export { AccessMetal, accessPoint, AccessTable, type AccessPoint, type Line } from './access.js';
export {
  DETAILED_ROUTER,
  layerLimits,
  NO_VIAS,
  OVERFLOW_METRICS,
  PIN_ACCESS,
  ROUTE_GUIDES,
  ROUTING_LAYERS,
} from './artifacts.js';
export type { Guide, LayerLimits, PinAccess, RouteGuides } from './artifacts.js';
export { Batcher, type Footprint } from './batches.js';
export { areaOutside, boxesAcross, grown, moved, spanning, touches, unionArea } from './boxes.js';
export { Clearance, isWithin } from './clearance.js';
export { fixedShapes, layerNumbers, pinName, placeShape, shapesOfPin } from './fixed-shapes.js';
export { RoutingGrid, type GridLevel } from './grid.js';
export { Inspector, type Clash } from './inspector.js';
export {
  BLOCKED,
  EAST,
  NODE_BYTES,
  NODE_SHIFT,
  NORTH,
  PAGE_MASK,
  PAGE_SHIFT,
  UP,
  VIA_HISTORY,
  WIRE_HISTORY,
} from './layout.js';
export { Maze, type Aim, type MazeJob, type MazeTree, type Prices, type Terminal } from './maze.js';
export { NO_NET, ShapeIndex, ShapeKind } from './shape-index.js';
export { lowerBound } from './sorted.js';
export { metalStack, viaOf, type Level, type MetalStack, type Via } from './stack.js';
export { forEachContact } from './contacts.js';
export { WideParts } from './wide-parts.js';
