import { definePlugin, inject, token, z } from '@cellwright/kernel';
import type { StageContext, StageResult, TimingEngine } from '@cellwright/kernel';
import { PROCESS } from '@cellwright/model';
import { legalizeEdits, REPAIR_STAGE, repairOptions, runRepair, typesNamed } from '@cellwright/repair';
import { delayPaths } from './delay.js';

const options = repairOptions.extend({
  margin: z.number().min(0).optional().meta({
    unit: 'ns',
    description: "The hold slack to aim for. By default half the delay of the library's fastest buffer.",
  }),
  buffers: z
    .array(z.string())
    .min(1)
    .optional()
    .meta({ description: "The masters to delay with. By default the process's, or any buffer." }),
  harmSetup: z.boolean().default(true).meta({
    description:
      'Whether to delay a path that has no setup slack to give. A slower clock mends setup, but never hold.',
  }),
  maxGrowth: z
    .number()
    .positive()
    .default(0.5)
    .meta({ unit: 'share of cell area', description: 'The most that is added.' }),
});

/** Each round adds at most one buffer to a path. */
const MOST_ROUNDS = 200;

class RepairHold {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  run(context: StageContext<z.output<typeof options>>): Promise<StageResult> {
    const { options: chosen, state, emit, proceed } = context;
    return runRepair(context, this.engine, { title: 'Hold repair' }, async (bench) => {
      const { catalogue, timer } = bench;
      const names = chosen.buffers ?? PROCESS.of(state)?.cells?.holdBuffers;
      const named =
        names &&
        typesNamed(
          catalogue,
          names,
          chosen.buffers ? 'repair-hold.buffers' : 'The process',
          ({ inverts }) => inverts === false,
        );
      // The smallest buffer makes up the odd amounts that the process's delay cells would overshoot.
      const buffers = catalogue.buffers.filter(
        ({ type }, at) => !named || named.includes(type) || (at === 0 && !chosen.buffers),
      );
      const margin =
        chosen.margin ??
        (buffers.length > 0 ? Math.min(...catalogue.buffers.map(({ intrinsic }) => intrinsic)) / 2 : 0);
      const most = (1 + chosen.maxGrowth) * bench.area();
      for (let round = 0; round < MOST_ROUNDS && buffers.length > 0 && (await proceed()); round++) {
        const rules = { buffers, margin, harmSetup: chosen.harmSetup, room: most - bench.area() };
        if (delayPaths(bench, rules) > 0) continue;
        // Legalizing changes wires, and so may undo a repair.
        const mark = bench.editor.mark();
        if ((await legalizeEdits(bench, proceed)) || bench.editor.mark() === mark) break;
      }
      const { violating, wns } = timer.summary('hold');
      if (violating > 0)
        emit({
          type: 'warning',
          message: `${violating} endpoints still fail hold, the worst by ${(-wns).toFixed(4)} ns.`,
        });
    });
  }
}

export default definePlugin({
  ...REPAIR_STAGE,
  id: 'repair-hold',
  summary: 'Delays the paths that fail hold, where one buffer mends most and setup has slack to give.',
  options,
  useClass: RepairHold,
});
