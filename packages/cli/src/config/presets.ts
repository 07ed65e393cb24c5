import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CellwrightError, didYouMean } from '@cellwright/kernel';

const FOLDER = fileURLToPath(new URL('../../presets', import.meta.url));

/** What every config is laid over. It is no preset, since it has no flow. */
export const BASE_FILE = settingsFile('base');

/** A config that the commands use themselves, so that their code names no plugin. */
export function settingsFile(name: string): string {
  return join(FOLDER, `${name}.yaml`);
}

/** The folders of presets. */
const GROUPS = ['flows', 'papers', 'analyses'] as const;

/** What most people want. They are listed ahead of their groups. */
const FIRST = ['tapeout', 'default', 'fast', 'quality', 'close-timing', 'detail-route', 'floorplan'];

export interface Preset {
  readonly name: string;
  readonly group: 'common' | (typeof GROUPS)[number];
  /** The file's first comment line. */
  readonly summary: string;
  readonly text: string;
}

function presetFiles(): Map<string, string> {
  return new Map(
    GROUPS.flatMap((group) =>
      readdirSync(join(FOLDER, group)).map((file) => [basename(file, '.yaml'), join(FOLDER, group, file)]),
    ),
  );
}

export function presetNames(): string[] {
  return [...presetFiles().keys()].sort();
}

export function presetFile(name: string): string {
  const file = presetFiles().get(name);
  if (file !== undefined) return file;
  const names = presetNames();
  throw new CellwrightError({
    code: 'unknown-preset',
    message: `There is no preset "${name}".`,
    remedy: `${didYouMean(name, names)}The presets: ${names.join(', ')}.`,
  });
}

export function readPreset(name: string): Preset {
  const file = presetFile(name);
  const text = readFileSync(file, 'utf8');
  const group = FIRST.includes(name) ? 'common' : (basename(dirname(file)) as Preset['group']);
  return { name, group, summary: /^#\s*(.*)/.exec(text)?.[1] ?? '', text };
}

/** The few that most people want, then the papers', then the rest. */
export function listPresets(): Preset[] {
  const presets = [...new Set([...FIRST, ...presetNames()])].map(readPreset);
  const order: Preset['group'][] = ['common', 'papers', 'flows', 'analyses'];
  return order.flatMap((group) => presets.filter((preset) => preset.group === group));
}
