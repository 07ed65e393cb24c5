import { existsSync } from 'node:fs';
import { mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withProcessFiles } from 'cellwright';
import type { Metrics } from 'cellwright';
import { BENCHMARKS, REFEREE } from '../../paths.js';
import { PROBLEM_COLUMN } from '../comparison.js';
import { sharedFiles } from '../designs.js';
import { execute, failureOf, measureCli } from '../measure.js';
import { TIMING_COLUMNS, timingOf } from '../sign-off.js';
import type { Measurement } from '../measure.js';
import type { Bench, Column, Row, Suite, SuiteResult } from '../suite.js';
import { LARGE_FLOW_DESIGNS, SMALL_FLOW_DESIGNS } from '../whole-flow.js';
import type { FlowDesign } from '../whole-flow.js';

interface Chip {
  readonly name: string;
  readonly pdk: string;
  readonly files: readonly string[];
  readonly set: readonly string[];
  /** What OpenROAD recorded for the same netlist, clock and die. */
  readonly peer?: FlowDesign['peer'];
}

function tile(name: string): Chip {
  const files = [`${name}.v`, 'tt.sdc', 'tt_block_1x1_pg.def'].map((file) => `tiny-tapeout/${file}`);
  return { name, pdk: 'sky130hd', files, set: [] };
}

function block({ name, die, core, peer }: FlowDesign): Chip {
  const files = ['v', 'sdc'].map((extension) => `openroad-flow/${name}/${name}.${extension}`);
  return { name, pdk: name.split('_')[1], files, set: [`core.die=[${die}]`, `core.area=[${core}]`], peer };
}

const UART = tile('tt_um_uart');
const GCD = block(SMALL_FLOW_DESIGNS[0]);
const SMALL = [UART, tile('tt_um_sbox'), ...SMALL_FLOW_DESIGNS.map(block)];
const LARGE = LARGE_FLOW_DESIGNS.map(block);
export const IBEX = LARGE[1];
const PLACERS = [
  ...[
    'tapeout',
    'annealing',
    'quenching',
    'lookahead',
    'min-cut',
    'quadrisection',
    'net-distance',
    'routing-regions',
  ],
  ...['galet', 'ilp-rows', 'trunk-a', 'trunk-b', 'trunk-c', 'trunk-d', 'trunk-e'],
  ...['kraftwerk', 'kraftwerk-nc', 'mongrel', 'fd-mongrel', 'kraftwerk-nc-mongrel'],
];

const COLUMNS: readonly Column[] = [
  { key: 'design', title: 'Design' },
  { key: 'placer', title: 'Placer' },
  { key: 'wire', title: 'Wire µm', digits: 0 },
  { key: 'wireRatio', title: 'Of OpenROAD', digits: 2 },
  { key: 'vias', title: 'Vias', digits: 0 },
  { key: 'viaRatio', title: 'Of OpenROAD', digits: 2 },
  { key: 'wns', title: 'Worst slack ns', digits: 3 },
  ...TIMING_COLUMNS,
  { key: 'failed', title: 'Sign-off fails on' },
  { key: 'seconds', title: 'Seconds', digits: 1 },
  { key: 'megabytes', title: 'MB', digits: 0 },
  PROBLEM_COLUMN,
];

export async function runTapeout(
  bench: Bench,
  chip: Chip,
  placer?: string,
): Promise<{ files: string[]; out: string; run: Measurement }> {
  bench.log([chip.name, placer].join(' ').trim());
  const folder = await mkdtemp(join(bench.scratch, 'run-'));
  const out = join(folder, 'out');
  const config = join(folder, 'config.json');
  await writeFile(config, JSON.stringify({ extends: [...new Set(['tapeout', placer ?? 'tapeout'])] }));
  const files = await withProcessFiles(sharedFiles(chip.files), {
    pdk: chip.pdk,
    pdkRoot: join(BENCHMARKS, 'pdk', chip.pdk),
  });
  const flags = [
    ...chip.set.flatMap((option) => ['--set', option]),
    ...(bench.threads ? ['--threads', String(bench.threads)] : []),
  ];
  const run = await measureCli(['run', ...files, '-c', config, '--out', out, ...flags], folder);
  return { files, out, run };
}

async function tapeOut(bench: Bench, chip: Chip, placer?: string): Promise<Row> {
  const { files, out, run } = await runTapeout(bench, chip, placer);
  const routed = join(out, 'routed.def');
  if (!existsSync(routed)) return { design: chip.name, placer, problem: failureOf(run) };

  const metrics = JSON.parse(await readFile(join(out, 'metrics.json'), 'utf8')) as Metrics;
  const { routing, signOff = [] } = metrics;
  const { wirelength = NaN, vias = NaN } = routing ?? {};
  const lefs = files.filter((file) => file.endsWith('lef')).flatMap((file) => ['--lef', file]);
  const wires = await execute(['python3', REFEREE, 'routes', routed, '--power', ...lefs]);
  const cells = await execute(['python3', REFEREE, 'def', routed, routed, ...lefs]);
  const refused = [wires, cells].find(({ status }) => status !== 0);
  return {
    design: chip.name,
    placer,
    wire: wirelength,
    vias,
    ...(chip.peer && !placer && { wireRatio: wirelength / chip.peer.wire, viaRatio: vias / chip.peer.vias }),
    ...(await timingOf(out, files, metrics)),
    failed: signOff.flatMap(({ name, status }) => (status === 'failed' ? name : [])).join(', ') || undefined,
    seconds: run.seconds,
    megabytes: run.megabytes,
    problem: refused && `the referee: ${(refused.stdout || refused.stderr).trim().slice(0, 200)}`,
  };
}

async function tabulate(
  bench: Bench,
  chips: readonly Chip[],
  placers?: readonly string[],
): Promise<SuiteResult> {
  const rows: Row[] = [];
  for (const chip of chips) {
    for (const placer of placers ?? [undefined]) rows.push(await tapeOut(bench, chip, placer));
    if (chip.peer && !placers) rows.push({ design: chip.name, placer: 'OpenROAD, recorded', ...chip.peer });
  }
  const notes = [
    'The referee judges wires, power grid and cells. Slacks and slews are those of OpenSTA (`sta` on the PATH) on our SPEF.',
    "Targets: at most 0.85 of OpenROAD's wire; no more vias or area; better slacks; no hold, slew or load violation.",
    'Targets: the UART tile in 30 s; ibex in 600 s and 2,048 MB, with 60 s for its repairs.',
  ];
  return { columns: COLUMNS, rows, notes, ok: rows.every(({ problem }) => !problem) };
}

export const tapeout: Suite = {
  name: 'tapeout',
  summary: 'From Verilog to GDSII: two tiles, and gcd on two processes',
  run: (bench) => tabulate(bench, SMALL),
};

export const tapeoutLarge: Suite = {
  name: 'tapeout-large',
  summary: 'From Verilog to GDSII: aes and ibex',
  run: (bench) => tabulate(bench, LARGE),
};

export const tapeoutPlacers: Suite = {
  name: 'tapeout-placers',
  summary: "The papers' placers in the tapeout flow, on gcd and the UART tile",
  run: (bench) => tabulate(bench, [GCD, UART], bench.presets.length > 0 ? bench.presets : PLACERS),
};
