import { isDeepStrictEqual } from 'node:util';
import { isPlaced, NetUse, PinDirection } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import { point, USES, word } from './words.js';
import type { Writing } from './writing.js';

const DIRECTIONS: Readonly<Record<number, string>> = {
  [PinDirection.Unknown]: '',
  [PinDirection.Input]: '+ DIRECTION INPUT',
  [PinDirection.Output]: '+ DIRECTION OUTPUT',
  [PinDirection.Inout]: '+ DIRECTION INOUT',
};

const GEOMETRY = ['PORT', 'LAYER', 'POLYGON', 'VIA', 'PLACED', 'FIXED', 'COVER', 'UNPLACED'];

export function writePins(writing: Writing): void {
  const { patch, original, design, oldCell } = writing;
  let netNames: Set<string> | undefined;
  const isNet = (name: string): boolean => (netNames ??= new Set(design.nets.names)).has(name);
  for (let cell = 0; cell < design.cells.count; cell++) {
    if (design.cells.master[cell] >= 0) continue;
    const name = design.cells.names[cell];
    const net = netOf(design, cell) ?? unusedName(original.portNets.get(oldCell[cell]) ?? name, isNet);
    if (oldCell[cell] >= 0) {
      updatePin(writing, cell, net);
      continue;
    }
    const loose = original.looseSupplyPins.get(name);
    if (loose !== undefined) patch.remove(patch.itemAt(loose));
    patch.add('PINS', pinItem(writing, cell, net));
  }
}

function netOf({ cells, nets, pins, ports }: Design, cell: number): string | undefined {
  const isConnected = cells.pinStart[cell] < cells.pinStart[cell + 1];
  return isConnected ? nets.names[pins.net[cells.pins[cells.pinStart[cell]]]] : ports?.get(cell)?.specialNet;
}

/** Every pin must name a net, and naming one connects it. So an open pin names one that does not exist. */
function unusedName(name: string, isNet: (name: string) => boolean): string {
  return isNet(name) ? unusedName(`${name}_open`, isNet) : name;
}

function useOf({ ports, special }: Design, cell: number): string {
  const net = ports?.get(cell)?.specialNet;
  return USES[special?.nets.find(({ name }) => name === net)?.use ?? NetUse.Signal];
}

function pinItem(writing: Writing, cell: number, net: string): string {
  const { design } = writing;
  const port = design.ports?.get(cell);
  const parts = [
    `${word(design, design.cells.names[cell])} + NET ${word(design, net)}`,
    port?.specialNet === undefined ? '' : '+ SPECIAL',
    DIRECTIONS[port?.direction ?? PinDirection.Unknown],
    `+ USE ${useOf(design, cell)}`,
  ];
  return `- ${parts.filter(Boolean).join(' ')}${geometryClauses(writing, cell)} ;`;
}

function updatePin(writing: Writing, cell: number, net: string): void {
  const { patch, original, design } = writing;
  const old = writing.oldCell[cell];
  const port = design.ports?.get(cell);
  const before = original.design.ports?.get(old);
  const item = patch.itemAt(original.cellItems[old]);
  if (net !== (original.portNets.get(old) ?? design.cells.names[cell]))
    patch.setClause(item, ['NET'], `+ NET ${word(design, net)}`);
  if (port && port.direction !== before?.direction)
    patch.setClause(item, ['DIRECTION'], DIRECTIONS[port.direction]);
  if (port?.specialNet !== before?.specialNet) {
    patch.setClause(item, ['SPECIAL'], port?.specialNet === undefined ? '' : '+ SPECIAL');
    patch.setClause(item, ['USE'], `+ USE ${useOf(design, cell)}`);
  }
  if (!writing.moved(cell) && isDeepStrictEqual(port?.shapes, before?.shapes)) return;
  patch.setClause(item, GEOMETRY, '');
  patch.edit(item.tail, item.tail, geometryClauses(writing, cell));
}

/** The LAYER clauses of a port and its position, each after a space. */
function geometryClauses({ design, placement }: Writing, cell: number): string {
  if (!isPlaced(placement, cell)) return '';
  const port = design.ports?.get(cell);
  const x = placement.x[cell];
  const y = placement.y[cell];
  const dx = x - Math.round(x);
  const dy = y - Math.round(y);
  const metal = (port?.shapes ?? []).map(
    ({ layer, x0, y0, x1, y1 }) => ` + LAYER ${layer} ${point(x0 + dx, y0 + dy)} ${point(x1 + dx, y1 + dy)}`,
  );
  return `${metal.join('')} + ${port?.specialNet === undefined ? 'PLACED' : 'FIXED'} ${point(x, y)} N`;
}
