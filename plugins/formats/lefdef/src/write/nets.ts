import { NetUse, plainName } from '@cellwright/model';
import type { Design, Wiring } from '@cellwright/model';
import { isSupply } from '../def/nets.js';
import type { Item } from './item.js';
import { regularPaths, samePaths, updateWires, wiringClauses } from './wires.js';
import { USES, word } from './words.js';
import type { Writing } from './writing.js';

export interface Terminal {
  /** `PIN` for a port. */
  readonly cell: string;
  readonly pin: string;
}

/** `routes` are the ROUTED wires that the file is to have. */
export function writeNets(writing: Writing, routes: Wiring | undefined): void {
  const { patch, original, design, edit, oldNet } = writing;
  const before = original.design;
  const wires = [
    {
      keywords: ['FIXED', 'COVER'],
      old: regularPaths(before, before.fixedWiring),
      now: regularPaths(design, design.fixedWiring),
    },
    {
      keywords: ['ROUTED', 'NOSHIELD'],
      old: regularPaths(before, original.routes),
      now: regularPaths(design, routes),
    },
  ];
  // A wildcard would take in new cells too.
  const reconnected = new Set(
    edit.changes.length > 0 ? original.wildcardNets.map((net) => edit.nets[net]) : [],
  );
  for (const change of edit.changes) {
    if (change.type === 'remove-net') patch.remove(patch.itemAt(original.netItems[change.net]));
    else if (change.type === 'reconnect') reconnected.add(change.net);
  }

  for (let net = 0; net < design.nets.count; net++) {
    const old = oldNet[net];
    if (old < 0) {
      const clauses = wires.map(({ keywords, now }) => wiringClauses(keywords[0], now.get(net)));
      patch.add('NETS', netItem(design, net, clauses.join('')));
      continue;
    }
    const useChanged = useOf(design, net) !== useOf(before, old);
    const ruleChanged = ruleClause(design, net) !== ruleClause(before, old);
    const rewired = wires.some((kind) => !samePaths(kind.old.get(old), kind.now.get(net)));
    if (!useChanged && !ruleChanged && !rewired && !reconnected.has(net)) continue;
    const item = patch.itemAt(original.netItems[old]);
    if (reconnected.has(net)) reconnect(writing, item, net);
    if (useChanged) patch.setClause(item, ['USE'], `+ USE ${USES[useOf(design, net)]}`);
    if (ruleChanged) patch.setClause(item, ['NONDEFAULTRULE'], ruleClause(design, net));
    for (const kind of wires) updateWires(patch, item, kind.keywords, kind.old.get(old), kind.now.get(net));
  }
}

function useOf({ nets }: Design, net: number): number {
  return nets.use?.[net] ?? NetUse.Signal;
}

function ruleClause({ nets, library }: Design, net: number): string {
  const rule = nets.rule && library.nonDefaultRules?.[nets.rule[net]];
  return rule ? `+ NONDEFAULTRULE ${rule.name}` : '';
}

function terminalsOf({ cells, nets, pins, library }: Design, net: number): Terminal[] {
  const terminals: Terminal[] = [];
  for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
    const cell = pins.cell[pin];
    const master = library.masters[cells.master[cell]];
    if (!master) terminals.push({ cell: 'PIN', pin: cells.names[cell] });
    else if (pins.masterPin[pin] >= 0)
      terminals.push({ cell: cells.names[cell], pin: master.pins[pins.masterPin[pin]].name });
  }
  return terminals;
}

/** Each pin has a line of its own, without which qrouter sees none. */
function connections(design: Design, terminals: readonly Terminal[]): string {
  return terminals.map(({ cell, pin }) => `\n  ( ${word(design, cell)} ${word(design, pin)} )`).join('');
}

function netItem(design: Design, net: number, wires: string): string {
  const use = useOf(design, net);
  const clauses = [use === NetUse.Signal ? '' : `+ USE ${USES[use]}`, ruleClause(design, net)];
  const tail = clauses.map((clause) => clause && `\n  ${clause}`).join('');
  return `- ${word(design, design.nets.names[net])}${connections(design, terminalsOf(design, net))}${tail}${wires} ;`;
}

/** A LEF and a DEF may differ in which characters of a pin's name they escape. */
export function keyOf({ cell, pin }: Terminal): string {
  return `${cell} ${plainName(pin)}`;
}

/** Cuts out the connections that are gone, and adds the new ones after the rest. */
function reconnect({ patch, original, design, oldNet }: Writing, item: Item, net: number): void {
  const terminals = terminalsOf(design, net);
  const wanted = new Set(terminals.map(keyOf));
  const modelled = new Set(terminalsOf(original.design, oldNet[net]).map(keyOf));
  const listed = new Set<string>();
  for (const connection of item.connections) {
    const key = keyOf(connection);
    // A supply is meant to reach every cell, new ones too.
    const isGone =
      connection.cell === '*' ? !isSupply(useOf(design, net)) : modelled.has(key) && !wanted.has(key);
    if (isGone) patch.cut(connection);
    else listed.add(key);
  }
  const missing = terminals.filter(
    (terminal) =>
      !listed.has(keyOf(terminal)) &&
      (terminal.cell === 'PIN' || !listed.has(keyOf({ ...terminal, cell: '*' }))),
  );
  patch.edit(item.headEnd, item.headEnd, connections(design, missing));
}
