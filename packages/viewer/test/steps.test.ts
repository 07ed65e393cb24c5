import { checkPlacement, movableCells } from '@cellwright/model';
import type { PlacedDesign } from '@cellwright/model';
import { routedSample, sampleDesign } from '@cellwright/testkit';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { draftKey, formatDraft, storeDraft } from '../app/src/edit/draft.js';
import { Editor } from '../app/src/edit/editor.js';
import { move, nudge, remove } from '../app/src/edit/steps.js';
import { judge } from '../app/src/edit/verdict.js';

const SNAP = { on: true, reach: 3 };
const editorOf = (layout: PlacedDesign) => new Editor({ ...layout, figures: [], locks: [] });
afterEach(() => void vi.unstubAllGlobals());

test('wherever a group is dragged, its cells do not land on each other', () => {
  const layout = sampleDesign({
    cells: 80,
    start: 'legal',
    alternateRows: true,
    doubleHeight: true,
    subrows: true,
    rowGaps: true,
  });
  const group = fc.uniqueArray(fc.constantFrom(...movableCells(layout.design)), {
    minLength: 2,
    maxLength: 20,
  });
  const far = fc.integer({ min: -300, max: 300 });
  let moves = 0;
  const property = fc.property(group, far, far, (cells, x, y) => {
    const editor = editorOf(layout);
    const step = move(editor.scene, { cells, marks: [] }, { x, y }, SNAP);
    if (step) editor.commit(step);
    moves += Number(step !== undefined);
    const { placement } = editor.scene;
    const alone = { ...placement, x: placement.x.map((value, cell) => (cells.includes(cell) ? value : NaN)) };
    expect(checkPlacement(layout.design, alone).map(({ kind }) => kind)).toEqual(['unplaced']);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
  expect(moves).toBeGreaterThan(50);
});

test('deleting all wires one by one leaves no via, and a wire that is nudged and nudged back has lost none', () => {
  const editor = editorOf(routedSample());
  const { scene } = editor;
  const left = (kind: string) =>
    scene.marks.flatMap((mark, at) => (mark.kind === kind && scene.has(at) ? at : []));
  const vias = left('via').length;
  let wire = 7;
  for (const y of [-1, -1, -1, 1, 1, 1])
    [wire] = editor.commit(nudge(scene, { cells: [], marks: [wire] }, { x: 0, y })!);
  expect([left('via').length, judge(editor.layout, editor.edits()).violations]).toEqual([vias, []]);

  for (const one of left('wire')) editor.commit(remove(scene, [one]));
  expect([vias > 0, left('via')]).toEqual([true, []]);
});

test('in a full browser, drafts that are saved make way, and unsaved ones never do', () => {
  const draft = (saved: number) => formatDraft({ steps: [{ label: 'move' }], done: 1, saved });
  const stored = { [draftKey('saved')]: draft(1), [draftKey('unsaved')]: draft(0) };
  const methods = {
    getItem: (key: string) => stored[key],
    removeItem: (key: string) => Reflect.deleteProperty(stored, key),
    setItem(key: string, text: string) {
      if (Object.keys(stored).length === 2) throw new Error('Full');
      stored[key] = text;
    },
  };
  vi.stubGlobal('localStorage', Object.setPrototypeOf(stored, methods));
  expect(['new', 'more'].map((name) => storeDraft(draftKey(name), draft(0)))).toEqual([true, false]);
  expect(Object.keys(stored)).toEqual(['unsaved', 'new'].map(draftKey));
});
