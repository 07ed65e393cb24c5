// What a single run needs. It loads without the statistics and the drawing code.
export { NotPlainError } from '@cellwright/model/plain';
export { keyOf } from './codec.js';
export { servicesFor, type CodeOf, type PluginCode } from './keys.js';
export { StageCache, type CacheSettings } from './stage-cache.js';
export { Store } from './store.js';
export {
  performTask,
  saveInput,
  type FinalLayout,
  type RunStatus,
  type Task,
  type Workshop,
} from './task.js';
