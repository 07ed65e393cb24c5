import { CellwrightError, definePlugin, z } from '@cellwright/kernel';
import { drawMasks, onGrid, sizeFault } from '@cellwright/model';
import { LARGEST_NUMBER, layerNumbers } from './layers.js';
import { formatGdsii } from './stream.js';

const NANOMETRES = 1000;
const number = z.int().min(0).max(LARGEST_NUMBER);

export default definePlugin({
  id: 'gdsii',
  kind: 'writer',
  summary: 'Writes cells, pads, wires and vias as layout.gds.',
  reference: 'Calma, GDSII Stream Format, release 6.0',
  options: z.object({
    layers: z
      .record(z.string(), z.tuple([number, number]))
      .default({})
      .meta({
        description: 'The number and data type of layers, such as { met1: [68, 20] }. Others count from 1.',
      }),
    unit: z.number().positive().default(1).meta({
      description: 'The length of one unit of an input that has no scale, such as YAL.',
      unit: 'microns',
    }),
  }),

  run({ design, state, options, emit }) {
    const layout = onGrid(drawMasks(design, state, options.unit), NANOMETRES);
    const fault = sizeFault(layout, 'gdsii');
    if (fault) throw new CellwrightError(fault);
    for (const layer of Object.keys(options.layers).filter((name) => !layout.layers.includes(name)))
      emit({ type: 'warning', message: `There is no layer "${layer}", only ${layout.layers.join(', ')}.` });
    const layers = layerNumbers(layout.layers, new Map(Object.entries(options.layers)));
    const rows = Array.from(layers, ([name, numbers]) => [name, ...numbers]);
    return {
      files: [{ name: 'layout.gds', content: formatGdsii(layout, layers) }],
      figures: [
        { kind: 'table', title: 'Layers of layout.gds', header: ['Layer', 'Number', 'Data type'], rows },
      ],
    };
  },
});
