import { join } from 'node:path';
import { PROBLEM_COLUMN } from '../comparison.js';
import { sharedFiles } from '../designs.js';
import { failureOf, measureCli } from '../measure.js';
import type { Bench, Row, Suite } from '../suite.js';

const NANGATE = ['pdk/nangate45/Nangate45.lef'];
const SKY130 = ['pdk/sky130hd/sky130hd.tlef', 'pdk/sky130hd/sky130_fd_sc_hd_merged.lef'];
const HPWL_ALONE = ['nesterov', 'cold-annealing', 'reorder'].map((id) => `${id}.objective=hpwl`);

/** The settings of `default` in each run of a design. Without any, the input's own placement is routed. */
const PLACERS: Readonly<Record<string, readonly string[] | undefined>> = {
  given: undefined,
  default: [],
  ...Object.fromEntries(
    [1, 0.8, 0.6].map((density) => [
      `HPWL at ${density}`,
      [...HPWL_ALONE, 'nesterov.tracks=null', `nesterov.density=${density}`],
    ]),
  ),
};

interface Case {
  readonly def: string;
  readonly lefs: readonly string[];
  readonly routing?: readonly string[];
  readonly placers: readonly string[];
}

const OURS = Object.keys(PLACERS).slice(1);
const CASES: readonly Case[] = [
  {
    def: 'ispd18/ispd18_test1/ispd18_test1.input.def',
    lefs: ['ispd18/ispd18_test1/ispd18_test1.input.lef'],
    placers: ['given', 'default'],
  },
  { def: 'to-route/sbox_tile.def', lefs: SKY130, routing: ['routing-layers.highest=met4'], placers: OURS },
  { def: 'openroad-dpl/aes/aes_cipher_top_replace.def', lefs: NANGATE, placers: OURS },
  { def: 'openroad-dpl/ibex/ibex_core_replace.def', lefs: NANGATE, placers: OURS },
];

export const routedLength: Suite = {
  name: 'routed-length',
  summary: 'Wire and vias after detailed routing, for placements by trees and by HPWL',
  async run(bench) {
    const rows: Row[] = [];
    for (const item of CASES)
      for (const placer of item.placers) rows.push(await placeAndRoute(bench, item, placer));
    const counts = { wirelength: 'Wire', vias: 'Vias', violations: 'Violations' };
    const columns = [
      { key: 'design', title: 'Design' },
      { key: 'placer', title: 'Placement' },
      ...Object.entries(counts).map(([key, title]) => ({ key, title, digits: 0 })),
      PROBLEM_COLUMN,
    ];
    const notes = [
      'Targets: on ispd18_test1, 0.95 of the wire of the given placement. On the others, 0.95 of the best by HPWL, with no more vias.',
    ];
    return {
      columns,
      rows,
      notes,
      ok: rows.every(({ placer, problem }) => placer !== 'default' || !problem),
    };
  },
};

async function placeAndRoute(bench: Bench, { routing = [], ...files }: Case, placer: string): Promise<Row> {
  const row = { design: files.def.replace(/^.*\/|\..*$/g, ''), placer };
  bench.log(`${row.design}: ${placer}`);
  const [given, ...lefs] = sharedFiles([files.def, ...files.lefs]);
  const run = (def: string, preset: string, set: readonly string[]): ReturnType<typeof measureCli> => {
    const flags = ['-c', preset, '--out', join(bench.scratch, preset), '--json'];
    return measureCli(
      ['run', def, ...lefs, ...flags, ...set.flatMap((one) => ['--set', one])],
      bench.scratch,
    );
  };
  const settings = PLACERS[placer];
  const placed = settings && (await run(given, 'default', settings));
  if (placed && placed.status !== 0) return { ...row, problem: failureOf(placed) };
  const routed = await run(
    placed ? join(bench.scratch, 'default', 'placement.def') : given,
    'detail-route',
    routing,
  );
  const figures = (JSON.parse(routed.stdout || '{}') as { routing?: Row }).routing;
  return { ...row, ...figures, problem: routed.status === 0 ? undefined : failureOf(routed) };
}
