import { fileURLToPath } from 'node:url';
import { NetlistEditor, plainName } from '@cellwright/model';
import lefdef from '@cellwright/plugin-lefdef';
import yal from '@cellwright/plugin-yal';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connections, edited, EDITS, joinedPins } from '../../../../test/support/netlists.js';
import { readWith, saved } from '../../../../test/support/readers.js';
import { defWith, LEFS, section } from '../../../../test/support/silicon.js';
import plugin from '../src/index.js';
import { write } from '../src/write/index.js';

const NETLIST = `module RAM(D); input [0:1] D; endmodule
module top (y, a, \\a[0] , k);
  input [0:1] a; input \\a[0] ; output [2:1] y; output k;
  wire [5:4] w;
  RAM ram (.D(a));
  NAND \\reg (.A(\\a[0] ), .B(1'b1), .Y(w[5]));
  INV i (.A(w[5]), .Y(y[1]));
  assign y[2] = y[1], k = 0;
endmodule`;

const open = (files: Record<string, string>) => readWith([lefdef, plugin], saved({ ...LEFS, ...files }));
const read = await open({ 'top.v': NETLIST });
const written = async (input, options = {}) => {
  const { files } = await runPlugin(write, { ...input, artifacts: read.state.artifacts }, { options });
  return String(files[0].content);
};

testPlugin(write, { designs: [read] });

test('the module has the ports that were read, in their order and with their ranges', async () => {
  expect((await written(read)).replace(/\s+/g, ' ')).toBe(
    `module top ( y, a, \\a[0] , k ); output [2:1] y; input [0:1] a; input \\a[0] ; output k; wire [5:5] w;
     RAM ram (.D({a[0], a[1]})); NAND \\reg (.A(\\a[0] ), .B(1'b1), .Y(w[5])); INV i (.A(w[5]), .Y(y[1]));
     assign y[2] = y[1]; assign k = 1'b0; endmodule `.replace(/\s+/g, ' '),
  );
});

test('any edits are read back', async () => {
  const plain = (design) =>
    joinedPins(design)
      .map((pins) => plainName(pins).split(' ').sort().join(' '))
      .sort();
  const types = ({ cells, ports }) =>
    cells.names
      .map((name, cell) => `${plainName(name)} ${cells.master[cell]} ${ports.get(cell)?.direction}`)
      .sort();
  const holds = fc.asyncProperty(EDITS, async (edits) => {
    const after = edited(read, edits);
    const back = await open({ 'top.v': `${NETLIST.split('\n')[0]}\n${await written(after)}` });
    expect(plain(back.design)).toEqual(plain(after.design));
    expect(types(back.design)).toEqual(types(after.design));
  });
  await fc.assert(holds, { seed: 1, numRuns: 60 });
});

const chip = await open({
  'd.def': defWith(
    1,
    30,
    section('COMPONENTS', ['n INV', 'other INV', 't TAP + FIXED ( 2000 2000 ) N']) +
      section('SPECIALNETS', ['core ( * VDD ) + USE POWER', 'io ( other VDD ) + USE POWER']) +
      section('NETS', ['n ( n Y ) ( other A )']),
  ),
});

test('power pins are on their special nets, or else on the rail of their kind', async () => {
  const text = await written(chip, { powerPins: true });
  expect(text).toContain('inout VSS;\n  inout core;\n  inout io;');
  expect(text).toContain('INV other (.A(n_), .VSS(VSS), .VDD(io));\n  TAP t (.VSS(VSS), .VDD(core));');
  expect(connections((await open({ 'top.v': text })).design)).toEqual({ n_: 'n.Y other.A' });
});

test('the pads of a YAL design are ports', async () => {
  const pads = await readWith([yal], [fileURLToPath(new URL('../../yal/test/chip.yal', import.meta.url))]);
  const text = await written(pads);
  expect(text.match(/^ {2}(in|out)put /gm)).toHaveLength(pads.design.cells.count - 3);
  expect(text.match(/ g\d \(\./g)).toHaveLength(3);
});

test('a net with the name of a cell is renamed, with a warning', async () => {
  const { history } = await runPlugin(write, chip);
  expect(history[0].warnings).toEqual([expect.stringMatching(/adds "_" to 1 of the names, such as "n"/)]);
});

test('a cell without a master is refused before the flow starts, or else when it is written', async () => {
  const editor = new NetlistEditor(read.design, read.placement);
  editor.addCell({ name: 'bare', width: 200, height: 2000 });
  const { design, placement } = editor.commit();
  await expect(written({ design, placement })).rejects.toMatchObject({ code: 'unsupported-design' });
  const context = { design, state: { placement, artifacts: {} }, options: { physicalCells: true } };
  expect(() => write.run(context)).toThrow(/"bare" has no master/);
});
