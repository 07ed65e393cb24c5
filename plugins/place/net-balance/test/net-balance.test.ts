import models from '@cellwright/plugin-wirelength';
import { meshDesign, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugins from '../src/index.js';

const [inRows, onALine] = plugins;
const using = (name: string) => models.filter(({ id }) => id === `wirelength/${name}`);

testPlugin(inRows, { services: using('hpwl'), options: { passes: 2 }, idle: { passes: 0 } });
testPlugin(onALine, { options: { passes: 5 } });

test('on a line, it untangles most of a shuffled chain', async () => {
  const lengthAfter = async (passes: number) =>
    (await runPlugin(onALine, meshDesign(100, 1), { options: { passes } })).history[0].metrics.line.value;
  expect(await lengthAfter(100)).toBeLessThan((await lengthAfter(0)) / 5);
});

test('in rows, it shortens the wires by the model that is configured, and overfills no row', async () => {
  const mesh = meshDesign(12, 12);
  mesh.placement.x.forEach((_, cell) => {
    mesh.placement.x[cell] = cell % 12;
    mesh.placement.y[cell] = Math.floor(cell / 12);
  });
  const run = (name: string, passes: number) =>
    runPlugin(inRows, mesh, { services: using(name), options: { passes } });
  const [start, byHpwl, byTrunk] = [await run('hpwl', 0), await run('hpwl', 20), await run('trunk', 20)];
  expect([byHpwl.legal, byTrunk.legal]).toEqual([true, true]);
  expect(byHpwl.history[0].metrics.length.value).toBe(byHpwl.history[0].hpwl);
  expect(byHpwl.history[0].hpwl).toBeLessThan(start.history[0].hpwl / 2);
  expect(byTrunk.history[0].metrics.length.value).toBeLessThan(byTrunk.history[0].hpwl / 2);
});
