export { balanceLines } from './balance.js';
export type { Lines } from './balance.js';
export { clusterTree } from './cluster-tree.js';
export type { ClusterTree } from './cluster-tree.js';
export { blankLine, LARGEST_FOLLOWED_NET, PinAxis } from './pin-axis.js';
export { TreeUnfolder } from './unfold.js';
export type { Plot, SplitRule } from './unfold.js';
