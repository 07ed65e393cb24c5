import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ExitCode, isCellwrightError, messageOf } from '@cellwright/kernel';
import { run } from 'cellwright';
import { BENCHMARKS } from '../../paths.js';
import { presetNames } from '../../workspaces.js';
import { sharedFiles } from '../designs.js';
import type { Bench, Row, Suite } from '../suite.js';

/** Seconds. It keeps two thousand runs within an hour; the larger designs are legalized from a search cut short. */
const TIME_LIMIT = 1;
/** Seconds. A router must go on past the limit, and takes very long on a large design whose placement was cut short. */
const GIVE_UP = 60;

const NANGATE = ['pdk/nangate45/Nangate45.lef', 'pdk/nangate45/nangate45_typ.lib'];
const SKY130 = ['sky130hd.tlef', 'sky130_fd_sc_hd_merged.lef', 'sky130hd_tt.lib.gz'];
/** The codes of the kernel's verdicts on a plugin. Any other failure tells the user what the design lacks. */
const FAULTS = ['plugin-threw', 'broken-contract', 'unkept-promise', 'illegal-result'];

interface Verdict {
  readonly end: 'legal' | 'analysed' | 'refused' | 'unmet' | 'faults';
  readonly reason?: string;
}

export const presets: Suite = {
  name: 'presets',
  summary: 'Every preset on every shared design',
  async run(bench) {
    const designs = everyDesign();
    const rows: Row[] = [];
    for (const preset of bench.presets.length > 0 ? bench.presets : presetNames()) {
      const counts = { legal: 0, analysed: 0, refused: 0, unmet: 0, faults: 0 };
      const reasons = new Set<string>();
      for (const [design, files] of designs) {
        const began = performance.now();
        const { end, reason = '' } = await attempt(bench, preset, files);
        bench.log(
          `${preset}, ${design}: ${end} in ${((performance.now() - began) / 1000).toFixed(1)} s ${reason}`,
        );
        counts[end]++;
        if (reason) reasons.add(reason.split(':')[0]);
      }
      rows.push({ preset, ...counts, reasons: [...reasons].join(', ') });
    }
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
  },
};

async function attempt({ threads }: Bench, config: string, files: readonly string[]): Promise<Verdict> {
  try {
    const { failure, legal, history } = await run({
      files,
      config,
      format: 'channel',
      threads,
      timeLimit: TIME_LIMIT,
      signal: AbortSignal.timeout(1000 * GIVE_UP),
    });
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
