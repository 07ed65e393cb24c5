import { basename } from 'node:path';
import { CellwrightError, definePlugin, z } from '@cellwright/kernel';
import { designOfMasks, MASKS } from '@cellwright/model';
import type { MaskLayout } from '@cellwright/model';
import { GdsiiRecords, readBinary } from '@cellwright/text';
import type { Emit } from '@cellwright/text';
import { listed } from './listed.js';
import { nameOfNumbers } from './layers.js';
import { parseGdsii } from './parse.js';
import { SymbolMaker } from './symbols.js';

/** Numbers and data types have sixteen bits. */
const TYPES = 2 ** 16;
const number = z.int().min(0).lt(TYPES);

const options = z.object({
  top: z.string().optional().meta({
    description: 'The structure to read. By default all that no other uses, side by side.',
  }),
  layers: z
    .record(z.string(), z.tuple([number, number]))
    .default({})
    .meta({
      description: 'Names for layers, such as { met1: [68, 20] }. Others are called L68D20 and so on.',
    }),
});

export const reader = definePlugin({
  id: 'gdsii/read',
  kind: 'reader',
  summary: 'Reads a GDSII layout as masks. The references of its top structure become cells.',
  reference: 'Calma, GDSII Stream Format, release 6.0',
  extensions: ['.gds', '.gds2', '.gdsii'],
  preset: 'masks',
  provides: [MASKS],
  options,
  async read({ design: earlier, paths: [path, second], options: chosen, emit }) {
    if (second !== undefined || earlier.cells.count > 0) {
      throw new CellwrightError({
        code: 'several-designs',
        file: second ?? path,
        message: 'A GDSII file is a whole design here, and another was given.',
        remedy: 'Open each by itself.',
      });
    }
    const { design, placement, masks } = designOfMasks(readMasks(path, await readBinary(path), chosen, emit));
    return { design, placement, artifacts: { [MASKS]: masks } };
  },
});

export function readMasks(
  file: string,
  bytes: Buffer,
  { top, layers }: z.output<typeof options>,
  emit: Emit,
): MaskLayout {
  const given = new Map(Object.entries(layers).map(([name, [layer, type]]) => [layer * TYPES + type, name]));
  const names = new Map<number, string>();
  const library = parseGdsii(new GdsiiRecords(file, bytes), (layer, type) => {
    const key = layer * TYPES + type;
    if (!names.has(key)) names.set(key, given.get(key) ?? nameOfNumbers(layer, type));
    return names.get(key) as string;
  });
  const maker = new SymbolMaker(library, file);
  const tops = maker.tops(top);
  const warn = (message: string, caveat = true): void => emit({ type: 'warning', file, message, caveat });
  if (tops.length === 1) maker.symbolOf(tops[0]);
  else {
    maker.addGallery(basename(file).split('.')[0], tops);
    warn(`Its ${tops.length} top structures are laid side by side. Choose one with gdsii/read.top.`, false);
  }
  if (maker.missing.size > 0)
    warn(`It uses structures that it lacks, which stay empty: ${listed([...maker.missing])}.`);
  if (maker.hasAbsolute) warn('Its absolute sizes and angles are read as relative ones.');
  const used = new Set(maker.symbols.flatMap(({ shapes }) => shapes.map(({ layer }) => layer)));
  const ordered = [...names].sort(([a], [b]) => a - b).map(([, name]) => name);
  return { scale: library.scale, layers: ordered.filter((name) => used.has(name)), symbols: maker.symbols };
}
