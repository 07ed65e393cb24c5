import sta from '@cellwright/plugin-sta';
import { runPlugin, testPlugin, toyConstraints, toyTimer } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import { netlist, RANDOM_SDC, randomNetlist, editedDesign } from '../../../../test/support/timing.js';
import report, { morePlugins } from '../src/index.js';

const services = [sta];
/** What the engine assumes where the LEF gives no figures. */
const WIRE = { resistance: 0.001, capacitance: 0.00015 };
const FIGURES = { signal: WIRE, clock: WIRE };
async function inputOf(source: string, constraints: string) {
  const { design, placement, artifacts, open } = await editedDesign(source, constraints);
  return { input: { design, placement, artifacts }, timer: open({ figures: FIGURES }) };
}
async function reportOn(input, options = {}) {
  const result = await runPlugin(report, input, { services, options });
  const text = (name: string) =>
    Buffer.from(result.files.find((file) => file.name === name).content).toString();
  return { ...result, ...result.history.at(-1), text };
}
const { input, timer } = await inputOf(randomNetlist(1, 40), RANDOM_SDC);

testPlugin(report, { designs: [input], services });
testPlugin(morePlugins[0], { designs: [input], services });

it("gives the report's metrics as a check, which writes nothing", async () => {
  const { files, history } = await runPlugin(morePlugins[0], input, { services });
  expect(files).toEqual([]);
  expect(history[0].metrics).toEqual((await reportOn(input)).metrics);
});

it('reports the summary, and lists every endpoint worst first', async () => {
  const { metrics, text } = await reportOn(input, { paths: 3 });
  const { wns, tns, violating } = timer.summary('setup');
  expect(['wns', 'tns', 'violating', 'endpoints'].map((name) => metrics[`timing.${name}`].value)).toEqual([
    wns,
    tns,
    violating,
    timer.endpoints('setup').length,
  ]);
  const slacks = text('slacks.csv')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[1]));
  const expected = timer
    .endpoints('setup')
    .map(({ slack }) => slack)
    .sort((a, b) => a - b);
  expect(slacks).toEqual(expected.map((slack) => expect.closeTo(slack, 5)));
  expect(text('paths.txt').match(/^Path/gm)).toHaveLength(3);
});

it('draws the critical path and the slack of the cells', async () => {
  const { figures } = await reportOn(input);
  const [overlay, map, histogram] = figures;
  const [worst] = timer.worstPaths('setup', 1);
  expect(overlay.layers.at(-1).lines).toHaveLength(4 * (worst.pins.length - 1));
  expect(Math.min(...map.values.filter((value) => !Number.isNaN(value)))).toBeCloseTo(worst.slack, 5);
  expect(histogram.samples).toHaveLength(timer.endpoints('setup').length);
});

it('writes each net as a tree that holds all its capacitance', async () => {
  const nets = (await reportOn(input)).text('placement.spef').split('*D_NET ').slice(1);
  expect(nets.length).toBeGreaterThan(20);
  for (const net of nets) {
    const [head, pins, grounded, resistors] = net.split(/\*(?:CONN|CAP|RES|END)/).map((part) =>
      part
        .trim()
        .split('\n')
        .map((line) => line.split(' ')),
    );
    expect(grounded.reduce((sum, words) => sum + Number(words[2]), 0) / Number(head[0][1])).toBeCloseTo(1, 4);
    expect(resistors).toHaveLength(grounded.length - 1);
    const nodes = new Set(resistors.flatMap((words) => words.slice(1, 3)));
    expect(nodes).toEqual(new Set(grounded.map((words) => words[1])));
    expect(pins.filter((words) => !nodes.has(words[1]))).toEqual([]);
  }
});

it('keeps odd names as text', async () => {
  const source = netlist('ck a', 'y', ['DFF r1 \\n.1\t a ck', 'DFF \\=r,2\t y \\n.1\t ck']);
  const { text } = await reportOn((await inputOf(source, 'create_clock -period 1 ck')).input);
  expect(text('slacks.csv')).toContain(`\n"'=r,2/D",`);
  expect(text('placement.spef')).toMatch(/\*D_NET n\\\.1 [^]*\*I \\=r\\,2:D I/);
});

it('writes no wires, and draws none, when told that there are none', async () => {
  const { files, figures, metrics } = await reportOn(input, { wires: false });
  expect(files.map(({ name }) => name)).toEqual([
    'slacks.csv',
    'paths.txt',
    'hold-slacks.csv',
    'hold-paths.txt',
    'limits.csv',
  ]);
  expect(figures.map(({ kind }) => kind)).toEqual(['histogram', 'table', 'table', 'histogram', 'table']);
  expect(metrics['timing.wns'].value).toBeGreaterThan(timer.summary('setup').wns);
});

it('says loudly that nothing is constrained, and claims no slack', async () => {
  const { warnings, metrics } = await reportOn((await inputOf(randomNetlist(1, 10), 'set_load 1 o0')).input);
  expect(warnings.at(-1)).toMatch(/^NOTHING IS CONSTRAINED.*no clock/);
  expect(Object.keys(metrics).filter((name) => !/limits/i.test(name))).toEqual(['timing.endpoints']);
});

it('reports hold and the pins over a limit', async () => {
  const { metrics, text } = await reportOn(input);
  const limits = timer.limitViolations();
  expect(limits.length).toBeGreaterThan(0);
  expect(metrics['timing.hold'].value).toBe(timer.summary('hold').wns);
  expect(metrics['timing.slewLimits'].value + metrics['timing.capacitanceLimits'].value).toBe(limits.length);
  expect(text('limits.csv').trim().split('\n')).toHaveLength(1 + limits.length);
  const [, slack, arrival, required] = text('hold-slacks.csv').split('\n')[1].split(',').map(Number);
  expect(arrival - required).toBeCloseTo(slack, 5);
});

it('gives a skew only for propagated clocks', async () => {
  expect((await reportOn(input)).metrics['timing.skew']).toBeUndefined();
  expect((await reportOn(input, { clocks: 'propagated' })).metrics['timing.skew'].value).toBeGreaterThan(0);
});

it('says what was not checked by an engine that only follows moves', async () => {
  const { design, placement } = input;
  const { history } = await runPlugin(
    report,
    { design, placement },
    { services: [toyTimer], before: [toyConstraints] },
  );
  const { metrics, caveats } = history.at(-1);
  expect([metrics['timing.wns'].value < 0, metrics['timing.hold']]).toEqual([true, undefined]);
  expect(caveats).toEqual([expect.stringMatching(/Hold and limits were not checked/)]);
});
