import fc from 'fast-check';
import { expect, it } from 'vitest';
import { randomGates, readSized, sizedNetlist, times } from '../../../test/support/repair.js';
import { proveSameLogic, TIMING_LIBRARY } from '../src/index.js';

async function prove(before: string[], after: string[], inputs = 'a b c ck', outputs = 'y') {
  const [input, result] = await Promise.all(
    [before, after].map((gates) => readSized(sizedNetlist(inputs, outputs, gates))),
  );
  const library = input.state.artifacts[TIMING_LIBRARY];
  const { violations } = proveSameLogic(input.design, result.design, library);
  return {
    faults: violations.flatMap(({ examples }) => examples),
    blind: proveSameLogic(input.design, result.design),
  };
}

const BASE = ['AOI_1 g n a b c', 'DFF_1 r q n ck', 'NAND_1 h y q n'];
const [G, R, H] = BASE;

it.each([
  ['other sizes', ['AOI_2 g n a b c', 'DFF_2 r q n ck', H]],
  ['equivalent pins exchanged', ['AOI_1 g n b a c', R, 'NAND_1 h y n q']],
  ['buffers in data and clock', [G, 'BUF_1 x m n', 'BUF_2 z k ck', 'DFF_1 r q m k', H]],
  ['a pair of inverters', [G, 'INV_1 x m n', 'INV_4 z k m', 'DFF_1 r q k ck', H]],
  ['a cloned gate', [G, 'AOI_1 twin m a b c', 'DFF_1 r q m ck', H]],
])('accepts %s', async (_, after) => expect((await prove(BASE, after)).faults).toEqual([]));

it.each([
  ['unlike pins exchanged', ['AOI_1 g n a c b', R, H], ['r/D differs since g', 'y differs since g']],
  ['one inverter', [G, 'INV_1 x m n', 'DFF_1 r q m ck', H], ['r/D differs']],
  ['an inverted clock', [G, 'INV_1 x k ck', 'DFF_1 r q n k', H], ['r/CK differs']],
  ['another kind of register', [G, 'DFFN_1 r q n ck', H], ['cell r is of another type']],
  ['another gate', [G, R, 'AND_1 h y q n'], ['y differs']],
  ['a lost register', [G, 'NAND_1 h y n n'], ['cell r is gone', 'y differs']],
  ['a second driver', [...BASE, 'BUF_1 x y a'], ['y differs']],
  ['a new register', [...BASE, 'DFF_1 s m a ck'], ['cell s is new']],
])('refuses %s, and names the place', async (_, after, faults) =>
  expect((await prove(BASE, after)).faults).toEqual(faults),
);

it('takes a tie cell for the constant that it drives, and for no other', async () => {
  const tied = (master: string) => prove(["XOR_1 g y a 1'b1"], [`${master} t n`, 'XOR_1 g y a n']);
  expect((await tied('TIE1_1')).faults).toEqual([]);
  expect((await tied('TIE0_1')).faults).toEqual(['y differs']);
});

it('sees through a buffer in a loop, and finds a change in one', async () => {
  const latch = ['NAND_1 g y a n', 'NAND_1 h n b y'];
  expect((await prove(latch, ['BUF_1 x m n', 'NAND_2 g y m a', latch[1]])).faults).toEqual([]);
  expect((await prove(latch, [latch[0], 'NAND_1 h n c y'])).faults).toHaveLength(1);
});

it('does not pass an edit that it cannot judge for want of a library', async () => {
  const { blind } = await prove(BASE, ['AOI_2 g n a b c', 'DFF_2 r q n ck', H]);
  expect(blind.measures).toBeUndefined();
  expect(blind.caveats[0]).toMatch(/NOT checked/);
});

it('follows a chain that is deeper than the stack', async () => {
  const chain = [
    'BUF_1 first n0 a',
    ...times(8000, (at) => `INV_1 g${at} n${at + 1} n${at}`),
    'BUF_1 last y n8000',
  ];
  expect((await prove(chain, ['BUF_1 only y a'])).faults).toEqual([]);
});

const GATES = {
  INV: (a) => 1 - a,
  BUF: (a) => a,
  NAND: (a, b) => 1 - (a & b),
  AND: (a, b) => a & b,
  XOR: (a, b) => a ^ b,
  AOI: (a, b, c) => 1 - ((a & b) | c),
};

/** What the outputs and the registers get, for every value of the inputs and of two registers. */
function simulate(gates: string[]) {
  return times(64, (row) => {
    const nets = new Map(['i0', 'i1', 'i2', 'i3', 'q0', 'q1'].map((name, bit) => [name, (row >> bit) & 1]));
    return gates.map((line) => {
      const [master, , output, ...inputs] = line.split(' ');
      if (master === 'DFF_1') return nets.get(inputs[0]);
      nets.set(output, GATES[master.split('_')[0]](...inputs.map((name) => nets.get(name))));
      return output.startsWith('o') ? nets.get(output) : 0;
    });
  }).join();
}

it('passes no random rewiring that a full simulation tells apart', async () => {
  const verdicts = new Set();
  const property = fc.asyncProperty(
    fc.nat(),
    fc.nat(11),
    fc.nat(2),
    fc.nat(3),
    async (seed, gate, pin, input) => {
      const before = randomGates(seed, 12, 2);
      const after = before.with(
        gate,
        before[gate]
          .split(' ')
          .with(3 + pin, `i${input}`)
          .join(' '),
      );
      const passed = (await prove(before, after, 'ck i0 i1 i2 i3', 'o0 o1 o2 o3')).faults.length === 0;
      if (passed) expect(simulate(after)).toBe(simulate(before));
      verdicts.add(passed);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
  expect(verdicts.size).toBe(2);
});
