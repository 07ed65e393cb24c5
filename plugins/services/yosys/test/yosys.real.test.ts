import { run } from 'cellwright';
import { expect, test } from 'vitest';
import { shared, tempFolder } from '../../../../test/support/folders.js';
import { program } from '../../../../test/support/programs.js';

const RTL = `module top (input ck, rn, en, input [3:0] a, output reg [7:0] sum, output reg held);
  always @(posedge ck or negedge rn) if (!rn) sum <= 8'h10; else if (en) sum <= sum + a * 3;
  always @* if (!en) held = a[0];
endmodule\n`;

test.each([
  ['sky130hd', ['sky130hd.tlef', 'sky130_fd_sc_hd_merged.lef', 'sky130hd_tt.lib.gz']],
  ['nangate45', ['Nangate45.lef', 'nangate45_typ.lib']],
])("on %s, the netlist behaves like the RTL by the system's Yosys", async (process, names) => {
  const cwd = tempFolder({ 'top.v': RTL });
  const files = names.map((name) => shared('benchmarks', 'pdk', process, name));
  const config = { extends: 'fast', finish: ['verilog/write'] };
  expect((await run({ files: ['top.v', ...files], cwd, config, out: 'out', threads: 1 })).legal).toBe(true);
  const script = [
    'read_verilog top.v; rename top gold',
    `read_liberty -ignore_miss_func ${files.at(-1)}; read_verilog out/netlist.v`,
    'proc; miter -equiv -flatten gold top miter; hierarchy -top miter; flatten; async2sync',
    'sat -verify -seq 5 -set-init-zero -set-at 1 in_rn 0 -set-at 1 in_en 0 -prove trigger 0 miter',
  ];
  expect(await program(cwd, ['yosys', '-p', script.join('; ')])).toContain('SUCCESS');
});
