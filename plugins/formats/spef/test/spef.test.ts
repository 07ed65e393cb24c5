import { PARASITICS, totalCapacitance } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import { formatSpef } from '@cellwright/text';
import { expect, it } from 'vitest';
import { expectMutantsHandled, readWith, RESPELLINGS, saved } from '../../../../test/support/readers.js';
import { LIB, netlist, TIMING_READERS } from '../../../../test/support/timing.js';
import spef from '../src/index.js';

const [, liberty, verilog] = TIMING_READERS;
const READERS = [liberty, verilog, spef];
const INPUTS = { 'cells.lib': LIB, 'top.v': netlist('a', 'y', ['INV \\u/g[0]\t n a', 'INV h y n']) };
const SAMPLE = `*SPEF "IEEE 1481-1999"
*DESIGN_FLOW "PIN_CAP NONE"
*DIVIDER /
*DELIMITER :
*BUS_DELIMITER [ ]
*C_UNIT 1 FF
*R_UNIT 1 OHM
*NAME_MAP
*1 other_name
*2 u\\/g\\[0\\]
*PORTS
a I
*D_NET *1 7 // a comment
*CONN
*I *2:Y O *C 0 0 *D INV
*I h:A I
*CAP
1 *1:5 4
2 h:A 1
3 y *1:5 2
*RES
1 *2:Y *1:5 100
2 h:A *1:5 50
*END
*D_NET y 3
*CONN
*P y O
*I h:Y O
*CAP
1 y 1
*RES
1 y h:Y 10
*END
`;

async function read(text: string | Uint8Array) {
  const { design, state, warnings } = await readWith(READERS, saved({ ...INPUTS, 'top.spef': text }));
  const { nets } = PARASITICS.of(state);
  return { design, nets, warnings, tree: (name: string) => nets[design.nets.names.indexOf(name)] };
}

testPlugin(spef, { files: saved({ ...INPUTS, 'top.spef': SAMPLE }), before: [liberty, verilog] });

it('finds nets by their pins, and gives a coupling to both', async () => {
  const { tree, warnings, design } = await read(SAMPLE);
  expect([warnings, tree('a')]).toEqual([[], undefined]);
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 9));
  expect(tree('n')).toMatchObject({
    parent: [-1, 2, 0],
    resistance: near([0, 0.05, 0.1]),
    capacitance: near([0, 0.001, 0.004]),
    couplings: [{ node: 2, otherNet: design.nets.names.indexOf('y') }],
  });
  expect(['n', 'y'].map((name) => totalCapacitance(tree(name)))).toEqual(near([0.007, 0.003]));
});

it('reads back what is written', async () => {
  const { design, nets } = await read(SAMPLE);
  expect((await read(formatSpef(design, 'test', (net) => nets[net]))).nets).toEqual(nets);
});

it.each([
  ['2 h:A *1:5 50', '2 h:A *1:5 50\n3 h:A *2:Y 900', /loops of resistors/],
  ['2 h:A *1:5 50\n', '', /in pieces/],
  ['*I h:A I', '*I gone:A I', /other pins/],
  ['2 h:A 1', '2 h:A 0.5:1:2', /typical/],
  ['PIN_CAP NONE', 'PIN_CAP INPUT_OUTPUT', /adds again/],
])('says what it made of an odd file, case %#', async (good, odd, warning) => {
  const { warnings, tree } = await read(SAMPLE.replace(good, odd));
  expect(warnings).toEqual([expect.stringMatching(warning)]);
  expect(totalCapacitance(tree('n'))).toBeCloseTo(0.007, 9);
});

it.each([
  ['bad-unit', '1 FF', '1 LITRE'],
  ['bad-number', '*1:5 100', '*1:5 -100'],
  ['bad-syntax', '*I *2:Y', '*I *9:Y'],
  ['cut-off-file', /\*END\n$/, ''],
  ['repeated-parasitics', /$/, '*D_NET y 1\n*END\n'],
  ['foreign-parasitics', /\*D_NET[^]*/, ''],
])('refuses with %s', async (code, good, bad) => {
  await expect(read(SAMPLE.replace(good, bad))).rejects.toMatchObject({ code });
});

it('reads the same however the text is stored', async () => {
  const { nets } = await read(SAMPLE);
  for (const respell of Object.values(RESPELLINGS)) expect((await read(respell(SAMPLE))).nets).toEqual(nets);
});

it('reads a damaged file or says where it is damaged', () =>
  expectMutantsHandled({ ...INPUTS, 'top.spef': SAMPLE }, 'top.spef', 40, (paths) =>
    readWith(READERS, paths),
  ));
