import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Store } from '@cellwright/experiment/runs';
import { CellwrightError } from '@cellwright/kernel';
import type { Executor, JobPool } from '@cellwright/kernel';
import { cannotWrite } from '@cellwright/text';
import { assignmentLayers } from '../config/assignments.js';
import { baseLayer, namedLayer, layersUnder } from '../config/layers.js';
import type { Layer } from '../config/layers.js';
import { flowSpecOf, mergeLayers, optionsOf } from '../config/merge.js';
import { validateEntries } from '../config/validate.js';
import { registryFor } from '../plugins/listed.js';
import { defaultExecutor, executorOf, hostOf, redisLayers } from './executor.js';
import { parseCommand } from './permissions.js';

export interface WorkerOptions {
  readonly redis?: string;
  /** Its `plugins` are allowed, and its `services.executor` is served. */
  readonly config?: string;
  /** Packages and files that are allowed besides. */
  readonly plugin?: readonly string[];
  /** If given, the only built-in plugins that are allowed. */
  readonly allow?: readonly string[];
  /** The only commands that jobs may run. */
  readonly allowCommand?: readonly string[];
  readonly set?: readonly string[];
  readonly jobs?: number;
  readonly signal: AbortSignal;
  readonly log: (text: string) => void;
}

/** How many entries that no job is using stay on the worker's disk. */
const KEPT_ENTRIES = 200;

/** Runs other machines' jobs until the abort. No config is searched for: only what the operator names counts. */
export async function serveJobs(options: WorkerOptions): Promise<void> {
  const { config, plugin: plugins = [], allow, set = [], jobs, signal, log } = options;
  const folder = resolve('.');
  const under = config ? await layersUnder(await namedLayer(config, folder)) : [await baseLayer()];
  const overrides = [...assignmentLayers(set, folder), ...(await redisLayers(options.redis, folder))];
  const commands = (options.allowCommand ?? []).map(parseCommand);
  const merged = mergeLayers([...under, ...overrides]);
  const { registry, listed } = await registryFor(merged.layers);
  await validateEntries(merged, registry);
  for (const id of allow ?? []) await registry.get(id);
  // Each by itself, since two builds of one plugin may both be wanted.
  for (const entry of plugins) {
    const layer: Layer = { config: { plugins: [entry] }, origin: 'command-line', folder };
    listed.push(...(await registryFor([layer])).listed);
  }

  const usual = async (settings: 'base' | 'cluster'): Promise<Executor> => {
    const use = await defaultExecutor(settings);
    return executorOf(
      { flow: [], services: { executor: { use, options: optionsOf(merged, { use }) } } },
      registry,
    );
  };
  // A worker needs two: one that brings it jobs, and one that runs them here. The config may name either.
  const named = await executorOf(flowSpecOf(merged), registry);
  const remote = named.serve ? named : await usual('cluster');
  const local = named.serve ? await usual('base') : named;
  if (!remote.serve) {
    const message = 'The executor for several machines has no workers.';
    throw new CellwrightError({ code: 'wrong-kind', message, remedy: 'Give --redis URL.' });
  }

  const store = new Store(scratchFolder());
  try {
    const host = hostOf({ store: store.folder, listed, builtIn: allow, commands }, { jobs, threads: 1, log });
    const pool = await local.open(host);
    await remote.serve(tidying(pool, store), host, signal).finally(() => pool.close());
  } finally {
    rmSync(store.folder, { recursive: true, force: true });
  }
}

function scratchFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'cellwright-worker-'));
  } catch (error) {
    throw cannotWrite(tmpdir(), error);
  }
}

/** Keeps a worker's disk from filling: entries go once no job uses them and many newer ones have come. */
function tidying(pool: JobPool, store: Store): JobPool {
  const recent = new Set<string>();
  const busy = new Set<readonly string[]>();
  const touch = (keys: readonly string[]): void => {
    for (const key of keys) recent.delete(key);
    for (const key of keys) recent.add(key);
  };
  return {
    concurrency: pool.concurrency,
    close: () => pool.close(),
    async execute(job, signal) {
      busy.add(job.inputs);
      const stale = [...recent].slice(0, -KEPT_ENTRIES);
      for (const key of stale.filter((key) => ![...busy].some((inputs) => inputs.includes(key)))) {
        recent.delete(key);
        store.remove(key);
      }
      const outcome = await pool.execute(job, signal).finally(() => busy.delete(job.inputs));
      touch([...('outputs' in outcome ? outcome.outputs : []), ...job.inputs]);
      return outcome;
    },
  };
}
