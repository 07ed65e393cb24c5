import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CellKind } from '@cellwright/model';
import { run } from 'cellwright';
import type { Metrics } from 'cellwright';
import { openSta } from '../opensta.js';
import type { Column, Row } from './suite.js';

const REPAIRS = ['tie-cells', 'repair-design', 'repair-setup', 'clock-tree', 'repair-hold'];

export const TIMING_COLUMNS: readonly Column[] = [
  { key: 'tns', title: 'Total ns', digits: 2 },
  { key: 'hold', title: 'Hold ns', digits: 3 },
  { key: 'slews', title: 'Slew violations', digits: 0 },
  { key: 'loads', title: 'Load violations', digits: 0 },
  { key: 'skew', title: 'Skew ns', digits: 3 },
  { key: 'area', title: 'Area µm²', digits: 0 },
  { key: 'repairSeconds', title: 'Repair seconds', digits: 1 },
];

/** What OpenSTA finds in the files that `tapeout` wrote to `out`, and the cells' area. Loads and skew are our own. */
export async function timingOf(out: string, files: readonly string[], metrics: Metrics): Promise<Row> {
  const lefs = files.filter((file) => file.endsWith('lef'));
  const { design } = await run({
    files: [...lefs, join(out, 'placement.def')],
    config: { setup: [], flow: [], finish: [] },
  });
  const { cells, units } = design;
  const counts = (cell: number): boolean =>
    cells.kind[cell] === CellKind.Standard && !/^(FILLER|DECAP)_/.test(cells.names[cell]);
  const area = cells.width.reduce(
    (sum, width, cell) => sum + (counts(cell) ? width * cells.height[cell] : 0),
    0,
  );
  const judged = await openSta(
    {
      libs: files.filter((file) => /\.lib(\.gz)?$/.test(file)),
      top: design.name,
      sdc: await readFile(join(out, 'layout.sdc'), 'utf8'),
      verilog: join(out, 'netlist.v'),
      spef: join(out, 'layout.spef'),
    },
    out,
  );
  const timing = (metrics.timing ?? {}) as Partial<Record<string, number>>;
  return {
    wns: judged.wns,
    tns: judged.tns,
    hold: [...judged.holds.values()].reduce((least, { slack }) => Math.min(least, slack), Infinity),
    slews: judged.slewViolations,
    loads: timing.capacitanceLimits,
    skew: timing.skew,
    area: area / units.scale ** 2,
    repairSeconds: metrics.stages.reduce(
      (sum, { plugin, seconds }) => sum + (REPAIRS.includes(plugin) ? seconds : 0),
      0,
    ),
  };
}
