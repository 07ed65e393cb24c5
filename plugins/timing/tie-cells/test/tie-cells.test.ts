import { netDegree } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import {
  placedCircuit,
  repaired,
  SIZED_LIB,
  sizedNetlist,
  times,
  WITH_TIMER,
} from '../../../../test/support/repair.js';
import tieCells from '../src/index.js';

const loads = (net: string, count: number) => times(count, (at) => `NAND_1 g${at} n${at} a ${net}`);
const literals = sizedNetlist('a', 'y', [...loads("1'b1", 20), "XOR_1 x y a 1'b0"]);
const input = await placedCircuit(literals, '');

testPlugin(tieCells, { ...WITH_TIMER, designs: [input] });

it('gives each constant tie cells of its value, with few loads each', async () => {
  const { design, masters, added } = await repaired(tieCells, input, { maxFanout: 5, reach: 1000 });
  expect(
    added('tie')
      .map((name) => masters.get(name))
      .sort(),
  ).toEqual(['TIE0_1', ...times(4, () => 'TIE1_1')]);
  const degrees = design.nets.names.flatMap((name, net) =>
    name.startsWith('tie_') ? netDegree(design, net) : [],
  );
  expect(degrees.sort()).toEqual([2, 6, 6, 6, 6]);
  expect(design.nets.names.filter((name) => /^(zero|one)_/.test(name))).toEqual([]);
});

it('splits the loads of a tie cell that the netlist has, and then has nothing left to do', async () => {
  const given = await placedCircuit(sizedNetlist('a', '', ['TIE1_1 t high', ...loads('high', 12)]), '');
  const once = await repaired(tieCells, given, { maxFanout: 4, reach: 1000 });
  expect(once.added('tie')).toHaveLength(2);
  expect((await repaired(tieCells, once, { maxFanout: 4, reach: 1000 })).added('tie')).toHaveLength(2);
});

it('drives outputs that are assigned a constant, each on a net of its name', async () => {
  const source =
    "module top (a, y, z, w);\ninput a;\noutput y, z, w;\nassign y = 1'b0;\nassign z = 1'b0;\nNAND_1 g (.A(a), .B(1'b0), .Y(w));\nendmodule\n";
  const { design, timer } = await repaired(tieCells, await placedCircuit(source, ''));
  for (const name of ['y', 'z']) {
    const net = design.nets.names.indexOf(name);
    expect([netDegree(design, net), timer.constant(design.nets.pinStart[net])]).toEqual([2, false]);
  }
});

it('says when there is no tie cell, or the one named is none', async () => {
  const lacking = await placedCircuit(literals, '', 60, {
    'cells.lib': SIZED_LIB.replace('TIE0_1', 'OTHER'),
  });
  await expect(repaired(tieCells, lacking)).rejects.toMatchObject({ code: 'no-tie-cell' });
  await expect(repaired(tieCells, input, { high: 'TIE0_1' })).rejects.toMatchObject({
    code: 'unknown-master',
  });
});
