import {
  cellRect,
  checkPlacement,
  checkWires,
  hpwl,
  MIRROR_X,
  movableCells,
  orientedX,
  orientedY,
} from '@cellwright/model';
import type { PlacedDesign } from '@cellwright/model';
import { routedSample, sampleBlocks, sampleDesign } from '@cellwright/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Editor } from '../app/src/edit/editor.js';
import { copy, flip, move, nudge, placeAt, swap, toggleLocks, turn } from '../app/src/edit/steps.js';
import { judge } from '../app/src/edit/verdict.js';
import { anchorAt, drawWire } from '../app/src/edit/wiring.js';
import { findByName } from '../app/src/scene/search.js';
import { applyEdits } from '../src/layout/edits.js';
import { netOf, NO_NET } from '../src/layout/marks.js';

const SNAP = { on: true, reach: 3 };
const UNEDITED = { cells: [], locks: [], removed: [], added: [] };

function editorOf(layout: PlacedDesign) {
  const editor = new Editor({ ...layout, figures: [], locks: [] });
  editor.scene.cellIndex.build();
  editor.scene.markIndex.build();
  return editor;
}

const faultsOf = (editor: Editor) => judge(editor.layout, editor.edits()).faults.map(({ kind }) => kind);

describe('cells', () => {
  const layout = sampleDesign({
    cells: 80,
    start: 'legal',
    alternateRows: true,
    doubleHeight: true,
    subrows: true,
    rowGaps: true,
  });
  const { design } = layout;
  const anyCell = fc.constantFrom(...movableCells(design));
  const shift = fc.record({ x: fc.integer({ min: -400, max: 400 }), y: fc.integer({ min: -400, max: 400 }) });
  const actions = fc.array(
    fc.tuple(
      fc.constantFrom('move', 'move', 'try', 'flip', 'swap', 'lock', 'undo', 'redo'),
      anyCell,
      anyCell,
      shift,
    ),
    { maxLength: 12 },
  );

  test('after any edits, the running HPWL, the index, a restored history and undo all agree with the layout', () => {
    fc.assert(
      fc.property(actions, (list) => {
        const editor = editorOf(layout);
        const { scene } = editor;
        for (const [action, a, b, by] of list) {
          const moving = () => move(scene, { cells: [...new Set([a, b])], marks: [] }, by, SNAP);
          editor.attempt(action === 'try' ? moving : undefined);
          if (action === 'undo' || action === 'redo') editor[action]();
          if (action === 'move') editor.commit(moving() ?? { label: 'nothing' });
          if (action === 'flip') editor.commit(flip(scene, [a], MIRROR_X));
          if (action === 'swap') editor.commit(swap(scene, [a, b]));
          if (action === 'lock') editor.commit(toggleLocks(scene, [a]));
        }
        editor.attempt();
        const { placement } = applyEdits(editor.layout, editor.edits());
        expect(placement).toEqual(scene.placement);
        expect(editor.hpwlChange).toBeCloseTo(hpwl(design, placement) - hpwl(design, layout.placement), 6);
        // Snapping leaves no cell off its rows, its sites or its rails.
        expect(checkPlacement(design, placement).filter(({ kind }) => kind !== 'overlap')).toEqual([]);

        for (const [, cell] of list) {
          const point = { x: placement.x[cell] + 0.5, y: placement.y[cell] + 0.5 };
          const under = design.cells.names.flatMap((_, other) => {
            const { x0, y0, x1, y1 } = cellRect(design, placement, other);
            return x0 <= point.x && point.x <= x1 && y0 <= point.y && point.y <= y1 ? other : [];
          });
          expect([...scene.cellIndex.search({ x0: point.x, y0: point.y, x1: point.x, y1: point.y })]).toEqual(
            under,
          );
          expect(under).toContain(scene.pick(point, 0, new Set()).cells[0]);
        }

        const again = editorOf(layout);
        again.restore(JSON.parse(JSON.stringify(editor.history)));
        expect(again.edits()).toEqual(editor.edits());
        while (editor.history.done > 0) editor.undo();
        expect(editor.edits()).toEqual(UNEDITED);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  test('locked and fixed cells stay where they are', () => {
    const editor = editorOf(layout);
    const [cell, fixed] = [movableCells(design)[0], design.cells.fixed.indexOf(1)];
    editor.commit(toggleLocks(editor.scene, [cell, fixed]));
    expect(editor.edits().locks).toEqual([cell]);
    expect(move(editor.scene, { cells: [cell, fixed], marks: [] }, { x: 20, y: 20 }, SNAP)).toBeUndefined();
  });

  test('a nudge goes to the next row, across a channel too', () => {
    const { scene } = editorOf(routedSample());
    const nudged = (y: number) => nudge(scene, { cells: [0], marks: [] }, { x: 0, y })?.cells?.[0].y;
    expect([nudged(1), nudged(-1)]).toEqual([120, undefined]);
  });

  test('a cell that has no place can be given one', () => {
    const editor = editorOf(sampleDesign({ cells: 10, start: 'unplaced' }));
    const [cell] = movableCells(editor.scene.design);
    editor.commit(placeAt(editor.scene, cell, { x: 4.4, y: 1 }, SNAP));
    expect(editor.edits().cells).toEqual([{ cell, x: 4, y: 0, orientation: 0 }]);
  });

  test('a search puts the exact name first', () => {
    const names = ['xab', 'abc', 'AB', 'ab'];
    const named = { ...design, cells: { ...design.cells, names }, nets: { ...design.nets, names: ['ab'] } };
    expect(findByName(named, 'ab', 9).hits.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
      'cell ab',
      'net ab',
      'cell AB',
      'cell abc',
      'cell xab',
    ]);
  });
});

describe('blocks', () => {
  test('a block that comes near another abuts it exactly', () => {
    const editor = editorOf(sampleBlocks());
    const { scene } = editor;
    const [a, b] = movableCells(scene.design);
    editor.commit(placeAt(scene, a, { x: 1000.123, y: 1000 }, SNAP));
    editor.commit(placeAt(scene, b, { x: 2000, y: 1000 }, SNAP));
    const by = { x: scene.cellBox(a).x1 + 2 - 2000, y: 0 };
    editor.commit(move(scene, { cells: [b], marks: [] }, by, SNAP)!);
    expect(scene.cellBox(b).x0).toBeCloseTo(scene.cellBox(a).x1, 9);
  });

  test('a turn takes the offset (x, y) to (-y, x), from every orientation', () => {
    const editor = editorOf(sampleBlocks());
    const { scene } = editor;
    const [cell] = movableCells(scene.design);
    for (let from = 0; from < 8; from++) {
      editor.commit({ label: 'set', cells: [{ cell, x: 0, y: 0, orientation: from }] });
      const [{ orientation: to }] = turn(scene, [cell], SNAP).cells!;
      expect([orientedX(to, 1, 2), orientedY(to, 1, 2)]).toEqual([
        -orientedY(from, 1, 2),
        orientedX(from, 1, 2),
      ]);
    }
  });
});

describe('wires', () => {
  const OUT = 2;
  const marksOn = ({ scene }: Editor, net: number) =>
    scene.marks.flatMap((mark, index) => (netOf(mark) === net && !scene.gone.has(index) ? index : []));
  const draw = (editor: Editor, from: number[], to: number[], layer?: string) => {
    const [a, b] = [from, to].map(([x, y]) => anchorAt(editor.scene, { x, y }, { on: true, reach: 2 }));
    return editor.commit(drawWire(editor.scene, a, b, layer)!);
  };

  test('a net that was deleted is drawn again, from a loose wire, and passes the route check', () => {
    const editor = editorOf(routedSample());
    expect(faultsOf(editor)).toEqual([]);
    editor.commit({ label: 'delete', removed: marksOn(editor, OUT) });
    expect(faultsOf(editor)).toEqual(['open']);

    draw(editor, [5, 30], [55, 30]);
    expect(marksOn(editor, NO_NET)).toHaveLength(1);
    // The ends need only be near the pins and the wire.
    draw(editor, [6, 43], [4, 31]);
    draw(editor, [56, 29], [54, 41]);
    expect(marksOn(editor, NO_NET)).toEqual([]);
    const { design, placement, wires } = applyEdits(editor.layout, editor.edits());
    expect(checkWires({ design, placement, wires: wires! }).routing).toEqual(
      checkWires(routedSample()).routing,
    );
  });

  test('a wire between two nets is a short, and one that crosses on another layer is not', () => {
    const editor = editorOf(routedSample());
    const [crossing] = draw(editor, [12, 80], [40, 80], 'METAL1');
    expect(netOf(editor.scene.marks[crossing])).toBe(NO_NET);
    draw(editor, [25, 70], [55, 42], 'METAL2');
    expect(faultsOf(editor)).toContain('short');
  });

  test('moving a cell or a wire away opens the net, and a copy joins what it lands on', () => {
    const editor = editorOf(routedSample());
    const { scene } = editor;
    editor.commit(move(scene, { cells: [2], marks: [] }, { x: 30, y: 0 }, SNAP)!);
    expect(faultsOf(editor)).toContain('open');
    editor.undo();
    const trunk = 7;
    editor.commit(move(scene, { cells: [], marks: [trunk] }, { x: 0, y: -20 }, SNAP)!);
    expect(faultsOf(editor)).toEqual(['open']);
    editor.undo();
    const nets = [30, 70].map((y) => netOf(copy(scene, [trunk], { x: 0, y }).added![0]));
    expect(nets).toEqual([NO_NET, 0]);
  });

  test('before routing, a wire takes the net of a pin that is only a point, and open nets are no fault', () => {
    const layout = sampleDesign({ cells: 10, start: 'legal' });
    const editor = editorOf(layout);
    const { x0, y0, x1, y1 } = editor.scene.cellBox(layout.design.pins.cell[0]);
    const pin = anchorAt(editor.scene, { x: (x0 + x1) / 2, y: (y0 + y1) / 2 }, { on: true, reach: y1 - y0 });
    const [wire] = editor.commit(drawWire(editor.scene, pin, { x: pin.x, y: pin.y + 1 })!);
    expect(netOf(editor.scene.marks[wire])).not.toBe(NO_NET);
    expect(faultsOf(editor)).toEqual([]);
  });
});
