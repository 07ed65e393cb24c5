export type { Contrast, Verdict } from './contrast.js';
export { chooseMetric, type ComparedMetric } from './metric.js';
export { runsCsv } from './report/csv.js';
export { reportFileNames, reportFiles } from './report/files.js';
export { markdownTable, textTable } from './report/layout.js';
export { reportPage } from './report/page.js';
export { paperCaption, paperCsv, paperLatex, paperTable } from './report/paper.js';
export {
  caveats,
  designTable,
  formatVerdict,
  problemTable,
  variantTable,
  type TextTable,
} from './report/tables.js';
export { byMetric, Comparison, RESULTS_FILE, RESULTS_VERSION, STORE_FOLDER, valueOf } from './results.js';
export type { DesignEntry, Results, RunRow, VariantEntry } from './results.js';
export { keyOf, NotPlainError, performTask, saveInput, servicesFor, StageCache } from './runs/index.js';
export { Store } from './runs/index.js';
export type { CacheSettings, CodeOf, FinalLayout, PluginCode, RunStatus, Task } from './runs/index.js';
export type { Workshop } from './runs/index.js';
export { runTrials, type Schedule } from './schedule.js';
export { geometricMean, pairedInterval, paretoFront, type Interval } from './statistics.js';
export { summarise } from './summary.js';
export type { DesignScore, Summary, VariantScore } from './summary.js';
export { recipeOf, type PlannedFlow, type Recipe, type RecipeSource, type Trial } from './trials.js';
export { search, type Run, type SearchSettings } from './tune/search.js';
export { coordinateOf, isRange, valueAt, type Dimension, type Point } from './tune/space.js';
export type { Candidate, Measured } from './tune/standings.js';
