import { definePlugin, inject, token } from '@cellwright/kernel';
import type { StageContext, StageResult, TimingEngine, z } from '@cellwright/kernel';
import { TIMING_LIBRARY } from '@cellwright/model';
import { Optimizer, optimizerOptions, REPAIR_STAGE, runRepair } from '@cellwright/repair';

/** A repair moves cells and changes slews, which can bring other nets over a limit. */
const MOST_ROUNDS = 5;
/** Among the trees that keep the limits, a faster one is worth a little area. */
const AIMS = { effort: 2, margin: 0 };

class RepairDesign {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  run(context: StageContext<z.output<typeof optimizerOptions>>): Promise<StageResult> {
    return runRepair(context, this.engine, { title: 'Repair of limits' }, async (bench) => {
      const optimizer = new Optimizer(bench, context, AIMS);
      for (let round = 0; round < MOST_ROUNDS && (await context.proceed()); round++) {
        optimizer.reprice();
        const mark = bench.editor.mark();
        await optimizer.buffer({ tolerance: Infinity, limitsOnly: true });
        const fits = await optimizer.legally(() =>
          optimizer.size({ tolerance: Infinity, swapPins: false, limitsOnly: true }),
        );
        if (!fits || bench.editor.mark() === mark || bench.timer.limitViolations().length === 0) break;
      }
      const left = bench.timer.limitViolations().length;
      if (left > 0)
        context.emit({
          type: 'warning',
          message: `${left} pins are still over a limit on slew, capacitance or fanout.`,
        });
    });
  }
}

export default definePlugin({
  ...REPAIR_STAGE,
  id: 'repair-design',
  summary: 'Buffers and sizes the nets that are over a limit on slew, capacitance, fanout or length.',
  reference:
    'L. P. P. P. van Ginneken, "Buffer Placement in Distributed RC-tree Networks for Minimal Elmore Delay", ISCAS 1990',
  requires: ['rows', 'legal-placement', TIMING_LIBRARY],
  options: optimizerOptions,
  useClass: RepairDesign,
});
