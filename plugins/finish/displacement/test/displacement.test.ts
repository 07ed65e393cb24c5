import { definePlugin } from '@cellwright/kernel';
import { copyPlacement, movableCells } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugins from '../src/index.js';

const [report, mark] = plugins;
const input = sampleDesign({ start: 'global', cells: 50 });

testPlugin(mark, { designs: [input] });
testPlugin(report, { designs: [input], before: [mark] });

test('measures from the mark, across every stage between', async () => {
  const cells = movableCells(input.design);
  const nudge = definePlugin({
    id: 'nudge',
    kind: 'refiner',
    summary: 'Moves one cell.',
    run({ state }) {
      const placement = copyPlacement(state.placement);
      placement.x[cells[0]] += 3;
      placement.y[cells[0]] -= 4;
      return { placement };
    },
  });
  const { metrics } = (await runPlugin(report, input, { before: [mark, nudge, nudge] })).history.at(-1)!;
  expect(metrics['displacement.max'].value).toBeCloseTo(14, 9);
  expect(metrics['displacement.mean'].value).toBeCloseTo(14 / cells.length, 9);
});
