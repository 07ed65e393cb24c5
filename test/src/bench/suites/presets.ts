import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ExitCode, isCellwrightError, messageOf, runFlow, snapshotOf } from '@cellwright/kernel';
import { sampleDesign } from '@cellwright/testkit';
import type { TestInput } from '@cellwright/testkit';
import { loadConfig, run } from 'cellwright';
import { BENCHMARKS } from '../../paths.js';
import { presetNames } from '../../workspaces.js';
import { sharedFiles } from '../designs.js';
import type { Bench, Suite, SuiteResult } from '../suite.js';

/** Seconds. It keeps two thousand runs within an hour; the larger designs are legalized from a search cut short. */
const TIME_LIMIT = 1;
/** Seconds. A router must go on past the limit, and takes very long on a large design whose placement was cut short. */
const GIVE_UP = 60;

const NANGATE = ['pdk/nangate45/Nangate45.lef', 'pdk/nangate45/nangate45_typ.lib'];
const SKY130 = ['sky130hd.tlef', 'sky130_fd_sc_hd_merged.lef', 'sky130hd_tt.lib.gz'];
const GCD = 'nangate45-unplaced/gcd/gcd';
/** The smallest shared designs with a blockage, and with movable macros. */
const WITH_OBSTACLES = ['openroad-gpl/simple01-obs/simple01-obs.def', 'mcnc-yal/g2/g2.yal'];
/** The codes of the kernel's verdicts on a plugin. Any other failure tells the user what the design lacks. */
const FAULTS = ['plugin-threw', 'broken-contract', 'unkept-promise', 'illegal-result'];

/** A design's files, or one that was generated. */
type Source = string[] | TestInput;

interface Verdict {
  readonly end: 'legal' | 'analysed' | 'refused' | 'unmet' | 'faults';
  readonly reason?: string;
}

export const presets: Suite = {
  name: 'presets',
  summary: 'Every preset on every shared design',
  run: (bench) => sweep(bench, presetNames(), everyDesign()),
};

export const obstacles: Suite = {
  name: 'obstacles',
  summary: 'Every preset that places rows, on designs with macros, fences, blockages or tall cells',
  async run(bench) {
    const features = { fences: true, macros: true, doubleHeight: true, blockages: true };
    const shared = everyDesign();
    const designs = new Map<string, Source>([
      ['a sample with all four', sampleDesign({ cells: 200, start: 'global', ...features })],
      ['fenced gcd', fencedGcd(bench.scratch)],
      ...WITH_OBSTACLES.map((path) => [path, shared.get(path) ?? sharedFiles([path])] as const),
    ]);
    return sweep(bench, await rowPlacingPresets(), designs);
  },
};

async function sweep(
  bench: Bench,
  usual: readonly string[],
  designs: ReadonlyMap<string, Source>,
): Promise<SuiteResult> {
  const tallies = (bench.presets.length > 0 ? bench.presets : usual).map((preset) => ({
    preset,
    counts: { legal: 0, analysed: 0, refused: 0, unmet: 0, faults: 0 },
    reasons: new Set<string>(),
  }));
  for (const [design, source] of designs) {
    for (const { preset, counts, reasons } of tallies) {
      const began = performance.now();
      const { end, reason = '' } = await attempt(bench, preset, source);
      bench.log(
        `${preset}, ${design}: ${end} in ${((performance.now() - began) / 1000).toFixed(1)} s ${reason}`,
      );
      counts[end]++;
      if (reason) reasons.add(reason.split(':')[0]);
    }
  }
  const rows = tallies.map(({ preset, counts, reasons }) => ({
    preset,
    ...counts,
    reasons: [...reasons].join(', '),
  }));
  const titles = {
    legal: 'Legal',
    analysed: 'Analysed',
    refused: 'Refused',
    unmet: 'Goal unmet',
    faults: 'Faults',
  };
  const columns = [
    { key: 'preset', title: 'Preset' },
    ...Object.entries(titles).map(([key, title]) => ({ key, title, digits: 0 })),
    { key: 'reasons', title: 'Reasons' },
  ];
  const notes = [
    `${designs.size} designs, with a time limit of ${TIME_LIMIT} s, and interrupted after ${GIVE_UP} s. Legality by the kernel.`,
  ];
  return { columns, rows, notes, ok: rows.every(({ faults }) => faults === 0) };
}

