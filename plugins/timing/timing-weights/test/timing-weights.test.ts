import { netHpwl } from '@cellwright/model';
import sta from '@cellwright/plugin-sta';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import { netlist, timedDesign } from '../../../../test/support/timing.js';
import plugins from '../src/index.js';

const [weights, restore] = plugins;
const services = [sta];
const SOURCE = netlist('ck a b', 'y z', ['BUF g1 n1 a', 'BUF g2 n2 n1', 'BUF g3 y n2', 'BUF quick z b']);
const constraints = (late: string) =>
  `create_clock -name c -period 9 ck\nset_input_delay 0 -clock c {a b}\nset_output_delay 0 -clock c {y z}\nset_input_delay 9 -clock c ${late}`;
async function inputOf(sdc: string) {
  const { design, placement, artifacts } = await timedDesign(SOURCE, sdc);
  return { design, placement, artifacts };
}
const input = await inputOf(constraints('a'));
const weightOf = (design, name: string) => design.nets.weight[design.nets.names.indexOf(name)];

testPlugin(weights, { designs: [input], services });
testPlugin(restore, { designs: [input], services, before: [weights] });

it('spends its effort on the failing path alone', async () => {
  const { design } = await runPlugin(weights, input, { services, options: { effort: 0.5 } });
  for (const name of ['a', 'n1', 'n2', 'y']) expect(weightOf(design, name)).toBeGreaterThan(1.05);
  for (const name of ['b', 'z', 'ck']) expect(weightOf(design, name)).toBeCloseTo(1, 6);
  const length = (weight) =>
    weight.reduce((sum, own, net) => sum + own * netHpwl(design, input.placement, net), 0);
  expect(length(design.nets.weight) / length(input.design.nets.weight)).toBeCloseTo(1.5, 6);
});

it('keeps to its limit', async () => {
  const { design } = await runPlugin(weights, input, { services, options: { effort: 100, limit: 3 } });
  expect(Math.max(...design.nets.weight)).toBe(3);
});

it('averages its rounds, and gives the weights back afterwards', async () => {
  const first = await runPlugin(weights, input, { services });
  const artifacts = { ...first.state.artifacts, ...(await inputOf(constraints('b'))).artifacts };
  const second = await runPlugin(
    weights,
    { ...input, design: first.design, artifacts },
    { services, options: { share: 0 } },
  );
  expect(weightOf(second.design, 'n1') - 1).toBeCloseTo((weightOf(first.design, 'n1') - 1) / 2, 6);
  expect(weightOf(second.design, 'z')).toBeGreaterThan(1.1);
  const last = await runPlugin(restore, {
    ...input,
    design: second.design,
    artifacts: second.state.artifacts,
  });
  expect(last.design).toEqual(input.design);
});

it('changes nothing when nothing is constrained', async () => {
  const loose = await inputOf('set_load 1 y');
  expect((await runPlugin(weights, loose, { services })).design).toEqual(loose.design);
});
