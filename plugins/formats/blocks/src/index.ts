import { basename } from 'node:path';
import { CellwrightError, definePlugin } from '@cellwright/kernel';
import type { OutputFile, ReaderContext, ReaderResult, StageContext } from '@cellwright/kernel';
import { CellKind, DesignBuilder, isPlaced } from '@cellwright/model';
import type { PlacedDesign, Size } from '@cellwright/model';
import { findCompanion, FixedMark, formatPl, parseNets, readSource, Source } from '@cellwright/text';
import { parseBlocks } from './blocks-file.js';
import { options } from './options.js';
import type { Options } from './options.js';
import { chooseOutline, movePadsOnto } from './outline.js';
import { readFloorplan, readStart } from './positions.js';

export default definePlugin({
  id: 'blocks',
  kind: 'reader',
  summary: 'Reads GSRC and MCNC block designs, and writes the floorplan as placement.pl.',
  reference: 'The GSRC Bookshelf floorplanning formats.',
  extensions: ['.blocks'],
  preset: 'floorplan',
  options,
  read,
  write,
  readPlacement,
});

async function read({ paths, options, emit }: ReaderContext<Options>): Promise<ReaderResult> {
  const [path, second] = paths;
  if (second !== undefined) {
    const message = `A run takes one .blocks file, and ${paths.length} were given.`;
    throw new CellwrightError({
      code: 'several-designs',
      file: second,
      message,
      remedy: 'Run each by itself.',
    });
  }
  const name = basename(path).replace(/(\.[^.]+?)?(\.gz)?$/i, '');
  const source = await readSource(path);
  const builder = new DesignBuilder();
  const blocks = parseBlocks(source, builder, emit);
  const [nets, pl] = [await findCompanion(path, `${name}.nets`), await findCompanion(path, `${name}.pl`)];
  if (nets) parseNets(await readSource(nets), blocks, builder, emit);
  else
    emit({
      type: 'warning',
      file: path,
      message: `There is no ${name}.nets beside it, so the design has no nets.`,
    });

  const bare = builder.build({ name, shapes: blocks.shapes, rules: { macrosOnRows: false } }).design;
  if (options.pins === 'centre') for (const offsets of [bare.pins.dx, bare.pins.dy]) offsets.fill(0);
  const design = { ...bare, ...chooseOutline(bare, source, options) };
  let layout = readStart(design, blocks, pl ? await readSource(pl) : new Source(`${name}.pl`, ''), emit);
  if (options.pads === 'outline') movePadsOnto(design.die, design, layout.placement);
  if (options.placement) layout = readFloorplan(layout, await readSource(options.placement), emit);
  return { ...layout, sources: [nets, pl, options.placement].filter((file) => file !== undefined) };
}

function write({ design, state: { placement } }: StageContext<Options>): OutputFile[] {
  const { cells } = design;
  const dims = new Map<number, Size>();
  for (const [cell, { kind }] of design.shapes ?? []) {
    if (kind === 'soft' && isPlaced(placement, cell))
      dims.set(cell, { width: cells.width[cell], height: cells.height[cell] });
  }
  const marks = cells.fixed.map((fixity, cell) =>
    fixity && cells.kind[cell] !== CellKind.Port ? FixedMark.Fixed : FixedMark.None,
  );
  return [{ name: 'placement.pl', content: formatPl(design, placement, { marks, dims }) }];
}

async function readPlacement({ design, state, paths, emit }: ReaderContext<Options>): Promise<PlacedDesign> {
  return readFloorplan({ design, placement: state.placement }, await readSource(paths[0]), emit);
}
