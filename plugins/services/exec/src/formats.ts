import { CellwrightError } from '@cellwright/kernel';
import type { OutputFile, StageContext, StageResult } from '@cellwright/kernel';
import { copyPlacement, describeNetlistChanges, isPlaced, netlistEditBetween } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import { formatBookshelf, NameTable, parsePl, quote, readSource } from '@cellwright/text';
import { designJson, readResultJson } from './json.js';
import type { Options } from './options.js';

type Context = StageContext<Options>;

interface Format {
  /** The first file is the one that the program is given. */
  write(context: Context): Promise<readonly OutputFile[]>;
  readonly resultName: string;
  read(file: string, context: Context): Promise<StageResult>;
}

const bookshelf: Format = {
  write: async ({ design, state }) => formatBookshelf('design', design, state.placement),
  resultName: 'result.pl',
  async read(file, { design, state, emit }) {
    const names = new NameTable(design.cells.names);
    const { placement: found, unknown } = parsePl(await readSource(file), names, emit);
    if (unknown.length > 0) {
      const message = `The design has no cell ${quote(unknown[0])}.`;
      throw new CellwrightError({ code: 'unknown-cell', message, remedy: 'Keep the names of design.nodes.' });
    }
    // Cells that the file leaves out stay where they were.
    const placement = copyPlacement(state.placement);
    for (let cell = 0; cell < design.cells.count; cell++) {
      if (!isPlaced(found, cell)) continue;
      placement.x[cell] = found.x[cell];
      placement.y[cell] = found.y[cell];
      placement.orientation[cell] = found.orientation[cell];
    }
    return { placement: unlessSame(placement, state.placement) };
  },
};

const def: Format = {
  async write({ format }) {
    // Of a placed and a routed one, the routed one has all.
    const files = (await format?.write())?.filter(({ name }) => name.endsWith('.def')) ?? [];
    const file = files.find(({ name }) => name.startsWith('routed')) ?? files.at(0);
    if (file) return [{ name: 'design.def', content: file.content }];
    throw new CellwrightError({
      code: 'unknown-format',
      message: 'The design cannot go out as DEF, since its input has no LEF.',
      remedy: 'Set the format to bookshelf or json.',
    });
  },
  resultName: 'result.def',
  async read(file, { design, state, options, format }) {
    const found = await format?.read(file);
    if (!found) return {};
    const { changes = [], provides = [] } = options;
    const edit = netlistEditBetween(design, found.design);
    if (edit && !changes.includes('netlist')) {
      throw new CellwrightError({
        code: 'undeclared-edit',
        message: `Its netlist differs from the one that went out (${describeNetlistChanges(edit.changes)}).`,
        remedy: 'If the program is meant to edit the netlist, set changes: [netlist].',
      });
    }
    const redesigns = changes.includes('netlist') || changes.includes('design');
    return {
      ...(redesigns && { design: found.design }),
      placement: edit ? found.placement : unlessSame(found.placement, state.placement),
      artifacts: Object.fromEntries(
        Object.entries(found.artifacts ?? {}).filter(([name]) => redesigns || provides.includes(name)),
      ),
    };
  },
};

const json: Format = {
  write: async (context) => [{ name: 'design.json', content: designJson(context) }],
  resultName: 'result.json',
  read: readResultJson,
};

/** A program that only looks may hand back the placement that it got. */
function unlessSame(placement: Placement, old: Placement): Placement | undefined {
  const keys = ['x', 'y', 'orientation'] as const;
  const same = keys.every((key) => old[key].every((value, cell) => Object.is(value, placement[key][cell])));
  return same ? undefined : placement;
}

export const FORMATS: Readonly<Record<Options['format'], Format>> = { json, bookshelf, def };
