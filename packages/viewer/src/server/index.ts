// What `cellwright view` needs. Reports import the package's main entry, which loads none of this.
export { applyEdits, editedMarks, reroutingPreset, unlocked } from '../layout/edits.js';
export type { CellPose, Edits } from '../layout/edits.js';
export { markRect, markShapes, marksOf, netOf, NO_NET, stackOf, usualWidth } from '../layout/marks.js';
export type { Mark, Stack } from '../layout/marks.js';
export type {
  Catalog,
  CellChange,
  Frame,
  Layout,
  Offer,
  Progress,
  RunSummary,
  StageSummary,
} from '../layout/protocol.js';
export type { Host } from './host.js';
export { serve, type ViewerServer } from './serve.js';
