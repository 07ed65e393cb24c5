import { CellwrightError, definePlugin, extensionOf } from '@cellwright/kernel';
import type { OutputFile, ReaderContext, ReaderResult, StageContext } from '@cellwright/kernel';
import { CellKind } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { readSource, Source } from '@cellwright/text';
import { ORIGINAL } from './def/original.js';
import type { Original } from './def/original.js';
import { parseDef } from './def/parse.js';
import { libraryOf } from './lef/library.js';
import { Lef, parseLef } from './lef/parse.js';
import { options } from './options.js';
import type { Options } from './options.js';
import { formatDef } from './write/write.js';

/** Units per micron where no file states any. */
const DEFAULT_SCALE = 1000;

export default definePlugin({
  id: 'lefdef',
  kind: 'reader',
  summary: 'Reads LEF and DEF, and writes placement.def with only what was placed changed.',
  reference: 'Cadence Design Systems, LEF/DEF 5.8 Language Reference.',
  extensions: ['.lef', '.tlef', '.def'],
  holdsNetlist: true,
  options,
  read,
  write,
  readPlacement,
});

async function read({
  paths,
  options: chosen,
  emit,
  proceed,
}: ReaderContext<Options>): Promise<ReaderResult> {
  const { lefs, def } = sortFiles(paths);
  const lef = new Lef();
  for (const path of lefs) {
    parseLef(await readSource(path), lef, emit);
    await proceed();
  }
  const defaultScale = lef.scale ?? DEFAULT_SCALE;
  const { design, placement, original } = parseDef(def ? await readSource(def) : emptyDef(defaultScale), {
    defaultScale,
    libraryIn: (scale) => libraryOf(lef, scale, chosen, emit),
    padSites: lef.padSites,
    rules: { macrosOnRows: false, forbidOneSiteGaps: chosen.forbidOneSiteGaps },
    strict: chosen.strict,
    emit,
  });
  return { design, placement, artifacts: { [ORIGINAL]: original } };
}

function write({ design, state, emit }: StageContext<Options>): OutputFile[] {
  const original = state.artifacts[ORIGINAL] as Original;
  return [{ name: 'placement.def', content: formatDef(original, design, state.placement, emit) }];
}

/** Cells are matched by name. Those that the file lacks are unplaced, and those that it adds are ignored. */
async function readPlacement({ design, paths }: ReaderContext<Options>): Promise<Placement> {
  const other = parseDef(await readSource(paths[0]), {
    defaultScale: design.units.scale,
    libraryIn: () => design.library,
    padSites: new Set(),
    rules: design.rules,
    strict: false,
    emit: () => undefined,
  });
  // A port and a component may share a name.
  const keyOf = ({ cells }: Design, cell: number): string =>
    `${cells.kind[cell] === CellKind.Port ? 'PIN ' : ''}${cells.names[cell]}`;
  const index = new Map(other.design.cells.names.map((_, cell) => [keyOf(other.design, cell), cell]));
  const ratio = design.units.scale / other.design.units.scale;
  const column = (): Float64Array => new Float64Array(design.cells.count).fill(NaN);
  const placement = { x: column(), y: column(), orientation: new Uint8Array(design.cells.count) };
  for (let cell = 0; cell < design.cells.count; cell++) {
    const found = index.get(keyOf(design, cell));
    if (found === undefined) continue;
    placement.x[cell] = other.placement.x[found] * ratio;
    placement.y[cell] = other.placement.y[found] * ratio;
    placement.orientation[cell] = other.placement.orientation[found];
  }
  return placement;
}

function sortFiles(paths: readonly string[]): { lefs: string[]; def?: string } {
  const defs = paths.filter((path) => extensionOf(path) === '.def');
  const lefs = paths.filter((path) => !defs.includes(path));
  if (defs.length > 1) {
    const message = `A run takes one DEF file, and ${defs.length} were given.`;
    throw new CellwrightError({
      code: 'several-designs',
      file: defs[1],
      message,
      remedy: 'Run each design by itself.',
    });
  }
  if (lefs.length > 0) return { lefs, def: defs[0] };
  throw new CellwrightError({
    code: 'missing-library',
    file: defs[0],
    message: 'A DEF file does not give the sizes of its cells, and no LEF file was named.',
    remedy: 'Name the technology and cell LEF files too.',
  });
}

/** What a netlist from another reader is written into. */
function emptyDef(scale: number): Source {
  const header = [
    'VERSION 5.8',
    'DIVIDERCHAR "/"',
    'BUSBITCHARS "[]"',
    'DESIGN design',
    `UNITS DISTANCE MICRONS ${scale}`,
  ];
  return new Source('placement.def', `${header.join(' ;\n')} ;\n\nEND DESIGN\n`);
}
