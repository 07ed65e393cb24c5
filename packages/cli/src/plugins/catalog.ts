import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CellwrightError } from '@cellwright/kernel';
import type { Catalog } from '@cellwright/kernel';
import { manifest } from '../manifest.js';
import { importPlugin, isPath, locateModule } from './modules.js';

export const BUILT_IN_PREFIX = '@cellwright/plugin-';

/** The built-ins of the first release. A user's plugin may have had the id of a later one first, and so it keeps it. */
const RESERVED = `abacus annealing area blocks bookshelf bullmq channel channel-global-router channel-reroute
  channel-router cif close-gaps cluster-2d cold-annealing congestion core displacement fd-mongrel
  feedthrough-estimate flip fm ftafp galet-min-cut gate-array gdsii global-swap highs
  ilp-row-order interleave io-pins kraftwerk kraftwerk-nc lefdef liberty linear-clustering
  linear-placement local lookahead macro-legalizer matching maze-router min-cut multilevel-fm
  nesterov net-balance net-distance pairwise-interchange path-groups pin-order-router
  quadrisection quenching rbls reorder report ripple routing-regions row-partition sdc shape-ga
  shift simulated-evolution sintering sta standard-cell tetris timing-report timing-weights
  verilog wirelength yal zigzag`.split(/\s+/);

/** The plugin packages that this one depends on. `folders` are searched to explain an unknown id. */
export function builtInCatalog(folders: readonly string[]): Catalog {
  return {
    ids: Object.keys(manifest.dependencies)
      .filter((name) => name.startsWith(BUILT_IN_PREFIX))
      .map((name) => name.slice(BUILT_IN_PREFIX.length)),
    reserved: RESERVED,
    load: (id) => importPlugin(BUILT_IN_PREFIX + id, id),
    explainMissing: (id) => notListed(id, folders),
  };
}

function notListed(id: string, folders: readonly string[]): CellwrightError | undefined {
  const [stem] = id.split('/');
  const candidates = [`cellwright-plugin-${stem}`, BUILT_IN_PREFIX + stem].filter(
    (name) => !manifest.dependencies[name],
  );
  candidates.push(
    ...folders.flatMap(dependenciesIn).filter((name) => name.endsWith(`/cellwright-plugin-${stem}`)),
  );
  if (isPath(id) || id.includes('cellwright-plugin-')) candidates.push(id);
  const installed = candidates.find((name) => folders.some((folder) => locateModule(name, folder)));
  if (installed === undefined) return undefined;
  return new CellwrightError({
    code: 'plugin-not-listed',
    message: `There is no plugin "${id}" in this run, although ${installed} is installed.`,
    remedy: `List it in the config, as plugins: ["${installed}"], and name it in the flow by the id that it declares.`,
  });
}

/** From the nearest package.json, which alone can tell the scope of a plugin's package. */
function dependenciesIn(folder: string): string[] {
  try {
    const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return Object.keys({ ...dependencies, ...devDependencies });
  } catch {
    return folder === dirname(folder) ? [] : dependenciesIn(dirname(folder));
  }
}
