import { boxAround, boxShape, contains } from '@cellwright/model';
import type { Point } from '@cellwright/model';
import { markShapes, netOf, NO_NET } from '../../../src/layout/marks.js';
import type { Editor, Step } from '../edit/editor.js';
import { gridOf, onGrid } from '../edit/snap.js';
import { movable, move } from '../edit/steps.js';
import { anchorAt, drawWire } from '../edit/wiring.js';
import type { Anchor } from '../edit/wiring.js';
import { groupKey, layerKey, NOTHING } from '../scene/scene.js';
import type { Scene, Selection } from '../scene/scene.js';
import { suits } from './commands.js';
import type { Pane } from './pane.js';
import { hidden, penLayer, tool } from './settings.js';
import type { Tool } from './settings.js';

/** The pointer, in the design and in CSS pixels. */
export interface Touch {
  readonly at: Point;
  readonly pixel: Point;
  readonly shift: boolean;
}

/** What a press turns into once the pointer moves. */
interface Drag {
  follow(touch: Touch): void;
  finish?(): void;
}

/** A press that moves by fewer CSS pixels is a click. */
const CLICK_SLOP = 4;

/** Turns the pointer's presses and moves in one pane into views, selections and edits. */
export class Gestures {
  private press?: { readonly from: Touch; readonly pans: boolean; drag?: Drag };
  /** Where the wire that is being drawn has got to. */
  private pen?: Anchor;

  constructor(private readonly pane: Pane) {}

  down(from: Touch, pans: boolean): void {
    this.press = { from, pans };
  }

  move(touch: Touch): void {
    const { pane, press } = this;
    const scene = pane.scene.value;
    pane.pointer.value = touch.at;
    if (!scene) return;
    if (press) {
      const distance = Math.hypot(touch.pixel.x - press.from.pixel.x, touch.pixel.y - press.from.pixel.y);
      if (distance >= CLICK_SLOP)
        press.drag ??= press.pans ? this.panning(press.from) : this.dragFor(scene, press.from);
      press.drag?.follow(touch);
    } else if (this.pen) this.editor?.attempt(() => this.wireTo(scene, touch));
    else pane.hover.value = this.aim(scene, touch);
  }

  up(touch: Touch): void {
    const { press, pane } = this;
    this.press = undefined;
    if (press?.drag) press.drag.finish?.();
    else if (press && !press.pans && pane.scene.value) this.click(pane.scene.value, touch);
  }

  /** Gives up what is half done, and says whether there was any. */
  cancel(): boolean {
    const busy = this.pen !== undefined || this.dragging;
    this.pen = this.press = this.pane.band.value = undefined;
    this.editor?.attempt();
    return busy;
  }

  get dragging(): boolean {
    return this.press?.drag !== undefined;
  }

  private get editor(): Editor | undefined {
    return this.pane.work.value?.editor;
  }

  private get tool(): Tool {
    return suits(tool.value, this.pane) ? tool.value : 'select';
  }

  private pick(scene: Scene, { at }: Touch): Selection {
    return scene.pick(at, this.pane.snapping().reach / 2, hidden.value);
  }

  /** A routed wire cannot be edited, so it is in the way of every tool but the one that only looks. */
  private aim(scene: Scene, touch: Touch): Selection {
    if (this.tool !== 'select' || touch.shift) return this.pick(scene, touch);
    return scene.pickWithWires(touch.at, this.pane.snapping().reach / 2, hidden.value);
  }

  private click(scene: Scene, touch: Touch): void {
    const { pane, editor } = this;
    if (editor && this.tool === 'wire') return this.extendWire(editor, touch);
    const picked = this.aim(scene, touch);
    if (touch.shift) pane.selection.value = toggled(pane.selection.value, picked);
    else {
      const net = picked.marks.length > 0 ? netOf(scene.marks[picked.marks[0]]) : NO_NET;
      pane.selection.value = { ...picked, net: net === NO_NET ? picked.net : net, held: true };
    }
  }

  /** A wire goes on from its end, unless that is a pin or the same place was clicked twice. */
  private extendWire(editor: Editor, touch: Touch): void {
    editor.attempt();
    const end = anchorAt(editor.scene, touch.at, this.pane.snapping());
    const step = this.wireTo(editor.scene, touch);
    if (step) editor.commit(step);
    const last = step?.added?.find((mark) => mark.kind === 'wire' && mark.x1 === end.x && mark.y1 === end.y);
    const layer = end.layer ?? (last?.kind === 'wire' ? last.layer : undefined);
    const stayed = this.pen?.x === end.x && this.pen.y === end.y;
    this.pen = this.pen && (stayed || end.onPin) ? undefined : { ...end, layer };
  }

