import { Store } from '@cellwright/experiment/runs';
import { asUse, Injector, planServices } from '@cellwright/kernel';
import type { Executor, FlowSpec, JobHost, Registry } from '@cellwright/kernel';
import { assignmentLayers } from '../config/assignments.js';
import { settingsLayer } from '../config/layers.js';
import type { Layer } from '../config/layers.js';
import type { HandlerSetup } from './handler.js';

/** The executor that `spec` names. */
export async function executorOf(spec: FlowSpec, registry: Registry): Promise<Executor> {
  return new Injector(await planServices(spec, registry, ['executor'])).resolve('executor');
}

export function hostOf(setup: HandlerSetup, rest: Pick<JobHost, 'jobs' | 'threads' | 'log'>): JobHost {
  const handler = new URL('./handler.js', import.meta.url).href;
  return { ...rest, handler, setup, entries: new Store(setup.store) };
}

/** The id of the executor for one machine, or for several. */
export async function defaultExecutor(settings: 'base' | 'cluster'): Promise<string> {
  return asUse((await settingsLayer(settings)).config.services?.executor ?? '').use;
}

/** What chooses the executor for a Redis address. */
export async function redisLayers(redis: string | undefined, folder: string): Promise<Layer[]> {
  if (redis === undefined) return [];
  const id = await defaultExecutor('cluster');
  return assignmentLayers({ 'services.executor': id, [`${id}.redis`]: redis }, folder);
}
