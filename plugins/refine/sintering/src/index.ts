import { geometricCooling, metropolis } from '@cellwright/graph';
import { definePlugin, z } from '@cellwright/kernel';
import { detailModel, hpwl, weightedHpwl } from '@cellwright/model';
import { WindowMoves } from './window-moves.js';

const STEPS = 20;
/** The last warm step is this much colder than the first. One greedy step follows it. */
const COOLING = 0.1;
const BATCH = 20_000;

export default definePlugin({
  id: 'sintering',
  kind: 'detailed-placer',
  summary: 'Moves and exchanges nearby cells, greedily or by simulated sintering.',
  reference: 'Kim and Shin, Hierarchical Placement with Routing Region Assignment, 1995.',
  options: z.object({
    moves: z
      .int()
      .min(1)
      .default(300)
      .meta({ description: 'How many moves to try.', unit: 'moves per cell' }),
    acceptance: z.number().min(0).lt(1).default(0.01).meta({
      description:
        'The chance, at first, of accepting an uphill move of mean size. With 0 the search is greedy.',
      unit: 'fraction',
    }),
    width: z
      .number()
      .positive()
      .default(4)
      .meta({ description: 'The width of the window round a cell.', unit: 'mean cell widths' }),
    rows: z
      .int()
      .min(1)
      .default(3)
      .meta({ description: 'The height of the window round a cell.', unit: 'rows' }),
  }),
  metrics: {
    accepted: { unit: 'moves', better: 'neither', description: 'Moves and exchanges that were kept.' },
  },
  async run({ design, state, options, random, emit, proceed }) {
    const model = detailModel(design, state.placement);
    const { layout, boxes, moves } = model;
    const window = new WindowMoves(model, options, random);
    const first = window.meanRise() / -Math.log(options.acceptance);
    const temperatures = [...geometricCooling(first, COOLING * first, STEPS - 1), 0];
    const trials = Math.ceil((options.moves * layout.cells.length) / STEPS);

    let [accepted, turn] = [0, 0];
    const attempt = (count: number, temperature: number): void => {
      for (let trial = 0; trial < count; trial++) {
        const rise = window.propose(layout.cells[turn++ % layout.cells.length]);
        if (metropolis(rise, temperature, random)) {
          moves.commit();
          accepted++;
        } else moves.discard();
      }
    };
    for (let step = 0; step < STEPS && (await proceed()); step++) {
      for (let left = trials; left > 0 && (await proceed()); left -= BATCH)
        attempt(Math.min(left, BATCH), temperatures[step]);
      boxes.refresh();
      const values = { hpwl: hpwl(design, layout.placement) };
      emit({ type: 'progress', fraction: (step + 1) / STEPS, values, snapshot: () => layout.toPlacement() });
    }
    layout.check();
    // Uphill moves can leave a placement that was already very good longer than it was.
    const shorter = weightedHpwl(design, layout.placement) < weightedHpwl(design, state.placement);
    return shorter
      ? { placement: layout.toPlacement(), metrics: { accepted } }
      : { metrics: { accepted: 0 } };
  },
});
