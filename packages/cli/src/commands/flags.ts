interface Flag<Value> {
  readonly describe: string;
  readonly requiresArg: true;
  readonly coerce: (given: unknown) => Value;
}

/** A flag that is given twice keeps its last value. */
function lastOf(given: unknown): string {
  return String([given].flat().at(-1));
}

export function textFlag(name: string, describe: string): Flag<string> & { type: 'string' } {
  const coerce = (given: unknown): string => {
    if (lastOf(given) === '') throw new Error(`--${name} needs a value.`);
    return lastOf(given);
  };
  return { describe, type: 'string', requiresArg: true, coerce };
}

/** `expected` completes "must be ...". */
export function numberFlag(
  name: string,
  describe: string,
  expected: string,
  accepts: (value: number) => boolean,
): Flag<number> {
  const coerce = (given: unknown): number => {
    const text = lastOf(given);
    if (text.trim() !== '' && Number.isFinite(Number(text)) && accepts(Number(text))) return Number(text);
    throw new Error(`--${name} must be ${expected}, not "${text}".`);
  };
  return { describe, requiresArg: true, coerce };
}

export function integerFlag(name: string, describe: string, least: number, most = Infinity): Flag<number> {
  const expected = `a whole number from ${least}${most < Infinity ? ` to ${most}` : ' up'}`;
  const accepts = (value: number): boolean => Number.isSafeInteger(value) && value >= least && value <= most;
  return numberFlag(name, describe, expected, accepts);
}

/** A flag that may be repeated. */
export function listFlag(describe: string): {
  type: 'string';
  array: true;
  requiresArg: true;
  describe: string;
} {
  return { type: 'string', array: true, requiresArg: true, describe };
}

export const FILES = {
  type: 'string',
  array: true,
  demandOption: true,
  describe: "The design's files",
} as const;
export const CONFIG = { ...textFlag('config', 'A preset or a config file'), alias: 'c' };
export const FORMAT = textFlag('format', 'The reader for files whose extension is unknown');
export const PDK = textFlag('pdk', 'A process: sky130hd, nangate45, a package, or a YAML file');
export const PDK_ROOT = {
  ...textFlag('pdk-root', "The folder of the process's files (default: $PDK_ROOT)"),
  implies: 'pdk',
};
export const OUT = { ...textFlag('out', 'The folder for the outputs'), default: 'out' };
export const SEED = integerFlag('seed', 'The seed of every random choice (default 1)', 0);
export const JSON_OUTPUT = { type: 'boolean', describe: 'Print JSON on stdout' } as const;
export const SET = listFlag('PLUGIN.OPTION=VALUE or services.KIND=ID; may be repeated');
export const TIME_LIMIT = numberFlag(
  'time-limit',
  'Seconds after which stages return their best',
  'a number of seconds above 0',
  (seconds) => seconds > 0,
);
export const JOBS = integerFlag('jobs', 'How many runs at once (default: one for each core)', 1, 4096);
export const REDIS = textFlag('redis', 'The URL of the Redis server where workers and comparisons meet');
export const PORT = integerFlag(
  'port',
  "The viewer's port on 127.0.0.1 (default: 7420, or any free one)",
  0,
  65535,
);

/** What `compare` and `tune` share. */
export const STUDY_FLAGS = {
  pdk: PDK,
  'pdk-root': PDK_ROOT,
  with: listFlag('A file that every design needs, such as a library; may be repeated'),
  seed: integerFlag('seed', "The first seed (default: each config's own, or 1)", 0),
  metric: listFlag('hpwl (default), area, seconds, routing.vias, timing.wns, claim:NAME...; may be repeated'),
  confidence: numberFlag(
    'confidence',
    'The level of the intervals (default 0.95)',
    'from 0.5 to 0.999',
    (level) => level >= 0.5 && level <= 0.999,
  ),
  set: SET,
  jobs: JOBS,
  threads: integerFlag('threads', 'How many threads each run uses (default 1)', 1, 256),
  'time-limit': TIME_LIMIT,
  redis: REDIS,
  retry: { type: 'boolean', describe: 'Run again what failed or timed out before' },
  format: FORMAT,
  json: JSON_OUTPUT,
} as const;
