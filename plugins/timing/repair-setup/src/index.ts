import { definePlugin, inject, token, z } from '@cellwright/kernel';
import type { StageContext, StageResult, TimingEngine } from '@cellwright/kernel';
import { Optimizer, optimizerOptions, REPAIR_STAGE, runRepair } from '@cellwright/repair';
import { BestSoFar } from './best.js';

const recoveryOptions = optimizerOptions.extend({
  margin: z.number().min(0).max(0.5).default(0.02).meta({
    unit: 'share of the clock period',
    description: 'The slack to aim for, since routed wires differ from estimates.',
  }),
});
const options = recoveryOptions.extend({
  effort: z.number().positive().default(4).meta({
    description: 'The most area, in per cent, to give for one per cent of the clock period.',
  }),
  rounds: z.int().min(1).default(30).meta({ description: 'The most sweeps over the design.' }),
  buffer: z
    .boolean()
    .default(true)
    .meta({ description: 'Whether to rebuild trees of buffers and inverters.' }),
  swapPins: z.boolean().default(true).meta({ description: 'Whether to exchange equivalent inputs.' }),
});

/** The slack that one change may overdraw, as a share of the period, in the first round and in the last. */
const TOLERANCE = { first: 0.015, last: 0.003 };
/** The rounds of a cycle: size, buffer, then size and legalize. */
const CYCLE = 3;
/** The work ends after this many cycles that gained little. */
const PATIENCE = { met: 1, unmet: 4 };
const RECOVERY_ROUNDS = 4;

class RepairSetup {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  run(context: StageContext<z.output<typeof options>>): Promise<StageResult> {
    const { rounds, buffer, swapPins } = context.options;
    return runRepair(context, this.engine, { title: 'Setup repair' }, async (bench) => {
      const optimizer = new Optimizer(bench, context, context.options);
      const best = new BestSoFar(optimizer);
      for (let round = 1; round <= rounds && (await context.proceed()); round++) {
        const tolerance =
          optimizer.period * TOLERANCE.first * (TOLERANCE.last / TOLERANCE.first) ** (round / rounds);
        optimizer.reprice();
        if (round % CYCLE === 0 || round === rounds) {
          if (!(await optimizer.legally(() => optimizer.size({ tolerance, swapPins })))) break;
          best.offer();
        } else if (round % CYCLE === 2 && buffer) await optimizer.buffer({ tolerance });
        else optimizer.size({ tolerance, swapPins });
        const { wns, tns } = bench.timer.summary('setup');
        context.emit({
          type: 'progress',
          fraction: round / rounds,
          values: { ...(wns < Infinity && { wns }), tns, area: bench.area() },
        });
        if (best.age >= (best.meetsTiming ? PATIENCE.met : PATIENCE.unmet)) break;
      }
      best.restore();
    });
  }
}

class RecoverArea {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  run(context: StageContext<z.output<typeof recoveryOptions>>): Promise<StageResult> {
    return runRepair(context, this.engine, { title: 'Area recovery' }, async (bench) => {
      // At no price for time, only the rule against overdrawing a slack holds a change back.
      const optimizer = new Optimizer(bench, context, { ...context.options, effort: 0 });
      for (let round = 0; round < RECOVERY_ROUNDS && (await context.proceed()); round++) {
        const mark = bench.editor.mark();
        const before = bench.timer.summary('setup');
        const fits = await optimizer.legally(() =>
          round % 2 ? optimizer.buffer({ tolerance: 0 }) : optimizer.size({ tolerance: 0, swapPins: false }),
        );
        const after = bench.timer.summary('setup');
        if (!fits || after.tns < before.tns || after.wns < Math.min(0, before.wns))
          bench.editor.rollBack(mark);
      }
    });
  }
}

export default [
  definePlugin({
    ...REPAIR_STAGE,
    id: 'repair-setup',
    summary:
      'Trades area for setup slack by sizing, buffering and pin swaps, and takes area back where slack allows.',
    reference:
      'C.-P. Chen, C. C. N. Chu and D. F. Wong, "Fast and Exact Simultaneous Gate and Wire Sizing by Lagrangian Relaxation", IEEE TCAD 1999',
    options,
    useClass: RepairSetup,
  }),
  definePlugin({
    ...REPAIR_STAGE,
    id: 'repair-setup/recover-area',
    summary: 'Shrinks gates and removes buffers where slack allows, and never makes timing worse.',
    options: recoveryOptions,
    useClass: RecoverArea,
  }),
];
