// What an executor's processes load to run the tasks of a comparison.
import { performTask, Store } from '@cellwright/experiment/runs';
import type { Task, Workshop } from '@cellwright/experiment/runs';
import { CellwrightError, Registry } from '@cellwright/kernel';
import type { JobHandler, Plugin } from '@cellwright/kernel';
import { builtInCatalog } from '../plugins/catalog.js';
import { codeOf, pinCode } from '../plugins/code.js';
import { loadListed } from '../plugins/listed.js';
import type { ListedPlugin } from '../plugins/listed.js';
import { checkPermitted } from './permissions.js';

/** Chosen by whoever starts the executor on this machine, and never by a job. */
export interface HandlerSetup {
  readonly store: string;
  /** The plugins from outside that jobs may use. Several may have one id. */
  readonly listed: readonly ListedPlugin[];
  /** If given, the only built-in plugins that jobs may use. */
  readonly builtIn?: readonly string[];
  /** Given on a worker, whose jobs come from elsewhere: the only commands that they may run. */
  readonly commands?: readonly (readonly string[])[];
}

export default async function createHandler(setup: HandlerSetup): Promise<JobHandler> {
  const outside: Plugin[] = [];
  for (const entry of setup.listed) outside.push(...(await loadListed(entry)));
  pinCode(outside);
  const catalog = builtInCatalog([]);
  const builtIn = new Registry(catalog);
  const buildsOf = async (id: string): Promise<Plugin[]> => {
    const own = outside.filter((one) => one.id === id);
    if (own.length > 0 || !catalog.ids.includes(id.split('/')[0])) return own;
    const plugin = await builtIn.get(id);
    // A job's readers only write its layout out.
    return plugin.kind === 'reader' || (setup.builtIn?.includes(id) ?? true) ? [plugin] : [];
  };

  const registryFor = async (wanted: Task['plugins']): Promise<Registry> => {
    const registry = new Registry();
    for (const [id, { version, hash }] of Object.entries(wanted)) {
      const builds = await buildsOf(id);
      if (builds.length === 0) throw notAllowed(id);
      const same = builds.find(
        (plugin) => codeOf(plugin).version === version && codeOf(plugin).hash === hash,
      );
      if (!same) throw otherBuild(id, wanted[id], codeOf(builds[0]));
      registry.add(same);
    }
    return registry;
  };
  const { commands } = setup;
  const permit: Workshop['permit'] = commands && ((use) => checkPermitted(use, commands));
  const workshop = { store: new Store(setup.store), codeOf, registryFor, permit };
  return (task, context) => performTask(task, workshop, context);
}

function notAllowed(id: string): CellwrightError {
  return new CellwrightError({
    code: 'plugin-not-allowed',
    message: `The worker does not allow the plugin "${id}".`,
    remedy: 'Its operator can allow it with "cellwright worker --plugin", or with --allow if it is built in.',
  });
}

function otherBuild(id: string, ...builds: Task['plugins'][string][]): CellwrightError {
  const [wanted, found] = builds.map(({ version, hash }) => `${version} (code ${hash.slice(0, 8)})`.trim());
  return new CellwrightError({
    code: 'plugin-mismatch',
    message: `The run needs plugin "${id}" ${wanted}, and the process that took it has ${found}.`,
    remedy:
      'Install the same versions on every machine, edit no plugin meanwhile, and run the command again.',
  });
}
