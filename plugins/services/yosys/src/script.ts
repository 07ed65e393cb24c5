import { CellwrightError } from '@cellwright/kernel';
import type { TimingLibrary } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { SourceTree } from './sources.js';

export const NETLIST = 'netlist.v';
export const STARTING_VALUES = 'starting-values.txt';

interface Recipe {
  readonly sources: SourceTree;
  readonly top?: string;
  readonly defines: readonly string[];
  readonly systemVerilog: boolean;
  readonly hasLatch: boolean;
}

export function script({ sources, top, defines, systemVerilog, hasLatch }: Recipe): string {
  if (top !== undefined && !/^[\w$]+$/.test(top)) {
    const message = `There is no module ${quote(top)}.`;
    throw new CellwrightError({
      code: 'no-top-module',
      message,
      remedy: 'Name it with --set verilog.top=NAME.',
    });
  }
  const flags = [...(systemVerilog ? ['-sv'] : []), ...defines.map((macro) => `-D${macro}`)];
  return [
    `read_verilog ${flags.join(' ')} ${sources.named.join(' ')}`,
    // The top is chosen before the library's cells could be taken for it.
    `hierarchy ${top === undefined ? '-auto-top' : `-top ${top}`}`,
    'read_liberty -lib -overwrite -ignore_miss_func all.lib',
    'read_verilog -lib -nooverwrite blocks.v',
    'hierarchy -check',
    'proc',
    // Left in, initial values would let Yosys remove logic that silicon needs.
    `tee -q -o ${STARTING_VALUES} select -list a:init`,
    'setattr -unset init',
    'tribuf',
    'synth -flatten',
    'rename -wire -suffix _reg t:$_*FF* t:$_DLATCH*',
    ...(hasLatch ? ['dfflegalize -cell $_DLATCH_P_ x t:$_DLATCH*', 'techmap -map latches.v'] : []),
    'dfflibmap -liberty usable.lib',
    'abc -liberty usable.lib',
    'setundef -zero -undriven',
    'splitnets',
    'opt_clean -purge',
    `write_verilog -noattr -noexpr -nohex -nodec ${NETLIST}`,
    '',
  ].join('\n');
}

/** `dfflibmap` leaves latches alone. This maps them to the smallest plain one, or is empty if there is none. */
export function latchMap({ cells }: TimingLibrary, usable: (cell: string) => boolean): string {
  for (const [name, { state, pins }] of [...cells].sort(([, a], [, b]) => a.area - b.area)) {
    if (state?.group !== 'latch' || !usable(name)) continue;
    const { data_in: data, enable, ...more } = state.rules;
    const output = [...pins].find(([, pin]) => pin.function === state.variables[0] && !pin.floatsWhen)?.[0];
    if (!output || !pins.has(data) || !pins.has(enable) || Object.keys(more).length > 0) continue;
    const instance = `\\${name} _TECHMAP_REPLACE_ (.${data}(D), .${enable}(E), .${output}(Q));`;
    return `module \\$_DLATCH_P_ (input E, input D, output Q);\n${instance}\nendmodule\n`;
  }
  return '';
}
