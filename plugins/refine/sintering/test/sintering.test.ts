import { hpwl } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin, { options: { moves: 10 } });

test('greedy moves only shorten the wires, and sintering ends shorter still', async () => {
  const input = sampleDesign({ cells: 150, start: 'legal', utilisation: 0.9 });
  const lengths = async (acceptance: number) => {
    const curve = [hpwl(input.design, input.placement)];
    await runPlugin(plugin, input, {
      options: { acceptance, moves: 500 },
      onEvent: (event) => void (event.type === 'progress' && curve.push(event.values!.hpwl)),
    });
    return curve;
  };
  const [greedy, sintered] = [await lengths(0), await lengths(0.01)];
  expect(greedy).toEqual(greedy.toSorted((a, b) => b - a));
  expect(sintered.at(-1)).toBeLessThan(greedy.at(-1)!);
});
