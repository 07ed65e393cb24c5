import { NetUse } from '@cellwright/model';
import type { Design, SpecialNet } from '@cellwright/model';
import type { Item } from './item.js';
import { keyOf } from './nets.js';
import type { Terminal } from './nets.js';
import { samePaths, specialPaths, updateWires, wiringClauses } from './wires.js';
import { USES, word } from './words.js';
import type { Writing } from './writing.js';

const WIRING = ['ROUTED', 'FIXED', 'COVER', 'SHIELD', 'SHAPE', 'STYLE', 'MASK', 'RECT', 'POLYGON', 'VIA'];

export function writeSpecialNets(writing: Writing): void {
  const { patch, original, design } = writing;
  const before = original.design;
  if (design.special === before.special && writing.edit.changes.length === 0) return;
  const removed = writing.removedComponents();
  const oldPaths = specialPaths(before);
  const paths = specialPaths(design);
  const oldIndex = new Map(before.special?.nets.map(({ name }, net) => [name, net]));
  const itemsByName = new Map<string, Item[]>();
  for (const item of patch.items('SPECIALNETS'))
    itemsByName.set(item.words[0].name, [...(itemsByName.get(item.words[0].name) ?? []), item]);

  design.special?.nets.forEach((stated, index) => {
    const net = { ...stated, pins: stated.pins.filter(({ cell }) => !removed.has(cell)) };
    const old = oldIndex.get(net.name) ?? -1;
    const oldNet = before.special?.nets[old];
    const [item, ...repeats] = itemsByName.get(net.name) ?? [];
    const isSame =
      oldNet?.use === net.use &&
      samePaths(oldNet.pins.map(keyOf), net.pins.map(keyOf)) &&
      samePaths(oldPaths.get(old), paths.get(index));
    // Items that are left in the map are removed.
    if (isSame || repeats.length === 0) itemsByName.delete(net.name);
    if (isSame) return;
    if (!item || repeats.length > 0)
      return patch.add('SPECIALNETS', specialItem(design, net, paths.get(index)));
    updatePins(writing, item, net);
    if (oldNet?.use !== net.use) patch.setClause(item, ['USE'], `+ USE ${USES[net.use]}`);
    updateWires(patch, item, WIRING, oldPaths.get(old), paths.get(index));
  });
  for (const name of oldIndex.keys()) for (const item of itemsByName.get(name) ?? []) patch.remove(item);
}

function connections(design: Design, pins: readonly Terminal[]): string {
  return pins
    .map(({ cell, pin }) => ` ( ${cell === '*' ? cell : word(design, cell)} ${word(design, pin)} )`)
    .join('');
}

function specialItem(design: Design, { name, use, pins }: SpecialNet, paths?: readonly string[]): string {
  const useClause = use === NetUse.Signal ? '' : ` + USE ${USES[use]}`;
  return `- ${word(design, name)}${connections(design, pins)}${useClause}${wiringClauses('ROUTED', paths)} ;`;
}

function updatePins({ patch, design }: Writing, item: Item, { pins }: SpecialNet): void {
  const wanted = new Set(pins.map(keyOf));
  const listed = new Set(item.connections.map(keyOf));
  for (const connection of item.connections)
    if (connection.cell !== 'PIN' && !wanted.has(keyOf(connection))) patch.cut(connection);
  const missing = pins.filter((pin) => !listed.has(keyOf(pin)));
  patch.edit(item.headEnd, item.headEnd, connections(design, missing));
}
