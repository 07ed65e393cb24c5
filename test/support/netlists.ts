import { CellKind, NetlistEditor, PinDirection } from '@cellwright/model';
import type { Design, EditedDesign, PlacedDesign } from '@cellwright/model';
import fc from 'fast-check';

/** For each net, its pins as `cell.pin` or as a port's name, sorted. */
export function connections({ cells, nets, pins, library }: Design): Record<string, string> {
  const label = (pin: number) => {
    const cell = pins.cell[pin];
    const name = library.masters[cells.master[cell]]?.pins[pins.masterPin[pin]]?.name;
    return name === undefined ? cells.names[cell] : `${cells.names[cell]}.${name}`;
  };
  const on = (net: number) =>
    Array.from({ length: nets.pinStart[net + 1] - nets.pinStart[net] }, (_, at) =>
      label(nets.pinStart[net] + at),
    );
  return Object.fromEntries(nets.names.map((name, net) => [name, on(net).sort().join(' ')]));
}

/** The groups of two or more pins that are joined, whatever their nets are called. */
export function joinedPins(design: Design): string[] {
  return Object.values(connections(design))
    .filter((pins) => pins.includes(' '))
    .sort();
}

/** Each is an action and three numbers that choose what it acts on. */
export const EDITS = fc.array(fc.tuple(fc.nat(7), fc.nat(999), fc.nat(999), fc.nat(999)), {
  maxLength: 25,
  size: 'max',
});

const STEMS = ['x', 'u1/deep/x', 'odd\\[3\\]x', 'wire', '9$'];

/** Adds, removes, resizes, moves and reconnects. Where there are no masters, cells have sizes and pins offsets. */
export function edited(
  { design, placement }: PlacedDesign,
  edits: readonly (readonly number[])[],
): EditedDesign {
  const editor = new NetlistEditor(design, placement);
  const { masters } = design.library;
  const pick = (part: 'cell' | 'net' | 'pin', choice: number) => {
    const live = Array.from({ length: editor.count(part) }, (_, at) => at).filter((at) =>
      editor.has(part, at),
    );
    return live[choice % live.length] as number | undefined;
  };
  for (const [action, a, b, c] of edits) {
    const [cell, net, pin] = [pick('cell', a), pick('net', b), pick('pin', c)];
    const name = editor.freshName(STEMS[c % STEMS.length]);
    const master = cell === undefined ? undefined : editor.masterOf(cell);
    const at = { x: 2 * a, y: 10 * b };
    if (action === 0 && masters.length === 0) editor.addCell({ name, width: 1 + (c % 5), height: 10, ...at });
    else if (action === 0) editor.addInstance(name, a % masters.length, { ...at, fixed: c % 3 === 0 });
    else if (action === 1) editor.addNet(a % 2 ? name : `${editor.freshName('bus')}[${a % 4}]`);
    else if (action === 2 && net !== undefined) editor.removeNet(net);
    else if (action === 3 && pin !== undefined) editor.disconnect(pin);
    else if (action === 4 && cell !== undefined) editor.removeCell(cell);
    else if (action === 5 && masters.length > 0 && c % 2) {
      const direction = b % 2 ? PinDirection.Input : PinDirection.Output;
      const port = editor.addPort(name, { direction, shapes: [] }, at);
      if (net !== undefined) editor.addPin(net, { cell: port });
    } else if (action === 5 && cell !== undefined && master) {
      const has = (other: typeof master) =>
        master.pins.every(({ name }) => other.pins.some((own) => own.name === name));
      const fitting = masters.filter(has);
      editor.swapMaster(cell, fitting[b % fitting.length].name);
    } else if (action >= 6 && cell !== undefined && net !== undefined) {
      const signals = master?.pins.filter(({ use }) => use === 'signal') ?? [];
      if (signals.length > 0) editor.connect(cell, signals[c % signals.length].name, net);
      if (masters.length === 0) editor.addPin(net, { cell, dx: (c % 5) / 2, direction: PinDirection.Input });
      else if (editor.cell(cell).kind === CellKind.Port && editor.pinsOfCell(cell).length > 0)
        editor.reconnect(editor.pinsOfCell(cell)[0], net);
      if (action === 7 && !editor.cell(cell).fixed) editor.updateCell(cell, at);
    }
  }
  return editor.commit();
}

/** The type and the place of each cell, by name. */
export function cellsOf({ design: { cells, library }, placement }: PlacedDesign): Record<string, unknown[]> {
  const described = cells.names.map((name, cell) => [
    name,
    [
      library.masters[cells.master[cell]]?.name ?? `${cells.width[cell]} by ${cells.height[cell]}`,
      placement.x[cell],
      placement.y[cell],
      placement.orientation[cell],
    ],
  ]);
  return Object.fromEntries(described);
}
