import { CellwrightError, definePlugin, extensionOf } from '@cellwright/kernel';
import type { OutputFile, ReaderContext, ReaderResult, StageContext } from '@cellwright/kernel';
import { EARLIER_ROUTES, ROUTES, siteWithoutRows } from '@cellwright/model';
import type { Artifacts, Design, Layout, Library, Wiring } from '@cellwright/model';
import { readSource, Source } from '@cellwright/text';
import type { Emit } from '@cellwright/text';
import { ORIGINAL } from './def/original.js';
import type { Original } from './def/original.js';
import { otherLayout } from './def/other-layout.js';
import { parseDef } from './def/parse.js';
import type { DefSettings } from './def/parse.js';
import { libraryOf } from './lef/library.js';
import { Lef, parseLef } from './lef/parse.js';
import { options } from './options.js';
import type { Options } from './options.js';
import { writeDefs } from './write/write.js';

/** Units per micron where no file states any. */
const DEFAULT_SCALE = 1000;

export default definePlugin({
  id: 'lefdef',
  kind: 'reader',
  summary: 'Reads LEF and DEF, and writes the DEF back with only what the flow edited changed.',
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
  const original = parseDef(def ? await readSource(def) : emptyDef(defaultScale), {
    defaultScale,
    libraryIn: (scale) => libraryOf(lef, scale, chosen, emit),
    padSites: lef.padSites,
    rules: { macrosOnRows: false, forbidOneSiteGaps: chosen.forbidOneSiteGaps },
    strict: chosen.strict,
    emit,
  });
  const { design, placement, routes } = original;
  const stray = siteWithoutRows(design);
  if (stray) emit({ type: 'warning', message: stray, caveat: true });
  return { design, placement, artifacts: { [ORIGINAL]: original, ...routeArtifacts(routes) } };
}

function write(context: StageContext<Options>): OutputFile[] {
  return writeDefs(originalOf(context), context);
}

/** A stored run may hold the text with an older index of it. That index is then made anew. */
function originalOf({ design, state }: StageContext<Options>): Original {
  const stored = state.artifacts[ORIGINAL] as Original | { version: 1; text: Uint8Array };
  if (stored.version === 2) return stored;
  const source = new Source('placement.def', stored.text);
  const { routes, ...original } = parseDef(
    source,
    settingsBeside(design, false, () => undefined),
  );
  // Such a design has no supplies or fixed wires, which must not pass for their removal.
  const { special, fixedWiring, library } = design;
  const nets = { ...original.design.nets, use: design.nets.use, rule: design.nets.rule };
  const ports = new Map(
    [...(original.design.ports ?? [])].map(([cell, port]) => [cell, { ...port, specialNet: undefined }]),
  );
  return { ...original, routes, design: { ...original.design, special, fixedWiring, library, nets, ports } };
}

async function readPlacement({
  design,
  paths,
  options: chosen,
  emit,
}: ReaderContext<Options>): Promise<Layout> {
  const caveats: Emit = (event) => (event.type === 'warning' && event.caveat ? emit(event) : undefined);
  const file = parseDef(await readSource(paths[0]), settingsBeside(design, chosen.strict, caveats));
  const { routes, ...layout } = otherLayout(design, file, emit);
  return { design: layout.design, placement: layout.placement, artifacts: routeArtifacts(routes) };
}

/** For a DEF of a design that has been read already. */
function settingsBeside({ units, library, rules }: Design, strict: boolean, emit: Emit): DefSettings {
  const libraryIn = (): Library => library;
  return { defaultScale: units.scale, convertUnits: true, libraryIn, rules, strict, emit };
}

function routeArtifacts(routes: Wiring | undefined): Artifacts {
  return routes ? { ...ROUTES.holding(routes), ...EARLIER_ROUTES.holding(routes) } : {};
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
