import { adaptedRange, firstTemperature, geometricCooling } from '@cellwright/graph';
import { definePlugin, z } from '@cellwright/kernel';
import {
  BIN_METRICS,
  BIN_OPTIONS,
  BinSearch,
  effortOption,
  START_OPTION,
  UNSUPPORTED_BY_BINS,
} from '@cellwright/lattice';
import { RandomMoves } from './moves.js';

const TEMPERATURES = 100;
const SAMPLES = 200;
/** The last temperature is this share of the one at which a quarter of the uphill moves to the next bin pass. */
const FROZEN = 0.1;

const options = BIN_OPTIONS.extend({
  effort: effortOption(4000),
  start: START_OPTION,
  acceptance: z.number().min(0).max(0.99).default(0.3).meta({
    description: 'The share of uphill moves accepted at the first temperature. 0 makes it a greedy descent.',
    unit: 'fraction',
  }),
  moves: z.enum(['any', 'swaps']).default('any').meta({
    description:
      'Moves, swaps and exchanges of one cell for two; or swaps alone, which with acceptance 0 is pairwise interchange.',
  }),
  range: z.enum(['shrinking', 'whole']).default('shrinking').meta({
    description: 'Whether moves get shorter as fewer are accepted, or always reach across the whole core.',
  }),
  alpha: z.number().min(0).max(20).default(0).meta({
    description:
      'With the hpwl objective: a net costs its length to the power 1 + alpha, which shortens long nets.',
  }),
  threshold: z.number().min(0).max(1).default(0).meta({
    description:
      "With alpha: nets up to this share of the core's half-perimeter cost in proportion to length.",
    unit: 'fraction',
  }),
});

export default definePlugin({
  id: 'annealing',
  kind: 'global-placer',
  summary: 'Simulated annealing of cells among bins or slots.',
  reference: 'Kirkpatrick, Gelatt and Vecchi, Optimization by Simulated Annealing, Science 220, 1983.',
  unsupported: UNSUPPORTED_BY_BINS,
  options,
  metrics: BIN_METRICS,
  async run(context) {
    const { acceptance, start, range } = context.options;
    const search = new BinSearch(context);
    const moves = new RandomMoves(search, context.random, context.options.moves === 'swaps');
    const { binWidth, binHeight, rows } = search.layout.grid;
    const [near, far] = [Math.max(binWidth, binHeight), rows.halfPerimeter];
    const samples = Math.min(SAMPLES, Math.ceil(search.budget / TEMPERATURES / 10));
    const temperatureFor = (share: number, reach: number): number =>
      firstTemperature(() => moves.sampleRise(reach), samples, share);

    let reach = start === 'current' && range === 'shrinking' ? near : far;
    let temperature = acceptance > 0 ? temperatureFor(acceptance, reach) : 0;
    for (let step = 1; step <= TEMPERATURES && (await search.proceed({ temperature })); step++) {
      const accepted = await moves.anneal(
        temperature,
        reach,
        (search.budget * step) / TEMPERATURES,
        context.proceed,
      );
      if (range === 'shrinking') reach = adaptedRange(reach, accepted, near, far, 0.15);
      // What counts as frozen depends on the cost and on how good the placement is, so the aim is taken anew.
      const left = TEMPERATURES - step;
      const last =
        temperature > 0 && left > 2
          ? Math.min(temperature, FROZEN * temperatureFor(0.25, near) || temperature)
          : 0;
      temperature = last > 0 ? geometricCooling(temperature, last, left - 1)[1] : 0;
    }
    return search.result();
  },
});
