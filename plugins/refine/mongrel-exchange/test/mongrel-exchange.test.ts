import { checkPlacement, hpwl, NET_LIMITS, netHpwl } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin, { options: { passes: 1 } });

test('shortens the wires, takes no net past its limit, and lengthens none that is past it', async () => {
  const { design, placement } = sampleDesign({ cells: 300, utilisation: 0.85, start: 'legal' });
  const before = design.nets.weight.map((_, net) => netHpwl(design, placement, net));
  const limits = before.map((length, net) => [1.05 * length, 0.5 * length][net % 6] ?? Infinity);
  async function broken(artifacts: Record<string, unknown>) {
    const { state } = await runPlugin(plugin, { design, placement, artifacts });
    expect(checkPlacement(design, state.placement)).toEqual([]);
    expect(hpwl(design, state.placement)).toBeLessThan(hpwl(design, placement));
    return limits.filter((limit, net) => netHpwl(design, state.placement, net) > Math.max(limit, before[net]))
      .length;
  }
  expect(await broken({})).toBeGreaterThan(5);
  expect(await broken({ [NET_LIMITS]: limits })).toBe(0);
});
