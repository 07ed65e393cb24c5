import { reroutingPreset } from '../../../src/layout/edits.js';
import { api } from '../api.js';
import type { Pane } from './pane.js';

/** Starts a run from the pane's edited layout, and shows it there. */
export async function continueWith(pane: Pane, preset: string): Promise<void> {
  const work = pane.work.value;
  if (work) pane.show(await api.continueWith(work.run, work.edits(), preset));
}

/** Nothing unless the pane shows a routed layout that can be edited. */
export function reroutingPresetOf({ work }: Pane): string | undefined {
  return work.value && reroutingPreset(work.value.editor.layout);
}

/** The preset that most likely is wanted next. */
export function likelyPreset(pane: Pane): string {
  const design = pane.scene.value?.design;
  const rowless = design?.rows.length === 0 && design.library.sites.length === 0;
  const unplaced = pane.verdict.value?.violations.some(({ kind }) => kind === 'unplaced');
  return reroutingPresetOf(pane) ?? (rowless ? 'floorplan' : unplaced ? 'default' : 'legalize');
}
