import { mkdtemp, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CellKind } from '@cellwright/model';
import { run, withProcessFiles } from 'cellwright';
import { openSta } from '../../opensta.js';
import { BENCHMARKS } from '../../paths.js';
import { PROBLEM_COLUMN } from '../comparison.js';
import { sharedFiles } from '../designs.js';
import type { Bench, Column, Row, Suite, SuiteResult } from '../suite.js';
import { LARGE_FLOW_DESIGNS, SMALL_FLOW_DESIGNS } from '../whole-flow.js';
import type { FlowDesign } from '../whole-flow.js';

const REPAIRS = ['tie-cells', 'repair-design', 'repair-setup', 'clock-tree', 'repair-hold'];

const CONFIG = {
  extends: 'close-timing',
  setup: ['core', 'io-pins', 'cut-rows', 'taps', 'power-grid'],
  finish: [
    'pin-access',
    'global-router',
    'detailed-router',
    'extract',
    'write-sdc',
    'timing-report',
    'verilog/write',
  ],
};

const COLUMNS: readonly Column[] = [
  { key: 'design', title: 'Design' },
  { key: 'wns', title: 'Worst slack ns', digits: 3 },
  { key: 'peerWns', title: 'OpenROAD', digits: 3 },
  { key: 'tns', title: 'Total ns', digits: 2 },
  { key: 'peerTns', title: 'OpenROAD', digits: 2 },
  { key: 'hold', title: 'Hold ns', digits: 3 },
  { key: 'slews', title: 'Slew violations', digits: 0 },
  { key: 'loads', title: 'Load violations', digits: 0 },
  { key: 'skew', title: 'Skew ns', digits: 3 },
  { key: 'area', title: 'Area µm²', digits: 0 },
  { key: 'fixedArea', title: 'Of it taps and end caps', digits: 0 },
  { key: 'peerArea', title: 'OpenROAD', digits: 0 },
  { key: 'violations', title: 'Routing violations', digits: 0 },
  { key: 'seconds', title: 'Repair seconds', digits: 1 },
  PROBLEM_COLUMN,
];

async function close(bench: Bench, { name, top, die, core, peer }: FlowDesign): Promise<Row> {
  bench.log(name);
  const pdk = name.split('_')[1];
  const inputs = sharedFiles(['v', 'sdc'].map((extension) => `openroad-flow/${name}/${name}.${extension}`));
  const files = await withProcessFiles(inputs, { pdk, pdkRoot: join(BENCHMARKS, 'pdk', pdk) });
  const out = await mkdtemp(join(bench.scratch, 'run-'));
  const set = [`core.die=[${die}]`, `core.area=[${core}]`];
  const { design, history, metrics } = await run({ files, config: CONFIG, set, out, threads: bench.threads });
  const libs = files.filter((file) => /\.lib(\.gz)?$/.test(file));
  const sdc = await readFile(join(out, 'layout.sdc'), 'utf8');
  const judged = await openSta(
    { libs, top, sdc, verilog: join(out, 'netlist.v'), spef: join(out, 'layout.spef') },
    out,
  );

  const { cells, units } = design;
  const areaOf = (wanted: (cell: number) => boolean): number =>
    cells.width.reduce((sum, width, cell) => sum + (wanted(cell) ? width * cells.height[cell] : 0), 0) /
    units.scale ** 2;
  const timing = (metrics.timing ?? {}) as Partial<Record<string, number>>;
  return {
    design: name,
    wns: judged.wns,
    peerWns: peer.wns,
    tns: judged.tns,
    peerTns: peer.tns,
    hold: [...judged.holds.values()].reduce((least, { slack }) => Math.min(least, slack), Infinity),
    slews: judged.slewViolations,
    loads: timing.capacitanceLimits,
    skew: timing.skew,
    area: areaOf((cell) => cells.kind[cell] === CellKind.Standard),
    fixedArea: areaOf((cell) => cells.fixed[cell] > 0),
    peerArea: peer.area,
    violations: (metrics.routing as { violations?: number } | undefined)?.violations,
    seconds: history.reduce((sum, stage) => sum + (REPAIRS.includes(stage.plugin) ? stage.seconds : 0), 0),
  };
}

async function tabulate(bench: Bench, designs: readonly FlowDesign[]): Promise<SuiteResult> {
  const rows: Row[] = [];
  for (const design of designs)
    rows.push(
      await close(bench, design).catch((error: unknown) => ({ design: design.name, problem: String(error) })),
    );
  const notes = [
    'Slacks and slews are those of OpenSTA (`sta` on the PATH) on our SPEF, after detailed routing. Loads and skew are our own.',
    "Targets: worst and total slack better than OpenROAD's; no hold, slew or load violation; no more area; ibex repaired in 60 s.",
  ];
  return { columns: COLUMNS, rows, notes, ok: rows.every(({ problem }) => !problem) };
}

export const closeTiming: Suite = {
  name: 'close-timing',
  summary: 'Repair, clock trees and routing of gcd on two processes, judged by OpenSTA',
  run: (bench) => tabulate(bench, SMALL_FLOW_DESIGNS),
};

export const closeTimingLarge: Suite = {
  name: 'close-timing-large',
  summary: 'The same for aes and ibex',
  run: (bench) => tabulate(bench, LARGE_FLOW_DESIGNS),
};
