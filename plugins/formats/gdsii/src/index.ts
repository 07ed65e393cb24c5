import { CellwrightError, definePlugin, z } from '@cellwright/kernel';
import type { StageResult } from '@cellwright/kernel';
import { CELL_LAYOUTS, drawMasks, onGrid, PROCESS, sizeFault } from '@cellwright/model';
import { LARGEST_NUMBER, layerNumbers } from './layers.js';
import { listed } from './listed.js';
import { mergeCells, unmappedLayers, withProcessLayers } from './merge.js';
import { reader } from './read.js';
import { formatGdsii } from './stream.js';

export { formatGdsii };

const NANOMETRES = 1000;
const number = z.int().min(0).max(LARGEST_NUMBER);

export default definePlugin({
  id: 'gdsii',
  kind: 'writer',
  summary:
    'Writes cells, pins, wires and vias as layout.gds, with the real layouts of the cells if they were read.',
  reference: 'Calma, GDSII Stream Format, release 6.0',
  options: z.object({
    layers: z
      .record(z.string(), z.tuple([number, number]))
      .default({})
      .meta({
        description:
          "The number and data type of layers, such as { met1: [68, 20] }. Others are the process's, or count from 1.",
      }),
    unit: z.number().positive().default(1).meta({
      description: 'The length of one unit of an input that has no scale, such as YAL.',
      unit: 'microns',
    }),
    abstracts: z.array(z.string()).default([]).meta({
      description:
        'Masters that may lack a real layout, such as a memory that the fab adds. Their pins are drawn.',
    }),
  }),

  run({ design, state, options, emit }) {
    const map = PROCESS.of(state)?.gds;
    const library = CELL_LAYOUTS.of(state);
    const drawn = withProcessLayers(drawMasks(design, state, options.unit), { design, ...state }, map);
    const cells = mergeCells(drawn.layout, design, library ?? []);
    const layout = onGrid(cells.layout, Math.max(NANOMETRES, ...cells.structures.map(({ scale }) => scale)));
    const fault = sizeFault(layout, 'gdsii');
    if (fault) throw new CellwrightError(fault);
    const offGrid = cells.structures.find(({ scale }) => layout.scale % scale !== 0);
    if (offGrid) {
      throw new CellwrightError({
        code: 'bad-gdsii',
        file: offGrid.file,
        message: `Its ${offGrid.scale} units to the micron do not divide the ${layout.scale} of the layout.`,
        remedy: 'Save the file again with a database unit of a nanometre.',
      });
    }
    for (const layer of Object.keys(options.layers).filter((name) => !layout.layers.includes(name)))
      emit({ type: 'warning', message: `There is no layer "${layer}", only ${layout.layers.join(', ')}.` });
    const chosen = new Map([...drawn.numbers, ...Object.entries(options.layers)]);
    const layers = layerNumbers(layout.layers, chosen);
    const rows = Array.from(layers, ([name, numbers]) => [name, ...numbers]);
    const result: StageResult = {
      files: [{ name: 'layout.gds', content: formatGdsii(layout, layers, cells) }],
      figures: [
        { kind: 'table', title: 'Layers of layout.gds', header: ['Layer', 'Number', 'Data type'], rows },
      ],
    };
    if (!map && !library) return result;

    const caveat = (message: string): void => emit({ type: 'warning', caveat: true, message });
    const unmapped = unmappedLayers(layout, chosen);
    if (unmapped.length > 0)
      caveat(`No fab knows the numbers of these layers in layout.gds: ${unmapped.join(', ')}.`);
    const missing = library ? cells.missing.filter((name) => !options.abstracts.includes(name)) : [];
    if (cells.missing.length > missing.length)
      caveat(`layout.gds has only the pins, and no transistors, of ${listed(cells.missing)}.`);
    if (missing.length === 0) return result;
    const failure = {
      code: 'missing-layout',
      message: `No GDSII file has the layout of ${listed(missing)}, so layout.gds cannot be made into a chip.`,
      remedy: 'Name the file among the inputs, or list the master in gdsii.abstracts.',
    };
    return { ...result, failure };
  },
});

export const morePlugins = [reader];
