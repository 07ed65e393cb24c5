import { DEFAULT_PARTS } from '@cellwright/analytic';
import { adam } from './adam.js';
import { geometric } from './geometric.js';
import { anchors, longNets } from './hooks.js';
import { logSumExp } from './log-sum-exp.js';
import { pyramid } from './pyramid.js';

export default [...DEFAULT_PARTS, logSumExp, pyramid, adam, geometric, longNets, anchors];
