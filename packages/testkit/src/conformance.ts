import { isStagePlugin } from '@cellwright/kernel';
import type { Plugin } from '@cellwright/kernel';
import { declarationCheck } from './checks/declaration.js';
import { executorChecks } from './checks/executor.js';
import { milpChecks } from './checks/milp.js';
import { partitionerChecks } from './checks/partitioner.js';
import { readerChecks } from './checks/reader.js';
import { stageChecks } from './checks/stage.js';
import { timingChecks } from './checks/timing.js';
import { wirelengthChecks } from './checks/wirelength.js';
import type { Check, Setup } from './setup.js';

const SERVICE_CHECKS = {
  partitioner: partitionerChecks,
  'wirelength-model': wirelengthChecks,
  'timing-engine': timingChecks,
  'milp-solver': milpChecks,
  executor: executorChecks,
};

/** The checks for the plugin's kind, for any test runner. Nothing runs until a check does. */
export function conformanceChecks(plugin: Plugin, setup: Setup = {}): Check[] {
  return [declarationCheck(plugin), ...checksOfKind(plugin, setup)].map((check) => ({
    ...check,
    skipped: setup.skip?.[check.id],
  }));
}

function checksOfKind(plugin: Plugin, setup: Setup): Check[] {
  if (isStagePlugin(plugin)) return stageChecks(plugin, setup);
  if (plugin.kind === 'reader') return readerChecks(plugin, setup);
  // A plugin's own kind of service has only the declaration check.
  return SERVICE_CHECKS[plugin.kind]?.(plugin, setup) ?? [];
}
