import { DesignBuilder, Lanes } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { countFeedthroughs } from '../src/count.js';
import plugins from '../src/index.js';

const [exchange, count] = plugins;
const feedthroughs = (design, { placement }) => countFeedthroughs(design, new Lanes(design, placement));
testPlugin(exchange, { options: { sweeps: 2 }, idle: { sweeps: 0 }, objective: feedthroughs });
testPlugin(count);

test('two nets that each pass a full row are freed by one exchange', async () => {
  const builder = new DesignBuilder();
  for (let y = 0; y < 4; y++) builder.addCell({ name: `v${y}`, width: 1, height: 1, x: 0, y });
  for (const first of [0, 1]) {
    builder.addNet('n');
    for (const cell of [first, first + 2]) builder.addPin({ cell });
  }
  const input = builder.build({
    rows: [0, 1, 2, 3].map((y) => ({ x: 0, y, height: 1, siteWidth: 1, sites: 1 })),
  });
  expect((await runPlugin(count, input)).history[0].metrics.feedthroughs.value).toBe(2);
  const { state, history } = await runPlugin(exchange, input);
  expect(history[0].metrics.feedthroughs.value).toBe(0);
  expect([...state.placement.y].sort()).toEqual([0, 1, 2, 3]);
});

test('halves the feedthroughs of a sample, and overfills no row', async () => {
  const input = sampleDesign({ cells: 200, utilisation: 0.9, start: 'legal' });
  const { state } = await runPlugin(exchange, input);
  expect(feedthroughs(input.design, state)).toBeLessThan(feedthroughs(input.design, input) / 2);
  const lanes = new Lanes(input.design, state.placement);
  lanes.members().forEach((cells, row) => expect(lanes.load(cells)).toBeLessThanOrEqual(lanes.capacity[row]));
});
