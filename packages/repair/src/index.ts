export { typesNamed, type Catalogue } from './catalogue.js';
export { worstOf, type CellType } from './cell-type.js';
export { clustersOf, middleOf } from './clusters.js';
export { REPAIRS, type Purpose } from './ledger.js';
export { legalizeEdits } from './legalize.js';
export { Optimizer, optimizerOptions } from './optimizer.js';
export { worthUsing, type Repeater } from './repeater.js';
export { REPAIR_STAGE, repairOptions, runRepair } from './stage.js';
export { distance, type Workbench } from './workbench.js';
