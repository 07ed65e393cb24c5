import { FORCE_METRICS, FORCE_OPTIONS, placeByForces } from '@cellwright/analytic';
import { definePlugin } from '@cellwright/kernel';

export default definePlugin({
  id: 'kraftwerk',
  kind: 'global-placer',
  summary:
    'Force-directed placement: nets are springs, and a growing force from the density field spreads the cells.',
  reference:
    'Eisenmann and Johannes, "Generic Global Placement and Floorplanning", DAC 1998, as set out in Sung and Hur, ' +
    '"Timing Driven Placement using Force Directed Method and Optimal Interleaving Technique", 2005',
  options: FORCE_OPTIONS,
  metrics: FORCE_METRICS,
  run: (context) => placeByForces(context, { plugin: 'kraftwerk' }),
});
