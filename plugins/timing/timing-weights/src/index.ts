import { defineArtifact, definePlugin, inject, token, z } from '@cellwright/kernel';
import type { Stage, StageContext, StageResult } from '@cellwright/kernel';
import { followNetColumn, TIMING_CONSTRAINTS } from '@cellwright/model';
import type { Design, TimingEngine } from '@cellwright/model';
import { boostsFrom, urgencyOf } from './boosts.js';

/** The artifact that carries the weights from round to round. */
const HISTORY = defineArtifact<History>({
  name: 'timing-weights',
  follow: ({ given, boosts, rounds }, edit) => ({
    given: followNetColumn(given, edit, (net) => edit.after.nets.weight[net]),
    boosts: followNetColumn(boosts, edit, () => 0),
    rounds,
  }),
});

interface History {
  /** The design's own weights. */
  readonly given: Float64Array;
  /** By net: what each round so far has asked for, averaged. */
  readonly boosts: Float64Array;
  readonly rounds: number;
}

const options = z.object({
  effort: z.number().min(0).default(0.2).meta({
    description: 'How much weight timing gets. More gives better slack and longer wires.',
    unit: 'share of the wirelength',
  }),
  limit: z
    .number()
    .min(1)
    .default(30)
    .meta({ description: "The most that a net's weight grows.", unit: 'factor' }),
  share: z.number().min(0).max(1).default(0.1).meta({
    description: 'At least this many of the worst endpoints count as failing, however loose the clock.',
    unit: 'share of the endpoints',
  }),
  softness: z.number().positive().default(0.01).meta({
    description: 'Paths this close to failing, or to the worst path of an endpoint, get weight too.',
    unit: 'share of the latest arrival',
  }),
});
type Options = z.output<typeof options>;

function withWeights(design: Design, weight: Float64Array): Design {
  return { ...design, nets: { ...design.nets, weight } };
}

class Reweigh implements Stage<Options> {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  run({ design, state, options: chosen }: StageContext<Options>): StageResult {
    const timer = this.engine.open(design, state.artifacts);
    timer.update(state.placement);
    const endpoints = timer.endpoints();
    if (endpoints.length === 0) return {};
    const { weights, softness } = urgencyOf(endpoints, chosen);
    const wanted = boostsFrom(
      timer.netGradients(weights, softness),
      { design, placement: state.placement },
      chosen,
    );

    // A net that was shortened is no longer critical. Averaging keeps it from springing back.
    const { given = design.nets.weight, boosts: before = wanted, rounds = 0 } = HISTORY.of(state) ?? {};
    const boosts = wanted.map((boost, net) => (rounds * before[net] + boost) / (rounds + 1));
    const { wns, tns } = timer.summary();
    return {
      design: withWeights(
        design,
        given.map((weight, net) => weight * (1 + boosts[net])),
      ),
      artifacts: HISTORY.holding({ given, boosts, rounds: rounds + 1 }),
      metrics: { 'timing.wns': wns, 'timing.tns': tns },
    };
  }
}

export default [
  definePlugin({
    id: 'timing-weights',
    kind: 'editor',
    summary: 'Weights each net by the slack that its wire costs, for the placers after it.',
    requires: [TIMING_CONSTRAINTS, 'global-placement'],
    changes: ['design'],
    defines: [HISTORY],
    options,
    metrics: {
      'timing.wns': { unit: 'ns', better: 'higher', description: 'The worst slack before the new weights.' },
      'timing.tns': {
        unit: 'ns',
        better: 'higher',
        description: 'The total negative slack before the new weights.',
      },
    },
    useClass: Reweigh,
  }),
  definePlugin({
    id: 'timing-weights/restore',
    kind: 'editor',
    summary: 'Gives the nets back the weights that they had before timing-weights.',
    changes: ['design'],
    run({ design, state }) {
      const history = HISTORY.of(state);
      return history ? { design: withWeights(design, history.given) } : {};
    },
  }),
];
