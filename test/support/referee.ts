import { spawnSync } from 'node:child_process';
import { REFEREE } from '../src/paths.js';

export interface Verdict {
  readonly legal: boolean;
  readonly hpwl: number;
  readonly [detail: string]: unknown;
}

/** Asks the independent judge in ../shared, such as `referee('place', aux, pl)`. */
export function referee(mode: 'place' | 'def' | 'routes' | 'floorplan', ...args: string[]): Verdict {
  const { stdout, stderr, error } = spawnSync(REFEREE, [mode, ...args], {
    encoding: 'utf8',
  });
  if (!stdout) throw new Error(`The referee gave no verdict: ${error?.message ?? stderr}`);
  return JSON.parse(stdout);
}
