import { definePlugin, z } from '@cellwright/kernel';
import { plainName } from '@cellwright/model';
import { readSource } from '@cellwright/text';
import { assemble } from './assemble.js';
import { FlatNetlist } from './flatten.js';
import { checkHierarchy, topModule } from './hierarchy.js';
import type { Module } from './module.js';
import { parseModules } from './parse.js';

export default definePlugin({
  id: 'verilog',
  kind: 'reader',
  summary: 'Reads a gate-level Verilog netlist and flattens it onto the cells of the library.',
  reference: 'The structural part of IEEE 1364-2005, as write_verilog of Yosys emits it.',
  extensions: ['.v'],
  options: z.object({
    top: z
      .string()
      .optional()
      .meta({ description: 'The top module. By default the one that no other instantiates.' }),
  }),
  async read({ design, state, paths, options, emit, proceed }) {
    const { library, cells, pins } = design;
    const masters = new Map(library.masters.map(({ name }, index) => [plainName(name), index]));
    const modules = new Map<string, Module>();
    for (const path of paths) {
      parseModules(await readSource(path), modules, (name) => masters.has(name));
      await proceed();
    }
    if (pins.cell.some((cell) => cells.master[cell] >= 0)) {
      emit({
        type: 'warning',
        file: paths[0],
        message: 'Another input already has the netlist, so this one is not used.',
      });
      return {};
    }
    const top = topModule(modules, paths[0], options.top);
    checkHierarchy(top, modules);
    return assemble(
      new FlatNetlist(top, modules, library, masters, emit),
      { design, placement: state.placement },
      emit,
    );
  },
});
