import { readFile, rm, writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { REFEREE } from '../../paths.js';
import { PROBLEM_COLUMN } from '../comparison.js';
import { sharedFiles } from '../designs.js';
import { execute, failureOf, measureCli, measurePeer } from '../measure.js';
import type { Measurement } from '../measure.js';
import { peerCommand } from '../settings.js';
import { geometricMean, ratio } from '../statistics.js';
import type { Bench, Column, Row, Suite } from '../suite.js';

interface Figures {
  readonly wire?: number;
  readonly vias?: number;
  readonly violations?: number;
  readonly seconds?: number;
  readonly megabytes?: number;
  readonly problem?: string;
}

interface Case {
  readonly name: string;
  readonly lefs: readonly string[];
  readonly def: string;
  readonly layers: readonly [lowest: string, highest: string];
  /** TritonRoute's wire, vias, violations, seconds and megabytes. */
  readonly recorded: readonly number[];
}

const NANGATE = ['pdk/nangate45/Nangate45.lef'];
const SKY130 = ['pdk/sky130hd/sky130hd.tlef', 'pdk/sky130hd/sky130_fd_sc_hd_merged.lef'];
const ISPD = 'ispd18/ispd18_test1/ispd18_test1.input';

function toRoute(name: string, lefs: readonly string[], layers: Case['layers'], recorded: number[]): Case {
  return { name, lefs, def: `to-route/${name}.def`, layers, recorded };
}

const CASES: readonly Case[] = [
  toRoute('gcd_nangate45', NANGATE, ['metal2', 'metal10'], [5688, 2221, 0, 4.9, 576]),
  toRoute('gcd_sky130hd', SKY130, ['met1', 'met5'], [4495, 1799, 0, 27, 400]),
  toRoute('uart_tile', SKY130, ['met1', 'met4'], [3944, 2169, 0, 20, 399]),
  {
    ...toRoute('ispd18_test1', [`${ISPD}.lef`], ['Metal2', 'Metal9'], [86_707, 36_252, 0, 149, 608]),
    def: `${ISPD}.def`,
  },
  toRoute('sbox_tile', SKY130, ['met1', 'met4'], [35_384, 11_500, 233, 500, 440]),
];

const FIGURE_COLUMNS: readonly Column[] = [
  { key: 'wire', title: 'Wire', digits: 0 },
  { key: 'vias', title: 'Vias', digits: 0 },
  { key: 'violations', title: 'Violations', digits: 0 },
  { key: 'seconds', title: 'Seconds', digits: 2 },
  { key: 'megabytes', title: 'MB', digits: 0 },
];
const RATIOS = { wire: 'Wire ratio', vias: 'Via ratio', seconds: 'Time ratio', megabytes: 'Memory ratio' };
const RATIO_KEYS = Object.keys(RATIOS) as (keyof typeof RATIOS)[];
const METHOD = 'Whole process, one run each. Wire (microns), vias and violations by the referee.';

export const routing: Suite = {
  name: 'routing',
  summary: 'Detailed routing of five placed designs, against TritonRoute or any --peer that takes {def}',
  async run(bench) {
    const rows: Row[] = [];
    const closedByBoth: Row[] = [];
    let ok = true;
    for (const item of CASES) {
      const [def, ...lefs] = sharedFiles([item.def, ...item.lefs]);
      const [lowest, highest] = item.layers;
      bench.log(item.name);
      const set = [`routing-layers.lowest=${lowest}`, `routing-layers.highest=${highest}`];
      const ours = await route(bench, lefs, def, set);
      const [wire, vias, violations, seconds, megabytes] = item.recorded;
      const peers = await routeByPeers(bench, lefs, def, item.layers, set);
      if (peers.length === 0)
        peers.push(['TritonRoute, recorded', { wire, vias, violations, seconds, megabytes }]);
      for (const [router, theirs] of peers) {
        const ratios = Object.fromEntries(
          RATIO_KEYS.map((key) => [`${key}Ratio`, ratio(ours[key], theirs[key])]),
        );
        const row = { design: item.name, router: 'detail-route', against: router, ...ours, ...ratios };
        rows.push({ design: item.name, router, ...theirs }, row);
        if (theirs.violations === 0 && ours.violations === 0) closedByBoth.push(row);
      }
      ok &&= ours.violations === 0;
    }
    for (const against of new Set(closedByBoth.map((row) => row.against))) {
      const group = closedByBoth.filter((row) => row.against === against);
      const means = RATIO_KEYS.map((key) => [
        `${key}Ratio`,
        geometricMean(group.map((row) => row[`${key}Ratio`] as number)),
      ]);
      rows.push({
        design: `Mean of ${group.length}`,
        router: 'detail-route',
        against,
        ...Object.fromEntries(means),
      });
    }
    const columns = [
      { key: 'design', title: 'Design' },
      { key: 'router', title: 'Router' },
      ...FIGURE_COLUMNS,
      ...RATIO_KEYS.map((key) => ({ key: `${key}Ratio`, title: RATIOS[key], digits: 3 })),
      PROBLEM_COLUMN,
    ];
    const notes = [
      `${METHOD} A ratio is ours over theirs. Means are geometric, over the designs that both routers close.`,
      'Targets: no violation; wire and vias at most 1.00 in the mean and 1.03 on any design; time 0.25; memory 0.5.',
    ];
    return { columns, rows, notes, ok };
  },
};

const LARGE = [
  { name: 'aes_nangate45', lefs: NANGATE },
  { name: 'ibex_sky130hd', lefs: SKY130 },
];

export const largeRouting: Suite = {
  name: 'large-routing',
  summary: 'Detailed routing of aes and ibex, as placed at 50% utilisation',
  async run(bench) {
    const rows: Row[] = [];
    for (const { name, lefs: paths } of LARGE) {
      const [netlist, ...lefs] = sharedFiles([`openroad-flow/${name}/${name}.v`, ...paths]);
      const out = join(bench.scratch, name);
      bench.log(name);
      const placed = await measureCli(
        ['run', ...lefs, netlist, '--set', 'core.utilisation=0.5', '--out', out],
        bench.scratch,
      );
      const figures =
        placed.status === 0
          ? await route(bench, lefs, join(out, 'placement.def'), [])
          : { problem: failureOf(placed) };
      rows.push({ design: name, ...figures });
    }
    return {
      columns: [{ key: 'design', title: 'Design' }, ...FIGURE_COLUMNS, PROBLEM_COLUMN],
      rows,
      notes: [`${METHOD} Placing is not counted.`, 'Target: no violation, in 300 seconds and 2 GB.'],
      ok: rows.every(({ violations }) => violations === 0),
    };
  },
};

function routeWords(
  { scratch, threads }: Bench,
  lefs: readonly string[],
  def: string,
  set: readonly string[],
): string[] {
  const flags = [
    ...set.flatMap((setting) => ['--set', setting]),
    ...(threads ? ['--threads', String(threads)] : []),
  ];
  return ['run', ...lefs, def, '-c', 'detail-route', '--out', join(scratch, 'routed'), ...flags];
}

async function route(
  bench: Bench,
  lefs: readonly string[],
  def: string,
  set: readonly string[],
): Promise<Figures> {
  const run = await measureCli(routeWords(bench, lefs, def, set), bench.scratch);
  return judge(run, join(bench.scratch, 'routed', 'routed.def'), lefs);
}

/** Peers get one LEF that holds all, and the guides of our global router. */
async function routeByPeers(
  bench: Bench,
  lefs: readonly string[],
  def: string,
  [lowest, highest]: Case['layers'],
  set: readonly string[],
): Promise<[string, Figures][]> {
  const { scratch, threads = availableParallelism() } = bench;
  const peers = bench.routers;
  if (peers.length === 0) return [];
  await measureCli(routeWords(bench, lefs, def, [...set, 'global-router.guides=true']), scratch);
  const lef = join(scratch, 'all.lef');
  const texts = await Promise.all(lefs.map((path) => readFile(path, 'utf8')));
  await writeFile(lef, `${texts.join('\n').replaceAll('END LIBRARY', '')}\nEND LIBRARY\n`);
  const out = join(scratch, 'peer.def');
  const values = {
    lef,
    def,
    guide: join(scratch, 'routed', 'route.guide'),
    out,
    lowest,
    highest,
    threads: String(threads),
  };
  const results: [string, Figures][] = [];
  for (const peer of peers) {
    await rm(out, { force: true });
    results.push([peer.name, await judge(await measurePeer(peerCommand(peer, values), scratch), out, lefs)]);
  }
  return results;
}

async function judge(run: Measurement, def: string, lefs: readonly string[]): Promise<Figures> {
  const { seconds, megabytes } = run;
  const problem = run.status === 0 ? undefined : failureOf(run);
  const judged = await execute([REFEREE, 'routes', def, ...lefs.flatMap((lef) => ['--lef', lef])]);
  if (!judged.stdout) return { seconds, megabytes, problem: problem ?? failureOf(judged) };
  const { wirelength, vias, faults } = JSON.parse(judged.stdout) as {
    wirelength: number;
    vias: number;
    faults: Record<string, { count: number }>;
  };
  const violations = Object.values(faults).reduce((sum, { count }) => sum + count, 0);
  return { wire: wirelength, vias, violations, seconds, megabytes, problem };
}
