import { CellwrightError, definePlugin, isCellwrightError, z } from '@cellwright/kernel';
import type { ReaderContext, ReaderResult } from '@cellwright/kernel';
import { plainName, TIMING_LIBRARY } from '@cellwright/model';
import type { TimingLibrary } from '@cellwright/model';
import { quote, readSource, Source } from '@cellwright/text';
import { assemble } from './assemble.js';
import { CellPorts } from './cell-ports.js';
import { FlatNetlist } from './flatten.js';
import { checkHierarchy, topModule } from './hierarchy.js';
import { INTERFACE, portBitsOf } from './interface.js';
import { parseModules } from './parse.js';
import type { Definitions } from './parse.js';
import { isRtl, synthesize, SYNTHESIZER } from './synthesis.js';
import { write } from './write/index.js';

/** How many instances are flattened between two looks at the clock. A netlist with fewer is always read whole. */
const BATCH = 100_000;

const options = z.object({
  top: z
    .string()
    .optional()
    .meta({ description: 'The top module. By default the one that no other instantiates.' }),
});
type Options = z.output<typeof options>;

async function read(context: ReaderContext<Options>): Promise<ReaderResult> {
  const { design, state, paths, options, emit, proceed } = context;
  const { library, cells, pins } = design;
  const masters = new Map(library.masters.map(({ name }, index) => [plainName(name), index]));
  const { modules, models, sources } = await definitionsIn(context, (name) => masters.has(name));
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
    sources,
    artifacts: INTERFACE.holding({ portBits, models }),
  };
}

/** The files' modules, or the one that they are synthesised to if they are RTL. */
async function definitionsIn(
  context: ReaderContext<Options>,
  isCell: (name: string) => boolean,
): Promise<Definitions & Pick<ReaderResult, 'sources'>> {
  const definitions: Definitions = { modules: new Map(), models: new Map() };
  try {
    for (const path of context.paths) {
      parseModules(await readSource(path), definitions, isCell);
      await context.proceed();
    }
    return definitions;
  } catch (error) {
    if (!isCellwrightError(error) || !(await isRtl(error, context.paths))) throw error;
    const { netlist, sources } = await synthesize(context.service(SYNTHESIZER), error, context);
    const mapped: Definitions = { modules: new Map(), models: new Map() };
    parseModules(new Source(`${context.paths[0]} (synthesised)`, netlist), mapped, isCell);
    return { ...mapped, sources };
  }
}

export default definePlugin({
  id: 'verilog',
  kind: 'reader',
  summary: 'Reads a gate-level Verilog netlist and flattens it onto the cells of the library.',
  reference: 'The structural part of IEEE 1364-2005, as write_verilog of Yosys emits it.',
  extensions: ['.v', '.sv'],
  options,
  // Looked up only for RTL, so that `read` still serves a program that calls it without the service.
  services: [SYNTHESIZER],
  read,
});

export const morePlugins = [write];
