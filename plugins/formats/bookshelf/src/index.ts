import { CellwrightError, definePlugin, extensionOf } from '@cellwright/kernel';
import type { OutputFile, ReaderContext, ReaderResult, StageContext } from '@cellwright/kernel';
import { defineArtifact, DesignBuilder, followCellColumn } from '@cellwright/model';
import type { PlacedDesign, Placement } from '@cellwright/model';
import { FixedMark, fixedMarks, formatPl, NameTable, parseNets, parsePl, readSource } from '@cellwright/text';
import { assemble } from './assemble.js';
import { readAux } from './aux-file.js';
import { parseNodes } from './nodes.js';
import { readPositions } from './positions.js';
import { parseScl } from './scl.js';
import { parseWeights } from './weights.js';
import { writeDesign } from './write.js';

/** The artifact that carries each node's `FixedMark` from the reader to the writer. */
const MARKS = defineArtifact<Uint8Array>({
  name: 'bookshelf-marks',
  follow: (marks, edit) => followCellColumn(marks, edit, () => FixedMark.None),
});

export default definePlugin({
  id: 'bookshelf',
  kind: 'reader',
  summary: 'Reads row-based Bookshelf designs, and writes the result as placement.pl.',
  reference: 'The GSRC Bookshelf placement formats, with the terminal_NI nodes of the ISPD 2011 contest.',
  extensions: ['.aux'],
  defines: [MARKS],
  read,
  write,
  readPlacement,
});

export const morePlugins = [writeDesign];

async function read({ paths, emit, proceed }: ReaderContext): Promise<ReaderResult & PlacedDesign> {
  const files = await readAux(onlyPath(paths), emit);
  const builder = new DesignBuilder();
  const nodes = parseNodes(await readSource(files.nodes), builder, emit);
  await proceed();
  parseNets(await readSource(files.nets), nodes, builder, emit);
  await proceed();
  const { placement, marks } = await readPositions(files, nodes, emit);
  const core = parseScl(await readSource(files.scl), nodes, marks, emit);
  const design = assemble(
    builder.build({ name: files.name, rows: core.rows }).design,
    placement,
    marks,
    core,
  );
  if (files.wts)
    design.nets.weight.set(parseWeights(await readSource(files.wts), design.nets, nodes.names, emit));

  const sources = [files.nodes, files.nets, files.wts, files.pl, files.scl].filter(
    (path) => path !== undefined,
  );
  return { design, placement, sources, artifacts: MARKS.holding(marks) };
}

function write({ design, state }: StageContext): OutputFile[] {
  const stated = MARKS.of(state);
  const marks = fixedMarks(design, state.placement).map((mark, cell) => stated?.[cell] || mark);
  return [{ name: 'placement.pl', content: formatPl(design, state.placement, { marks }) }];
}

/** Nodes that a `.pl` file leaves out are unplaced, fixed ones too. An `.aux` file brings its own design. */
async function readPlacement(context: ReaderContext): Promise<Placement | PlacedDesign> {
  const { design, paths, emit } = context;
  if (extensionOf(paths[0]) !== '.aux')
    return parsePl(await readSource(paths[0]), new NameTable(design.cells.names), emit).placement;
  const other = await read(context);
  return { design: other.design, placement: other.placement };
}

function onlyPath(paths: readonly string[]): string {
  if (paths.length === 1) return paths[0];
  throw new CellwrightError({
    code: 'several-designs',
    file: paths[1],
    message: `A run takes one .aux file, and ${paths.length} were given.`,
    remedy: 'Run each design by itself.',
  });
}
