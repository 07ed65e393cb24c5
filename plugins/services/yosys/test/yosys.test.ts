import { join } from 'node:path';
import { logicValue, TIMING_LIBRARY } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import { run } from 'cellwright';
import { expect, test } from 'vitest';
import { tempFolder } from '../../../../test/support/folders.js';
import { LIB, TIMING_LEFS } from '../../../../test/support/timing.js';
import plugin from '../src/index.js';

testPlugin(plugin);

function read(sources: Record<string, string>, more = {}, library: object = { 'cells.lib': LIB }) {
  const cwd = tempFolder({ ...TIMING_LEFS, ...library, ...sources });
  const files = Object.keys({ ...TIMING_LEFS, ...library, ...sources }).filter(
    (name) => !name.endsWith('.vh'),
  );
  return { cwd, result: run({ files, cwd, config: { setup: [], flow: [], finish: [] }, ...more }) };
}

/** The values of all nets, from those of the input ports and of the registers' outputs. */
function simulate({ design: { cells, nets, pins, library }, state }, values: Map<number, boolean>) {
  const timing = state.artifacts[TIMING_LIBRARY].cells;
  for (let pass = 0; pass < nets.count; pass++) {
    cells.names.forEach((_, cell) => {
      const master = library.masters[cells.master[cell]];
      const own = [...cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1])];
      const on = master ? own.map((pin) => [master.pins[pins.masterPin[pin]].name, pins.net[pin]]) : [];
      const known = new Map(
        on.filter(([, net]) => values.has(net)).map(([name, net]) => [name, values.get(net)]),
      );
      for (const [name, net] of on) {
        const logic = timing.get(master.name).pins.get(name).function;
        const value = logic === undefined ? undefined : logicValue(logic, known);
        if (value !== undefined) values.set(net, value);
      }
    });
  }
  return values;
}

test('maps RTL from several files to cells that compute the same', async () => {
  const { cwd, result } = read({
    'width.vh': '`define WIDTH 2\n',
    'add er.sv':
      'module adder #(parameter N = 1) (input [N-1:0] a, b, output logic [N:0] s);\nalways_comb s = a + b;\nendmodule\n',
    'top.v': `\`include "width.vh"
      module top (input ck, input [\`WIDTH-1:0] a, b, output [\`WIDTH:0] s, output reg last = 1);
        adder #(\`WIDTH) add (a, b, s);
        always @(posedge ck) last <= s[0];
      endmodule\n`,
  });
  const outcome = await result;
  const { cells, pins } = outcome.design;
  expect(outcome.sources).toContain(join(cwd, 'width.vh'));
  expect(cells.names).toContain('last_reg');
  expect(outcome.metrics.caveats).toEqual([expect.stringContaining('initial values')]);
  const netOf = (port: string) => pins.net[cells.pins[cells.pinStart[cells.names.indexOf(port)]]];
  for (let inputs = 0; inputs < 16; inputs++) {
    const given = ['a[0]', 'a[1]', 'b[0]', 'b[1]'].map((port, bit) => [
      netOf(port),
      Boolean((inputs >> bit) & 1),
    ]);
    const values = simulate(outcome, new Map(given));
    expect([0, 1, 2].reduce((sum, bit) => sum + (Number(values.get(netOf(`s[${bit}]`))) << bit), 0)).toBe(
      (inputs & 3) + (inputs >> 2),
    );
  }
});

test('RTL may instantiate a macro that has only a LEF, with its buses', async () => {
  const pin = (name: string, direction: string) => `PIN ${name} DIRECTION ${direction} ; END ${name}\n`;
  const pins = pin('d[0]', 'INPUT') + pin('d[1]', 'INPUT') + pin('q', 'OUTPUT');
  const { design } = await read({
    'ram.lef': `MACRO ram CLASS BLOCK ; SIZE 20 BY 20 ;\n${pins}END ram\n`,
    'top.v': `module top (input ck, a, b, output reg y);
      wire q; ram memory (.d({a, b}), .q(q)); always @(posedge ck) y <= q;
    endmodule\n`,
  }).result;
  const { cells, nets, pins: all, library } = design;
  const cell = cells.names.indexOf('memory');
  const wired = [...cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1])].map((at) => [
    library.masters[cells.master[cell]].pins[all.masterPin[at]].name,
    nets.names[all.net[at]],
  ]);
  expect(Object.fromEntries(wired)).toEqual({ 'd[1]': 'a', 'd[0]': 'b', q: 'q' });
});

const rtl = (body: string) => ({
  'top.v': `module top (input a, output reg y);\nalways @* y = a;\n${body}\nendmodule\n`,
});

test.each([
  ['wire = ;', /syntax error/],
  ['nonesuch u (a);', /nonesuch.*not part of the design/],
])("reports Yosys's error for %s at the user's line", async (body, message) => {
  const { cwd, result } = read(rtl(body));
  await expect(result).rejects.toMatchObject({
    code: 'synthesis-failed',
    file: join(cwd, 'top.v'),
    line: 3,
    message: expect.stringMatching(message),
  });
});

test('says what is missing, at the first line of RTL', async () => {
  await expect(read(rtl(''), {}, {}).result).rejects.toMatchObject({
    code: 'not-structural',
    line: 2,
    remedy: expect.stringContaining('Liberty'),
  });
});
