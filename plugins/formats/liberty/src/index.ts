import { definePlugin, z } from '@cellwright/kernel';
import type { ReaderContext, ReaderResult } from '@cellwright/kernel';
import { MIRROR_X, TIMING_LIBRARY } from '@cellwright/model';
import type { Design, Master, TimingCell, TimingLibrary } from '@cellwright/model';
import { quote, readSource } from '@cellwright/text';
import { readCell } from './cells.js';
import { Corners } from './corners.js';
import { includeFiles } from './include.js';
import { Scaling } from './scaling.js';
import { parseLibraries } from './syntax.js';
import type { Group } from './syntax.js';
import { Tables } from './tables.js';
import { slewPerTimeConstant, thresholdsOf, unitsOf } from './units.js';
import { defaultWireLoad } from './wire-load.js';

const options = z.object({
  corners: z.boolean().default(true).meta({
    description:
      'Whether files that give the same cells at other voltages or temperatures are further corners. If not, the first counts.',
  }),
});

export default definePlugin({
  id: 'liberty',
  kind: 'reader',
  summary: 'Reads the delay tables, pin capacitances, checks and limits of Liberty libraries.',
  reference: 'Synopsys, Liberty Reference Manual: the non-linear delay model.',
  extensions: ['.lib'],
  provides: [TIMING_LIBRARY],
  options,
  read,
});

async function read(context: ReaderContext<z.output<typeof options>>): Promise<ReaderResult> {
  const { design, paths, emit, proceed } = context;
  const corners = new Corners(context.options.corners);
  const included: string[] = [];
  let first: Omit<TimingLibrary, 'cells'> | undefined;
  for (const path of paths) {
    for (const library of parseLibraries(await readSource(path))) {
      await includeFiles(library, included);
      checkDelayModel(library);
      const tables = new Tables(library, unitsOf(library), new Scaling(library));
      first ??= headerOf(library, tables);
      const cells = corners.cellsAt(tables.scaling.conditions, library.names[0] ?? path);
      const repeated: Group[] = [];
      for (const cell of library.all('cell')) {
        const [name = ''] = cell.names;
        if (cells.has(name)) repeated.push(cell);
        else cells.set(name, readCell(cell, library, tables));
      }
      if (repeated.length === 0) continue;
      const others = repeated.length > 1 ? `, like ${repeated.length - 1} more` : '';
      const message = `Cell ${quote(repeated[0].names[0] ?? '')} was defined before${others}. The first definition counts.`;
      emit(repeated[0].source.warning(repeated[0].offset, message));
    }
    await proceed();
  }
  const all = corners.finish();
  const cells = all[0]?.cells ?? new Map<string, TimingCell>();
  const artifacts = { [TIMING_LIBRARY]: { ...first, cells, ...(all.length > 1 && { corners: all }) } };
  const standsAlone = design.library.masters.length + design.cells.count === 0;
  return { artifacts, design: standsAlone ? withMasters(design, cells) : undefined, sources: included };
}

function headerOf(library: Group, { units, scaling }: Tables): Omit<TimingLibrary, 'cells'> {
  const thresholds = thresholdsOf(library);
  const wireLoad = defaultWireLoad(library, {
    ...units,
    resistance: units.resistance * scaling.factor('wire_res'),
    capacitance: units.capacitance * scaling.factor('wire_cap'),
  });
  return { units, thresholds, slewPerTimeConstant: slewPerTimeConstant(thresholds), wireLoad };
}

function checkDelayModel(library: Group): void {
  const model = library.text('delay_model') ?? 'table_lookup';
  if (model === 'table_lookup') return;
  const message = `The delay model is ${quote(model)}, and only table_lookup is read.`;
  throw library.error('delay_model', 'unsupported-library', message, 'Use the NLDM form of this library.');
}

/** Without LEF, squares of the cells' areas let a netlist be read and timed, though not placed. */
function withMasters(design: Design, cells: ReadonlyMap<string, TimingCell>): Design {
  const masters = [...cells].map(([name, { area, pins }]): Master => {
    const side = Math.sqrt(Math.max(0, area));
    return {
      name,
      kind: 'core',
      width: side,
      height: side,
      symmetry: MIRROR_X,
      pins: [...pins].map(([pin, { direction }]) => ({
        name: pin,
        direction,
        use: 'signal',
        dx: 0,
        dy: 0,
        shapes: [],
      })),
      obstructions: [],
    };
  });
  return { ...design, units: { name: 'microns', scale: 1 }, library: { ...design.library, masters } };
}
