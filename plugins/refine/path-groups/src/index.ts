import { Improvement } from '@cellwright/galet';
import { definePlugin, inject, token, z } from '@cellwright/kernel';
import type { Stage, StageContext, StageResult } from '@cellwright/kernel';
import { hpwl, TIMING_CONSTRAINTS } from '@cellwright/model';
import type { TimingEngine } from '@cellwright/model';
import { Layout } from './layout.js';
import { options } from './options.js';

/** A chain must promise this many region sides of wire. Less would be lost in finding seats. */
const LEAST_GAIN = 3;
type Options = z.output<typeof options>;

class PathGroups implements Stage<Options> {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  async run(context: StageContext<Options>): Promise<StageResult> {
    const { design, state, options, random, emit, proceed } = context;
    const timer = this.engine.open(design, state.artifacts);
    const layout = new Layout(design, state.placement, timer, options.regionRows);
    const settings = { ...options, flattening: 0, leastGain: LEAST_GAIN };
    const improvement = new Improvement(design, layout, settings, { random, proceed });
    for (let pass = 0; pass < options.passes && timer.summary().violating > 0 && (await proceed()); pass++) {
      await improvement.pass();
      const { wns, tns } = timer.summary();
      const values = { hpwl: hpwl(design, layout.placement), wns, tns };
      emit({
        type: 'progress',
        fraction: (pass + 1) / options.passes,
        values,
        snapshot: () => layout.placement,
      });
    }
    return { placement: layout.placement, metrics: improvement.counts };
  }
}

export default definePlugin({
  id: 'path-groups',
  kind: 'detailed-placer',
  objective: 'squared negative slack',
  summary:
    'Mends failing paths: clusters, path groups and net groups change regions in chains that the timer checks.',
  reference:
    'Tawada and others, "Timing driven placement algorithm of the GA/CBIC layout system GALET using path grouping technique", section 3.3',
  options,
  requires: ['rows', 'legal-placement', TIMING_CONSTRAINTS],
  metrics: {
    groups: { unit: 'groups', better: 'neither', description: 'Path and net groups that were formed.' },
    chains: { unit: 'chains', better: 'neither', description: 'Chains of moves that were kept.' },
    refused: {
      unit: 'chains',
      better: 'neither',
      description: 'Those that found no seats, or did not truly gain.',
    },
  },
  useClass: PathGroups,
});
