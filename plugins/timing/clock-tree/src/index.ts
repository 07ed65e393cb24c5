import { definePlugin, inject, token } from '@cellwright/kernel';
import type { StageContext, StageResult, TimingEngine, z } from '@cellwright/kernel';
import { NetUse, PROCESS, PROPAGATED_CLOCKS } from '@cellwright/model';
import { legalizeEdits, REPAIR_STAGE, runRepair } from '@cellwright/repair';
import type { Workbench } from '@cellwright/repair';
import { balance, Latencies } from './balance.js';
import { TreeBuilder } from './build.js';
import { findClockNets, removeBuffers, rootsOf } from './network.js';
import { options, treeRules } from './rules.js';

type Context = StageContext<z.output<typeof options>>;

class ClockTree {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  async run(context: Context): Promise<StageResult> {
    const metrics = { 'tree.skew': 0, 'tree.latency': 0 };
    const result = await runRepair(
      context,
      this.engine,
      { title: 'Clock trees', clocks: 'propagated' },
      async (bench) => {
        await synthesize(bench, context);
        metrics['tree.skew'] = bench.timer.skew();
        metrics['tree.latency'] = bench.timer
          .clockSinks()
          .reduce((most, { latency }) => Math.max(most, latency), 0);
      },
    );
    return {
      ...result,
      artifacts: { ...result.artifacts, ...PROPAGATED_CLOCKS.holding(true) },
      metrics: { ...result.metrics, ...metrics },
    };
  }
}

async function synthesize(
  bench: Workbench,
  { options: chosen, state, proceed, emit }: Context,
): Promise<void> {
  const { editor, timer } = bench;
  removeBuffers(bench);
  const nets = findClockNets(bench);
  if (nets.size === 0)
    return emit({
      type: 'warning',
      message: 'No clock of the SDC reaches a net, so there is no tree to build.',
    });
  for (const net of nets) editor.updateNet(net, { use: NetUse.Clock });
  const pins = [...nets].flatMap((net) => editor.pinsOfNet(net));
  const rules = treeRules(bench, chosen, PROCESS.of(state), pins);
  const builder = new TreeBuilder(
    bench,
    rules,
    nets,
    new Map(pins.map((pin) => [pin, timer.pinCapacitance(pin)])),
  );
  for (const root of rootsOf(bench, nets)) builder.build(root);
  for (const net of nets) builder.build(net);
  if (await legalizeEdits(bench, proceed)) return;

  // Edits on one net change the load on it, so a round can overshoot. It is then taken back and tried more gently.
  let spread = new Latencies(bench).spread();
  for (let round = 0, boldness = 1; round < chosen.rounds && (await proceed()); round++) {
    const mark = editor.mark();
    if (balance(bench, rules, boldness) === 0) break;
    const next = (await legalizeEdits(bench, proceed)) ? Infinity : new Latencies(bench).spread();
    if (next < spread) spread = next;
    else {
      editor.rollBack(mark);
      boldness /= 2;
    }
  }
}

export default definePlugin({
  ...REPAIR_STAGE,
  id: 'clock-tree',
  summary:
    'Builds a tree of buffers for each clock, through its gates and dividers, and balances it by the timer.',
  provides: [...REPAIR_STAGE.provides, PROPAGATED_CLOCKS],
  options,
  metrics: {
    ...REPAIR_STAGE.metrics,
    'tree.skew': {
      unit: 'ns',
      better: 'lower',
      description: 'The widest spread of latency within a clock, with estimated wires.',
    },
    'tree.latency': { unit: 'ns', better: 'lower', description: 'From a clock to its latest register.' },
  },
  useClass: ClockTree,
});