  private wireTo(scene: Scene, { at }: Touch): Step | undefined {
    return this.pen && drawWire(scene, this.pen, anchorAt(scene, at, this.pane.snapping()), penLayer.value);
  }

  private dragFor(scene: Scene, from: Touch): Drag {
    const { pane, editor } = this;
    pane.hover.value = NOTHING;
    if (from.shift) return this.banding(scene, from);
    if (!editor || this.pen) return this.panning(from);
    if (this.tool === 'wire') {
      const anchor = ({ at }: Touch): Anchor => anchorAt(scene, at, pane.snapping());
      return this.trying(editor, (touch) => drawWire(scene, anchor(from), anchor(touch), penLayer.value));
    }
    if (this.tool === 'box') return this.trying(editor, ({ at }) => this.boxBetween(scene, from.at, at));

    const picked = this.pick(scene, from);
    const chosen = pane.selection.value;
    // What is selected can be taken even from under something else.
    const near = boxAround([from.at]);
    const isUnder =
      chosen.marks.some((mark) => picked.marks.includes(mark)) ||
      chosen.cells.some((cell) => picked.cells.includes(cell) || contains(scene.cellBox(cell), near));
    const grabs = this.tool === 'move';
    const taken = isUnder && (chosen.held || grabs) ? chosen : grabs ? picked : NOTHING;
    if (movable(scene, taken.cells).length + taken.marks.length === 0) return this.panning(from);
    pane.selection.value = { cells: taken.cells, marks: [], held: true };
    const by = ({ at }: Touch): Point => ({ x: at.x - from.at.x, y: at.y - from.at.y });
    return this.trying(editor, (touch) => move(scene, taken, by(touch), pane.snapping()), taken);
  }

  private boxBetween(scene: Scene, a: Point, b: Point): Step | undefined {
    const grid = gridOf(scene.design, this.pane.snapping());
    const box = boxAround([onGrid(a, grid), onGrid(b, grid)]);
    const shape = boxShape(penLayer.value ?? scene.layerNames()[0], box);
    return box.x0 < box.x1 && box.y0 < box.y1
      ? { label: 'draw', added: [{ kind: 'shape', shape }] }
      : undefined;
  }

  /** Shows the step for each position, and keeps the last. */
  private trying(editor: Editor, stepFor: (touch: Touch) => Step | undefined, taken = NOTHING): Drag {
    let step: Step | undefined;
    return {
      follow: (touch) => (step = editor.attempt(() => stepFor(touch))),
      finish: () => {
        const marks = step ? editor.commit(step).slice(0, taken.marks.length || undefined) : taken.marks;
        this.pane.selection.value = { cells: taken.cells, marks, held: true };
      },
    };
  }

  private panning(from: Touch): Drag {
    let last = from.pixel;
    return {
      follow: ({ pixel }) => {
        this.pane.pan(pixel.x - last.x, pixel.y - last.y);
        last = pixel;
      },
    };
  }

  /** Selects all that is visible and lies wholly in the box. */
  private banding(scene: Scene, from: Touch): Drag {
    const { band, selection } = this.pane;
    const { groups, groupOf } = scene.looks;
    return {
      follow: ({ at }) => (band.value = boxAround([from.at, at])),
      finish: () => {
        const box = band.value;
        band.value = undefined;
        if (!box) return;
        const cells = [...scene.cellIndex.search(box)].filter(
          (cell) =>
            contains(box, scene.cellBox(cell)) && !hidden.value.has(groupKey(groups[groupOf[cell]].label)),
        );
        const marks = [...scene.marksIn(box)].filter(
          (mark) =>
            contains(box, scene.markBox(mark)) &&
            markShapes(scene.stack, scene.marks[mark]).some(
              ({ layer }) => !hidden.value.has(layerKey(layer)),
            ),
        );
        selection.value = { cells, marks, held: true };
      },
    };
  }
}

function toggled(selection: Selection, picked: Selection): Selection {
  const either = (a: readonly number[], b: readonly number[]): number[] => [
    ...a.filter((item) => !b.includes(item)),
    ...b.filter((item) => !a.includes(item)),
  ];
  return {
    cells: either(selection.cells, picked.cells),
    marks: either(selection.marks, picked.marks),
    held: true,
  };
}
