import { MIRROR_X, MIRROR_Y } from '@cellwright/model';
import { usualWidth } from '../../../src/layout/marks.js';
import type { Editor, Step } from '../edit/editor.js';
import {
  copy,
  flip,
  lockable,
  movable,
  nudge,
  remove,
  swap,
  toggleLocks,
  turn,
  turnable,
} from '../edit/steps.js';
import { NOTHING } from '../scene/scene.js';
import type { Scene, Selection } from '../scene/scene.js';
import { continueWith, reroutingPresetOf } from './continuing.js';
import { active, playing, toggleSplit } from './desk.js';
import { exportPane } from './exports.js';
import { stepThroughFaults } from './faults.js';
import { complain } from './notices.js';
import type { Pane } from './pane.js';
import { cellStyle, dialog, hidden, panelsShown, snapOn, switchTheme, toggleIn, tool } from './settings.js';
import type { Tool } from './settings.js';

/** One thing that a button or a key does to the active pane. The help is made from these too. */
export interface Command {
  readonly label: string;
  readonly group: 'View' | 'Tools' | 'Edit' | 'Run';
  /** As `keyName` spells them. The first is shown. */
  readonly keys: readonly string[];
  enabled?(pane: Pane): boolean;
  /** For a switch. */
  on?(pane: Pane): boolean;
  run(pane: Pane): unknown;
}

/** CSS pixels that an arrow key pans by. */
const PAN_STEP = 80;

const editable = (pane: Pane): boolean => pane.work.value !== undefined;

function view(label: string, keys: string[], run: Command['run'], on?: Command['on']): Command {
  return { label, group: 'View', keys, run, on };
}

/** A wire that was drawn beside a detailed router's could be neither judged with them nor saved in their DEF. */
export function suits(name: Tool, pane: Pane): boolean {
  const layout = pane.work.value?.editor.layout;
  return name === 'select' || (layout !== undefined && !(name === 'wire' && layout.routes));
}

function pickTool(label: string, key: string, name: Tool): Command {
  const enabled = (pane: Pane): boolean => suits(name, pane);
  return {
    label,
    group: 'Tools',
    keys: [key],
    enabled,
    on: () => tool.value === name,
    run: () => (tool.value = name),
  };
}

function edit(
  label: string,
  keys: string[],
  applies: (scene: Scene, selection: Selection) => boolean,
  make: (scene: Scene, selection: Selection, pane: Pane) => Step | undefined,
): Command {
  return {
    label,
    group: 'Edit',
    keys,
    enabled({ work, revision, selection }) {
      void revision.value;
      return work.value !== undefined && applies(work.value.editor.scene, selection.value);
    },
    run: (pane) => commit(pane, (scene) => make(scene, pane.selection.value, pane)),
  };
}

/** The marks that the step adds take the place of the selected ones. */
export function commit({ work, selection }: Pane, make: (scene: Scene) => Step | undefined): void {
  const editor = work.value?.editor;
  editor?.attempt();
  const step = editor && make(editor.scene);
  if (!editor || !step) return;
  const added = editor.commit(step);
  const { cells, marks, held } = selection.value;
  if (step.added?.length || step.removed?.length)
    selection.value = { cells, marks: added.slice(0, marks.length), held };
}

function rewind(
  label: string,
  keys: string[],
  left: (editor: Editor) => number,
  act: (editor: Editor) => void,
): Command {
  return {
    label,
    group: 'Edit',
    keys,
    enabled: ({ work, revision }) => (
      revision.value,
      work.value !== undefined && left(work.value.editor) > 0
    ),
    run({ work, selection, hover }) {
      // The marks in question may be about to go.
      selection.value = { ...selection.value, marks: [] };
      hover.value = NOTHING;
      if (work.value) act(work.value.editor);
    },
  };
}

const anyMovable = (scene: Scene, { cells }: Selection): boolean => movable(scene, cells).length > 0;
const anyMarks = (_: Scene, { marks }: Selection): boolean => marks.length > 0;

/** Nudges the selection, if that is held or the tool is Move; else pans. */
function arrow(key: string, right: number, up: number): Command {
  return view('Nudge, or pan', [key], (pane) => {
    const [scene, selection] = [pane.work.value?.editor.scene, pane.selection.value];
    const held = selection.held || tool.value === 'move';
    if (!scene || !held || !(anyMovable(scene, selection) || anyMarks(scene, selection)))
      return pane.pan(-right * PAN_STEP, up * PAN_STEP);
    commit(pane, () => nudge(scene, selection, { x: right, y: up }));
  });
}

function exporting(format: 'svg' | 'png'): Command {
  return {
    label: `Export ${format.toUpperCase()}`,
    group: 'Run',
    keys: [],
    enabled: (pane) => pane.camera.value !== undefined,
    run: (pane) => exportPane(pane, format),
  };
}

const CELL_STYLES = ['filled', 'outlines', 'masks'] as const;

