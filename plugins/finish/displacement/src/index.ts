import { defineArtifact, definePlugin } from '@cellwright/kernel';
import { displacement, followPlacement, LEGALIZER_METRICS } from '@cellwright/model';
import type { Placement } from '@cellwright/model';

const MARKED = defineArtifact<Placement>({ name: 'marked-placement', follow: followPlacement });

const mark = definePlugin({
  id: 'displacement/mark',
  kind: 'analyzer',
  summary: 'Remembers where the cells are, for a later displacement stage.',
  requires: ['global-placement'],
  provides: [MARKED],
  run: ({ state }) => ({ artifacts: MARKED.holding(state.placement) }),
});

const report = definePlugin({
  id: 'displacement',
  kind: 'analyzer',
  summary: 'Reports how far the cells have moved since displacement/mark.',
  requires: [MARKED],
  metrics: LEGALIZER_METRICS,
  run({ design, state, emit }) {
    const { total, mean, max } = displacement(design, MARKED.of(state) as Placement, state.placement);
    emit({
      type: 'note',
      message: `Cells moved ${mean.toPrecision(3)} ${design.units.name} on average, and ${max.toPrecision(3)} at most.`,
    });
    return { metrics: { 'displacement.total': total, 'displacement.mean': mean, 'displacement.max': max } };
  },
});

export default [report, mark];
