import { FORCE_METRICS, FORCE_OPTIONS, placeByForces } from '@cellwright/analytic';
import { definePlugin, inject, token, z } from '@cellwright/kernel';
import type { Stage, StageContext, StageResult } from '@cellwright/kernel';
import { NET_LIMITS, netHpwl, TIMING_CONSTRAINTS } from '@cellwright/model';
import type { TimingEngine } from '@cellwright/model';
import { BoundingWeights } from './bounding-weights.js';
import { Limits } from './limits.js';

const options = FORCE_OPTIONS.extend({
  interval: z
    .int()
    .min(1)
    .default(10)
    .meta({ description: 'How often the limits are renewed from the timer.', unit: 'iterations' }),
  margin: z.number().min(0).max(1).default(0.03).meta({
    description: 'The slack that the limits aim at.',
    unit: 'share of the longest path without wires',
  }),
  weight: z.number().min(0).max(1000).default(10).meta({
    description: 'The additional weight that bounding cells tend to while their net is twice its limit.',
    unit: 'net weights',
  }),
});

/** Below this overflow the spreading is in its last stage, in which a failing net has all its edges twice. */
const LAST_STAGE = 0.25;
type Options = z.output<typeof options>;

class KraftwerkNc implements Stage<Options> {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  async run(context: StageContext<Options>): Promise<StageResult> {
    const { design, state, options } = context;
    const limits = new Limits(design, this.engine.open(design, state.artifacts), options.margin);
    const bounding = new BoundingWeights(design, options.weight);

    const { placement, metrics } = await placeByForces(context, {
      plugin: 'kraftwerk-nc',
      reweigh({ iteration, overflow, placement, weights }) {
        if (iteration < options.interval) return;
        const now = placement();
        if (iteration % options.interval === 0) limits.renew(now);
        bounding.distribute(now, limits, weights);
        if (overflow > LAST_STAGE) return;
        limits.limit.forEach((limit, net) => {
          weights.net[net] = limit < Infinity && netHpwl(design, now, net) > limit ? 2 : 1;
        });
      },
    });

    // Later stages may lengthen any net, so each that lies on a constrained path is told how far.
    limits.renew(placement, Infinity);
    const limited = limits.limit.filter(Number.isFinite).length;
    return { placement, artifacts: { [NET_LIMITS]: limits.limit }, metrics: { ...metrics, limited } };
  }
}

export default definePlugin({
  id: 'kraftwerk-nc',
  kind: 'global-placer',
  summary: 'Kraftwerk with limits on the lengths of critical nets, renewed from the timer as cells spread.',
  reference:
    'Rajagopal and others, "Timing Driven Force Directed Placement with Physical Net Constraints", ISPD 2003, as set ' +
    'out in Sung and Hur, "Timing Driven Placement using Force Directed Method and Optimal Interleaving Technique", 2005',
  options,
  requires: ['rows', TIMING_CONSTRAINTS],
  provides: ['global-placement', NET_LIMITS],
  metrics: {
    ...FORCE_METRICS,
    limited: { unit: 'nets', better: 'neither', description: 'Nets that were given a limit.' },
  },
  useClass: KraftwerkNc,
});
