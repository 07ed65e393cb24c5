import cellLayouts from '@cellwright/plugin-cell-layouts';
import core from '@cellwright/plugin-core';
import lefdef from '@cellwright/plugin-lefdef';
import process from '@cellwright/plugin-process';
import verilog from '@cellwright/plugin-verilog';
import { runPlugin } from '@cellwright/testkit';
import type { Plugin } from '@cellwright/kernel';
import type { Layout } from '@cellwright/model';
import { multiplier } from '../src/examples/multiplier.js';
import { netlistFiles } from '../src/examples/netlist.js';
import { demoProcess } from '../src/examples/process/index.js';
import { readWith, saved } from './readers.js';
import type { Files } from './readers.js';

/** A macro of 20 by 20 microns for the made-up process, with supply pins on m3. */
export const MACRO_LEF = `MACRO RAM
  CLASS BLOCK ; SIZE 20 BY 20 ;
  PIN VDD
    USE POWER ; PORT LAYER m3 ; RECT 1 4 19 5 ; END
  END VDD
  PIN VSS
    USE GROUND ; PORT LAYER m3 ; RECT 1 14 19 15 ; END
  END VSS
  OBS LAYER m1 ; RECT 0 0 20 20 ; LAYER m2 ; RECT 0 0 20 20 ; END
END RAM
`;

/** The made-up process with `files`, read but for its timing. By default they are a small multiplier. */
export async function readDemo(files: Files = netlistFiles(multiplier(3).design, 5)): Promise<Layout> {
  const paths = saved({ ...demoProcess(), ...files }).filter((path) => !/\.(lib|sdc)$/.test(path));
  const { design, state } = await readWith([lefdef, process, cellLayouts, verilog], paths);
  return { design, ...state };
}

/** Runs stages one after another, each a plugin or a plugin with its options. */
export async function through(
  layout: Layout,
  ...stages: (Plugin | [Plugin, Record<string, unknown>])[]
): Promise<Layout> {
  for (const stage of stages) {
    const [plugin, options] = Array.isArray(stage) ? stage : [stage, {}];
    const { design, state } = await runPlugin(plugin, layout, { options });
    layout = { design, ...state };
  }
  return layout;
}

/** An empty core in a die of that size, with a fixed macro at each of `macros`. All are in microns. */
export async function demoFloor(
  width: number,
  height: number,
  macros: number[][] = [],
  lef = MACRO_LEF,
): Promise<Layout> {
  const components = [
    '- u INV1 ;',
    ...macros.map(([x, y], at) => `- ram${at} RAM + FIXED ( ${1000 * x} ${1000 * y} ) N ;`),
  ];
  const def = `DESIGN chip ;\nUNITS DISTANCE MICRONS 1000 ;\nCOMPONENTS ${components.length} ;\n${components.join('\n')}\nEND COMPONENTS\nEND DESIGN\n`;
  return through(await readDemo({ 'ram.lef': lef, 'chip.def': def }), [
    core,
    { die: [0, 0, width, height], margin: 2 },
  ]);
}
