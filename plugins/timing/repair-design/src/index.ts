import { definePlugin, inject, token } from '@cellwright/kernel';
import type { StageContext, StageResult, TimingEngine, z } from '@cellwright/kernel';
import { NetUse, TIMING_LIBRARY } from '@cellwright/model';
import { Optimizer, optimizerOptions, REPAIR_STAGE, runRepair } from '@cellwright/repair';
import type { Workbench } from '@cellwright/repair';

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
        if (!fits || bench.editor.mark() === mark || pinsOver(bench) === 0) break;
      }
      const left = pinsOver(bench);
      if (left > 0)
        context.emit({
          type: 'warning',
          message: `${left} pins are still over a limit on slew, capacitance or fanout.`,
        });
    });
  }
}

/** A clock net that has no tree yet is left out, as it is the clock tree's to mend. */
function pinsOver(bench: Workbench): number {
  const awaitsTree = (net: number): boolean =>
    bench.carriesClock(net) && bench.editor.net(net).use !== NetUse.Clock;
  const pins = bench.timer.limitViolations().map(({ pin }) => pin);
  return new Set(pins.filter((pin) => !awaitsTree(bench.netOf(pin)))).size;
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
