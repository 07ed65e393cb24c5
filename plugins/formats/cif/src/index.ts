import { basename } from 'node:path';
import { CellwrightError, definePlugin, z } from '@cellwright/kernel';
import type { OutputFile, StageContext } from '@cellwright/kernel';
import { designOfMasks, drawMasks, MASKS, masksOf, onGrid, sizeFault } from '@cellwright/model';
import { quote, readSource } from '@cellwright/text';
import { formatCif } from './format.js';
import { layerNames } from './layers.js';
import { parseCif } from './parse.js';
import { CENTIMICRONS } from './scope.js';

const REFERENCE = 'Sproull and Lyon, "The Caltech Intermediate Form for LSI Layout Description", 1980';

const options = z.object({
  layers: z
    .record(z.string(), z.string().regex(/^\w+$/))
    .default({})
    .meta({ description: 'The names of layers in the file, such as { METAL1: CMF }. Others are shortened.' }),
  unit: z.number().positive().default(1).meta({
    description: 'The length of one unit of an input that has no scale, such as YAL.',
    unit: 'microns',
  }),
});

const writer = definePlugin({
  id: 'cif',
  kind: 'writer',
  summary: 'Writes cells, pads, wires and vias as layout.cif.',
  reference: REFERENCE,
  options,
  run: (context) => ({ files: [write(context, context.options)] }),
});

const reader = definePlugin({
  id: 'cif/read',
  kind: 'reader',
  summary: 'Reads a CIF layout, whose outermost calls become cells, and writes it back as layout.cif.',
  reference: REFERENCE,
  extensions: ['.cif'],
  preset: 'masks',
  provides: [MASKS],
  async read({ design: earlier, paths: [path, second], emit }) {
    if (second !== undefined || earlier.cells.count > 0) {
      const [message, remedy] = [
        'A CIF file is a whole design, and another was given.',
        'Run each by itself.',
      ];
      throw new CellwrightError({ code: 'several-designs', file: second ?? path, message, remedy });
    }
    const name = basename(path).replace(/(\.[^.]+?)?(\.gz)?$/i, '');
    const { design, placement, masks } = designOfMasks(parseCif(await readSource(path), name, emit));
    return { design, placement, artifacts: { [MASKS]: masks } };
  },
  write: (context) =>
    context.history.some(({ plugin }) => plugin === writer.id) ? [] : [write(context, options.parse({}))],
});

function write({ design, state, emit }: StageContext<unknown>, chosen: z.output<typeof options>): OutputFile {
  const layout = onGrid(drawMasks(design, state, chosen.unit), CENTIMICRONS);
  const fault = sizeFault(layout, writer.id);
  if (fault) throw new CellwrightError(fault);
  // Layers that came from a CIF file go back under their own names.
  const names = new Map(masksOf(state.artifacts)?.layers.map((layer) => [layer, layer]));
  for (const [layer, name] of Object.entries(chosen.layers)) {
    if (layout.layers.includes(layer)) names.set(layer, name);
    else
      emit({
        type: 'warning',
        message: `There is no layer ${quote(layer)}, only ${layout.layers.join(', ')}.`,
      });
  }
  return { name: 'layout.cif', content: formatCif(layout, layerNames(layout.layers, names)) };
}

export default [writer, reader];