export const COMMANDS = {
  fit: view('Fit', ['F'], (pane) => pane.fit()),
  zoomIn: view('Zoom in', ['+', '='], (pane) => pane.zoom(1.5)),
  zoomOut: view('Zoom out', ['-'], (pane) => pane.zoom(1 / 1.5)),
  focus: view('Zoom to the selection', ['Z'], (pane) =>
    pane.lookAt(pane.scene.value?.boxOf(pane.selection.value)),
  ),
  search: view('Search', ['/'], () =>
    document.querySelector<HTMLInputElement>('input[type=search]')?.select(),
  ),
  grid: view(
    'Grid',
    ['G'],
    () => toggleIn(hidden, 'grid'),
    () => !hidden.value.has('grid'),
  ),
  style: view('Filled cells, outlines or masks', ['C'], () => {
    cellStyle.value = CELL_STYLES[(CELL_STYLES.indexOf(cellStyle.value) + 1) % CELL_STYLES.length];
  }),
  split: view('Side by side', ['B'], toggleSplit),
  panels: view(
    'Side panels',
    ['P'],
    () => (panelsShown.value = !panelsShown.value),
    () => panelsShown.value,
  ),
  theme: view('Light or dark', ['T'], switchTheme),
  nextFault: view('Next violation', ['.'], (pane) => stepThroughFaults(pane, 1)),
  previousFault: view('Previous violation', [','], (pane) => stepThroughFaults(pane, -1)),
  left: arrow('←', -1, 0),
  right: arrow('→', 1, 0),
  up: arrow('↑', 0, 1),
  down: arrow('↓', 0, -1),
  help: view('Shortcuts', ['?'], () => (dialog.value = 'help')),

  select: pickTool('Select and pan', 'V', 'select'),
  move: pickTool('Move', 'M', 'move'),
  wire: pickTool('Draw a wire', 'W', 'wire'),
  box: pickTool('Draw a box', 'D', 'box'),
  snap: {
    ...view(
      'Snap',
      ['N'],
      () => (snapOn.value = !snapOn.value),
      () => snapOn.value,
    ),
    group: 'Tools',
  },

  flipX: edit('Flip left to right', ['X'], anyMovable, (scene, { cells }) => flip(scene, cells, MIRROR_X)),
  flipY: edit('Flip top to bottom', ['Y'], anyMovable, (scene, { cells }) => flip(scene, cells, MIRROR_Y)),
  turn: edit(
    'Turn a block',
    ['R'],
    (scene, { cells }) => turnable(scene, cells).length > 0,
    (scene, { cells }, pane) => turn(scene, cells, pane.snapping()),
  ),
  swap: edit(
    'Swap two cells',
    ['S'],
    (scene, { cells }) => cells.length === 2 && movable(scene, cells).length === 2,
    (scene, { cells }) => swap(scene, cells),
  ),
  lock: edit(
    'Lock or unlock',
    ['L'],
    (scene, { cells }) => lockable(scene, cells).length > 0,
    (scene, { cells }) => toggleLocks(scene, cells),
  ),
  copy: edit('Copy wires and shapes', ['Ctrl D'], anyMarks, (scene, { marks }) => {
    const pitch = 4 * usualWidth(scene.design);
    return copy(scene, marks, { x: pitch, y: -pitch });
  }),
  remove: edit('Delete wires and shapes', ['Delete', 'Backspace'], anyMarks, (scene, { marks }) =>
    remove(scene, marks),
  ),
  undo: rewind(
    'Undo',
    ['Ctrl Z'],
    ({ history }) => history.done,
    (editor) => editor.undo(),
  ),
  redo: rewind(
    'Redo',
    ['Ctrl Y', 'Ctrl Shift Z'],
    ({ history }) => history.steps.length - history.done,
    (editor) => editor.redo(),
  ),

  previous: {
    label: 'Previous stage',
    group: 'Run',
    keys: ['['],
    run: (pane) => pane.goTo(pane.stage.value - 1),
  },
  next: { label: 'Next stage', group: 'Run', keys: [']'], run: (pane) => pane.goTo(pane.stage.value + 1) },
  play: {
    label: 'Play the stages',
    group: 'Run',
    keys: ['Space'],
    enabled: (pane) => pane.lastStage.value > 0,
    run: () => (playing.value = !playing.value),
  },
  save: {
    label: 'Save',
    group: 'Run',
    keys: ['Ctrl S'],
    enabled: editable,
    run: (pane) => pane.work.value?.save(),
  },
  continue: {
    label: 'Continue with a preset',
    group: 'Run',
    keys: ['Ctrl Enter'],
    enabled: editable,
    run: () => (dialog.value = 'continue'),
  },
  reroute: {
    label: 'Reroute',
    group: 'Run',
    keys: [],
    enabled: (pane) => reroutingPresetOf(pane) !== undefined,
    run: (pane) => continueWith(pane, reroutingPresetOf(pane) ?? ''),
  },
  svg: exporting('svg'),
  png: exporting('png'),
} satisfies Record<string, Command>;

export function isEnabled(command: Command): boolean {
  return command.enabled?.(active.value) ?? true;
}

export async function perform(command: Command): Promise<void> {
  try {
    if (isEnabled(command)) await command.run(active.value);
  } catch (error) {
    complain(error);
  }
}
