import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compareNetlists,
  DesignBuilder,
  followPlacement,
  NetlistEditor,
  PinDirection,
} from '../src/index.js';
import { withoutEdit } from '../src/index.js';

const pin = (name: string, dx: number) => {
  const direction = name === 'Y' ? PinDirection.Output : PinDirection.Input;
  return { name, dx, dy: 0, direction, use: 'signal', shapes: [] };
};
const master = (name: string, width: number, pins: string[]) => {
  return { name, kind: 'core', width, height: 4, symmetry: 0, obstructions: [], pins: pins.map(pin) };
};
const library = {
  layers: [],
  sites: [],
  masters: [master('X1', 2, ['A', 'B', 'Y']), master('X2', 4, ['Y', 'B', 'A'])],
};
const blank = () => {
  const { design, placement } = new DesignBuilder().build({ library });
  return new NetlistEditor(design, placement);
};

/** The same edits on the editor and on a plain model, in which a cell is its master and the net on each pin. */
function apply(editor, model, [what, a, b]: number[], serial: string) {
  const pick = (names, index) => [...names][index % names.size];
  const name = pick(new Set(model.cells.keys()), a);
  const net = pick(model.nets, b);
  const port = 'ABY'[b % 3];
  if (what === 0) {
    editor.addInstance(`c${serial}`, 'X1', { x: a, y: b });
    model.cells.set(`c${serial}`, { master: 'X1', x: a, pins: {} });
  } else if (what === 1) {
    editor.addNet(`n${serial}`);
    model.nets.add(`n${serial}`);
  } else if (name === undefined || net === undefined) return;
  else if (what === 2) {
    editor.removeCell(editor.findCell(name));
    model.cells.delete(name);
  } else if (what === 3) {
    editor.removeNet(editor.findNet(net));
    model.nets.delete(net);
    for (const cell of model.cells.values())
      cell.pins = Object.fromEntries(Object.entries(cell.pins).filter(([, on]) => on !== net));
  } else if (what === 4) {
    editor.swapMaster(editor.findCell(name), b % 2);
    model.cells.get(name).master = `X${1 + (b % 2)}`;
  } else {
    editor.connect(editor.findCell(name), port, editor.findNet(net));
    model.cells.get(name).pins[port] = net;
  }
}

function modelOf({ design: { cells, nets, pins }, placement }) {
  const entries = cells.names.map((name, cell) => {
    const own = library.masters[cells.master[cell]];
    expect(cells.width[cell]).toBe(own.width);
    const connected = [...cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1])].map((pin) => {
      expect(pins.dx[pin]).toBe(own.pins[pins.masterPin[pin]].dx);
      return [own.pins[pins.masterPin[pin]].name, nets.names[pins.net[pin]]];
    });
    return [name, { master: own.name, x: placement.x[cell], pins: Object.fromEntries(connected) }];
  });
  return { cells: new Map(entries), nets: new Set(nets.names) };
}

const edits = fc.array(fc.tuple(fc.constantFrom(0, 0, 1, 1, 2, 3, 4, 5, 5, 5, 5), fc.nat(50), fc.nat(50)), {
  size: 'medium',
});

test('random edits give the design of a plain model, with a true map and list of changes', () => {
  const property = fc.property(edits, edits, edits, (first, undone, second) => {
    const model = { cells: new Map(), nets: new Set() };
    const builder = blank();
    first.forEach((edit, at) => apply(builder, model, edit, `a${at}`));
    const before = builder.commit();
    const [copy, old] = [structuredClone(before.design), structuredClone(model)];

    const editor = new NetlistEditor(before.design, before.placement);
    const scratch = structuredClone(model);
    undone.forEach((edit, at) => apply(editor, scratch, edit, `b${at}`));
    editor.rollBack(0);
    expect(editor.commit().design).toEqual(before.design);

    second.forEach((edit, at) => apply(editor, model, edit, `b${at}`));
    const after = editor.commit();
    expect(modelOf(after)).toEqual(model);
    expect(before.design).toEqual(copy);
    expect([...after.edit.cells].map((cell) => after.design.cells.names[cell])).toEqual(
      copy.cells.names.map((name) => (model.cells.has(name) ? name : undefined)),
    );
    const pinsOn = ({ cells }, net) =>
      [...cells]
        .flatMap(([name, { pins }]) =>
          Object.keys(pins)
            .filter((key) => pins[key] === net)
            .map((key) => name + key),
        )
        .sort()
        .join();
    const reconnected = after.edit.changes.filter(({ type }) => type === 'reconnect');
    expect(reconnected.map(({ net }) => after.design.nets.names[net])).toEqual(
      [...old.nets].filter((net) => model.nets.has(net) && pinsOn(old, net) !== pinsOn(model, net)),
    );
    const reverted = withoutEdit(after.edit, after.placement);
    expect(compareNetlists(before.design, reverted.design).changes).toEqual([]);
    expect(followPlacement(before.placement, after.edit, after.placement)).toEqual(after.placement);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('an edit that makes no sense throws, and changes nothing', () => {
  const editor = blank();
  const cell = editor.addInstance('a', 'X1');
  editor.connect(cell, 'A', editor.addNet('n'));
  const mark = editor.mark();
  expect(() => editor.addInstance('a', 'X2')).toThrow(/already a cell named "a"/);
  expect(() => editor.addInstance('b', 'X9')).toThrow(/no master "X9"/);
  expect(() => editor.connect(cell, 'Q', 0)).toThrow(/no pin "Q"/);
  expect(() => editor.connect(cell, 'A', 7)).toThrow(/no net 7/);
  expect(() => editor.swapMaster(cell, 'X2', { A: 'Q' })).toThrow(/no pin "Q"/);
  expect(editor.mark()).toBe(mark);
});