/** The presets with a global placer, but not those that go on to lay wires. */
async function rowPlacingPresets(): Promise<string[]> {
  const names: string[] = [];
  for (const config of presetNames()) {
    const kinds = (await loadConfig({ config })).plan.steps.map(({ plugin }) => plugin.kind);
    if (kinds.includes('global-placer') && !kinds.some((kind) => /^(channel|detailed)-router$/.test(kind)))
      names.push(config);
  }
  return names;
}

/** No shared design with timing has a fence. This is gcd with its first sixty cells in one, and a blockage in the middle. */
function fencedGcd(folder: string): string[] {
  const [def, ...others] = sharedFiles([`${GCD}.def`, `${GCD}.sdc`, ...NANGATE]);
  const text = readFileSync(def, 'utf8');
  const members = [...text.matchAll(/^- (\S+) [A-Z]+\d*_X\d+ ;/gm)].slice(0, 60).map(([, name]) => name);
  const region = 'REGIONS 1 ;\n- fence ( 66000 56000 ) ( 104000 84000 ) + TYPE FENCE ;\nEND REGIONS\n';
  const blockage = 'BLOCKAGES 1 ;\n- PLACEMENT RECT ( 123000 126000 ) ( 180000 168000 ) ;\nEND BLOCKAGES\n';
  const group = `GROUPS 1 ;\n- fenced ${members.join(' ')} + REGION fence ;\nEND GROUPS\n`;
  const fenced = join(folder, 'fenced.def');
  writeFileSync(
    fenced,
    text
      .replace(/^COMPONENTS/m, `${region}$&`)
      .replace(/^NETS/m, `${blockage}$&`)
      .replace(/^END DESIGN/m, `${group}$&`),
  );
  return [fenced, ...others];
}

async function attempt({ threads }: Bench, config: string, source: Source): Promise<Verdict> {
  const limits = { threads, timeLimit: TIME_LIMIT, signal: AbortSignal.timeout(1000 * GIVE_UP) };
  try {
    const { failure, legal, history } = Array.isArray(source)
      ? await run({ files: source, config, format: 'channel', ...limits })
      : await runFlow(
          (await loadConfig({ config })).plan,
          limits,
          snapshotOf(source.design, source.placement),
        );
    if (!failure) return { end: legal ? 'legal' : 'analysed' };
    // A preset that moves nothing can only report that its input is not legal.
    const moved = history.some(({ kind }) => /placer|legalizer|floorplanner/.test(kind));
    return {
      end: moved && FAULTS.includes(failure.code) ? 'faults' : 'unmet',
      reason: `${failure.code}: ${failure.message}`,
    };
  } catch (error) {
    if (!isCellwrightError(error)) return { end: 'faults', reason: `thrown: ${messageOf(error)}` };
    const reason = `${error.code}: ${error.message}`;
    if (FAULTS.includes(error.code)) return { end: 'faults', reason };
    return { end: error.exitCode === ExitCode.BadInput ? 'refused' : 'unmet', reason };
  }
}

/** Each design's files, by its path among the benchmarks. A netlist counts only if it has no DEF beside it. */
function everyDesign(): Map<string, string[]> {
  const paths = readdirSync(sharedFiles(['.'])[0], { recursive: true, encoding: 'utf8' }).sort();
  const has = (path: string): boolean => existsSync(join(BENCHMARKS, path));
  const isDesign = (path: string): boolean =>
    /\.(aux|blocks|yal|def|def\.gz)$|^channel.*\.txt$/.test(path) ||
    (path.endsWith('.v') && !has(path.replace(/v$/, 'def')));
  const libraryOf = (path: string): string[] => {
    if (!/\.(def|def\.gz|v)$/.test(path)) return [];
    const folder = path.includes('asap7') ? 'iccad24-asap7/lef' : dirname(path);
    const own = paths.filter((other) => dirname(other) === folder && other.endsWith('.lef'));
    if (own.length > 0) return own;
    if (path.startsWith('openroad-gpl')) return ['pdk/nangate45-gpl/nangate45.lef'];
    const constraints = [path.replace(/\w+$/, 'sdc')].filter(has);
    return [
      ...(path.includes('sky130') ? SKY130.map((name) => `pdk/sky130hd/${name}`) : NANGATE),
      ...constraints,
    ];
  };
  return new Map(paths.filter(isDesign).map((path) => [path, sharedFiles([path, ...libraryOf(path)])]));
}
