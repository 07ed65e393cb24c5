import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { CellwrightError } from '@cellwright/kernel';
import type { OutputFile } from '@cellwright/kernel';
import type { ResolvedConfig } from '../config/resolved.js';
import { SECTIONS } from '../config/stages.js';
import { checkWritable, filesListedIn, isAmong, jsonFile, refuseOverwrite } from './folder.js';
import { Ledger } from './ledger.js';
import type { Metrics } from './metrics.js';

export const METRICS_FILE = 'metrics.json';
const CONFIG_FILE = 'config.json';

/** The stages' files, and the config. */
export function filesOfRun(fromStages: readonly OutputFile[], config: ResolvedConfig): OutputFile[] {
  const reserved = fromStages.find(({ name }) => name === METRICS_FILE || name === CONFIG_FILE);
  if (reserved) {
    throw new CellwrightError({
      code: 'reserved-output',
      message: `A stage returned a file named ${reserved.name}, which is the run's own.`,
      remedy: "Give the plugin's output another name.",
    });
  }
  return [...fromStages, jsonFile(CONFIG_FILE, config)];
}

/** The folder of one run. While it has a metrics.json, the files listed there are all of that run. */
export class RunFolder {
  private constructor(
    private readonly path: string,
    private readonly configFiles: readonly string[],
    /** Whether config.json is the config in use, and so stays as it is. */
    private readonly keepsConfig: boolean,
  ) {}

  /** Finds what it can before the work, and changes nothing. `topFile` is the config's, unless flags change it. */
  static async open(
    path: string,
    config: ResolvedConfig,
    configFiles: readonly string[],
    topFile?: string,
  ): Promise<RunFolder> {
    await checkWritable(path);
    const stored = join(path, CONFIG_FILE);
    const keepsConfig =
      isAmong(stored, configFiles) &&
      sameMeaning(
        await readFile(stored, 'utf8'),
        config,
        topFile !== undefined && isAmong(stored, [topFile]),
      );
    const names = keepsConfig ? [METRICS_FILE] : [METRICS_FILE, CONFIG_FILE];
    refuseOverwrite(path, names, configFiles);
    (await ledgerOfRuns(path)).refuseForeign(names.map((name) => ({ name })));
    return new RunFolder(path, configFiles, keepsConfig);
  }

  /** The files of earlier runs that will stay beside these. Inputs of this run need no mention. */
  async leftBeside(files: readonly OutputFile[], sources: readonly string[]): Promise<string[]> {
    const listed = await filesListedIn(join(this.path, METRICS_FILE));
    return (await ledgerOfRuns(this.path))
      .besides(files.map(({ name }) => name))
      .filter((name) => listed.includes(name) && !isAmong(join(this.path, name), sources));
  }

  /** Replaces the earlier run's files. `sources` are the files that this one read. Returns the paths. */
  async save(files: readonly OutputFile[], metrics: Metrics, sources: readonly string[]): Promise<string[]> {
    const inputs = [...sources, ...this.configFiles];
    const all = [...files, jsonFile(METRICS_FILE, metrics)];
    const fresh = all.filter(({ name }) => !(this.keepsConfig && name === CONFIG_FILE));
    const names = fresh.map(({ name }) => name);
    refuseOverwrite(this.path, names, inputs);
    const ledger = await ledgerOfRuns(this.path);
    ledger.refuseForeign(fresh, ' In the same folder, --resume then takes the finished stages.');
    await ledger.write(fresh);
    return all.map(({ name }) => join(this.path, name));
  }
}

async function ledgerOfRuns(folder: string): Promise<Ledger> {
  const listed = await filesListedIn(join(folder, METRICS_FILE));
  return Ledger.open(folder, listed.includes(CONFIG_FILE) ? [...listed, METRICS_FILE] : []);
}

/** The number of threads has no bearing on a result. An earlier release's file lacks all that was added since. */
function sameMeaning(storedText: string, config: ResolvedConfig, usedAsItIs: boolean): boolean {
  const meaning = (text: string): object => ({ ...JSON.parse(text), threads: undefined });
  const stored = meaning(storedText);
  const isResolved = ['version', 'readers', 'services', ...SECTIONS].every((key) => key in stored);
  return (usedAsItIs && isResolved) || isDeepStrictEqual(stored, meaning(JSON.stringify(config)));
}
