import { PARASITICS, PROCESS, ROUTES, totalCapacitance } from '@cellwright/model';
import lefdef from '@cellwright/plugin-lefdef';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import { readWith, saved } from '../../../../test/support/readers.js';
import { placedCircuit, sizedNetlist, timerOf } from '../../../../test/support/repair.js';
import { defWith, LEFS, section } from '../../../../test/support/silicon.js';
import extract from '../src/index.js';

const FIGURES = { resistance: 2, capacitance: 0.1, coupling: 0.05 };
const layers = { m1: FIGURES, m2: FIGURES, v1: { resistance: 7 } };

/** Each net is its ports' places on m1, and its wiring. */
async function routed(nets: Record<string, [string[], string]>, more = '') {
  const entries = Object.entries(nets);
  const ports = entries.flatMap(([net, [places]]) =>
    places.map(
      (at, index) =>
        `${net}${index} + NET ${net} + DIRECTION ${index ? 'OUTPUT' : 'INPUT'} + LAYER m1 ( -50 -50 ) ( 50 50 ) + FIXED ( ${at} ) N`,
    ),
  );
  const wires = entries.map(
    ([net, [places, wiring]]) =>
      `${net} ${places.map((_, index) => `( PIN ${net}${index} )`).join(' ')} ${wiring && `+ ROUTED ${wiring}`}`,
  );
  const def = defWith(6, 100, section('PINS', ports) + more + section('NETS', wires));
  const { design, placement, state } = await readWith([lefdef].flat(), saved({ ...LEFS, 'a.def': def }));
  return { design, placement, artifacts: ROUTES.holding(ROUTES.of(state)) };
}

const straight = (y: number, from = 1000): [string[], string] => [
  [`${from} ${y}`, `11000 ${y}`],
  `m1 ( ${from} ${y} ) ( 11000 * )`,
];

async function extracted(input, options: object = { layers }) {
  const outcome = await runPlugin(extract, input, { options });
  const { nets } = PARASITICS.of(outcome.state);
  const spef = Buffer.from(outcome.files[0].content).toString();
  return {
    nets,
    spef,
    femtofarads: nets.map((tree) => tree && 1000 * totalCapacitance(tree)),
    caveats: outcome.history[0].caveats ?? [],
  };
}

function ohmsFromFirstPin({ parent, resistance }, node: number) {
  return node === 0 ? 0 : 1000 * resistance[node] + ohmsFromFirstPin({ parent, resistance }, parent[node]);
}

testPlugin(extract, { designs: [await routed({ a: straight(1000), b: straight(1180) })] });

it('gives a lone wire its length times the figures', async () => {
  const { nets, femtofarads, caveats } = await extracted(await routed({ a: straight(1000) }));
  expect(ohmsFromFirstPin(nets[0], 1)).toBeCloseTo(20);
  expect(femtofarads[0]).toBeCloseTo(1);
  expect(caveats).toEqual([]);
});

it('finds a branch in the middle of a wire, counts vias, and counts doubled metal once', async () => {
  const wiring =
    'm1 ( 1000 1000 ) ( 11000 * ) NEW m1 ( 1000 1000 ) ( 9000 * ) NEW m1 ( 5000 1000 ) v12 ( * 4000 ) v12';
  const { nets, femtofarads } = await extracted(
    await routed({ a: [['1000 1000', '11000 1000', '5000 4000'], wiring] }),
  );
  expect(ohmsFromFirstPin(nets[0], 1)).toBeCloseTo(20);
  expect(ohmsFromFirstPin(nets[0], 2)).toBeCloseTo(8 + 7 + 6 + 7);
  expect(femtofarads[0]).toBeCloseTo(1.3 + 4 * 0.01);
});

it('couples neighbours over the length that they share, unless a wire lies between', async () => {
  const { nets, spef } = await extracted(
    await routed({ a: straight(1000), b: straight(1180, 7000), c: straight(1360) }),
  );
  const between = (net: number, other: number) =>
    1000 * nets[net].couplings.reduce((sum, own) => sum + (own.otherNet === other ? own.capacitance : 0), 0);
  expect([between(0, 1), between(1, 0), between(1, 2)]).toEqual(
    [0.2, 0.2, 0.2].map((value) => expect.closeTo(value)),
  );
  // Over 6 microns, at a gap of 0.26 where the least is 0.08.
  expect(between(0, 2)).toBeCloseTo((6 * 0.05 * 0.08) / 0.26);
  expect(spef).toMatch(/^\d+ a:\d+ b:\d+ 0\.\d+$/m);
});

it('grounds the coupling to a supply', async () => {
  const rail = section('SPECIALNETS', ['VSS + USE GROUND + ROUTED m1 400 ( 0 1330 ) ( 12000 * )']);
  const { nets, femtofarads } = await extracted(await routed({ a: straight(1000) }, rail));
  expect(nets[0].couplings).toEqual([]);
  expect(femtofarads[0]).toBeCloseTo(1 + 0.5 - 0.375);
});

it("takes a process's figures, below the options", async () => {
  const input = await routed({ a: straight(1000) });
  const artifacts = { ...input.artifacts, ...PROCESS.holding({ name: 'p', wires: { layers } }) };
  const { nets, femtofarads } = await extracted(
    { ...input, artifacts },
    { layers: { m1: { capacitance: 0.3 } } },
  );
  expect([ohmsFromFirstPin(nets[0], 1), femtofarads[0]]).toEqual([expect.closeTo(20), expect.closeTo(3)]);
});

it('says when figures are guessed and when a net has no wire', async () => {
  const { caveats, spef } = await extracted(
    await routed({ a: straight(1000), b: [straight(3000)[0], ''] }),
    {},
  );
  expect(caveats).toEqual([
    expect.stringMatching(/m1 is worked out from the LEF/),
    expect.stringMatching(/\(1, such as b\)/),
  ]);
  expect(spef.match(/\*D_NET \w+/g)).toEqual(['*D_NET a']);
});

it('refuses figures for a layer that does not exist', async () => {
  const work = extracted(await routed({ a: straight(1000) }), { layers: { m9: FIGURES } });
  await expect(work).rejects.toMatchObject({ code: 'unknown-layer' });
});

it('shares its figures with the estimates of the timer', async () => {
  const input = await placedCircuit(sizedNetlist('a', 'y', ['INV_1 g y a']), '');
  const artifacts = { ...input.artifacts, ...PROCESS.holding({ name: 'p', wires: { layers } }) };
  const { signal } = (await timerOf({ ...input, artifacts })).figures;
  expect([1000 * signal.resistance, 1000 * signal.capacitance]).toEqual([2, expect.closeTo(0.1225, 6)]);
});
