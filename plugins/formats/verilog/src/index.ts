import { CellwrightError, definePlugin, z } from '@cellwright/kernel';
import { plainName, TIMING_LIBRARY } from '@cellwright/model';
import type { TimingLibrary } from '@cellwright/model';
import { quote, readSource } from '@cellwright/text';
import { assemble } from './assemble.js';
import { CellPorts } from './cell-ports.js';
import { FlatNetlist } from './flatten.js';
import { checkHierarchy, topModule } from './hierarchy.js';
import { INTERFACE, portBitsOf } from './interface.js';
import { parseModules } from './parse.js';
import type { Definitions } from './parse.js';
import { write } from './write/index.js';

/** How many instances are flattened between two looks at the clock. A netlist with fewer is always read whole. */
const BATCH = 100_000;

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
    const { modules, models }: Definitions = { modules: new Map(), models: new Map() };
    for (const path of paths) {
      parseModules(await readSource(path), { modules, models }, (name) => masters.has(name));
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
    const cellPorts = new CellPorts(models, state.artifacts[TIMING_LIBRARY] as TimingLibrary | undefined);
    const flat = new FlatNetlist(top, { modules, library, masters, cellPorts, emit });
    while (flat.expand(BATCH)) {
      if (await proceed()) continue;
      throw new CellwrightError({
        code: 'time-limit',
        file: top.source.path,
        message: `The time limit passed while module ${quote(top.name)} was being flattened, after ${flat.leaves.length} cells.`,
        remedy: 'Raise --time-limit, or check that the hierarchy is meant to be this large.',
      });
    }
    const portBits = portBitsOf(top).flatMap((bits) => bits.map(({ name }) => name).reverse());
    return {
      ...assemble(flat, { design, placement: state.placement }, emit),
      artifacts: INTERFACE.holding({ portBits, models }),
    };
  },
});

export const morePlugins = [write];
