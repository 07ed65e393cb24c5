import { defineArtifact } from '../artifact.js';
import type { NetlistEdit } from '../netlist/compare.js';
import { TIMING_CONSTRAINTS } from './constraints.js';
import type {
  ClockDefinition,
  PathException,
  PathPoints,
  Terminal,
  TimingConstraints,
} from './constraints.js';
import type { Setting } from './settings.js';

/** The artifact named `TIMING_CONSTRAINTS`. It outlives edits of the netlist. */
export const CONSTRAINTS = defineArtifact<TimingConstraints>({
  name: TIMING_CONSTRAINTS,
  follow: followConstraints,
});

/** A pin keeps its name across a swap of masters. What names a cell or a pin that is gone names nothing. */
function followTerminal({ cell, masterPin }: Terminal, { before, after, cells }: NetlistEdit): Terminal[] {
  const now = cells[cell];
  if (now < 0) return [];
  if (masterPin === undefined) return [{ cell: now }];
  const name = before.library.masters[before.cells.master[cell]]?.pins[masterPin]?.name;
  const pins = after.library.masters[after.cells.master[now]]?.pins ?? [];
  const found = pins.findIndex((pin) => pin.name === name);
  if (found >= 0) return [{ cell: now, masterPin: found }];

  // The swap renamed the pin, so its net tells which it is.
  const pinsOf = ({ cells: { pins, pinStart } }: typeof before, of: number): Int32Array =>
    pins.subarray(pinStart[of], pinStart[of + 1]);
  const old = pinsOf(before, cell).find((pin) => before.pins.masterPin[pin] === masterPin);
  if (old === undefined) return [];
  const net = before.nets.names[before.pins.net[old]];
  const same = pinsOf(after, now).find((pin) => after.nets.names[after.pins.net[pin]] === net);
  return same === undefined ? [] : [{ cell: now, masterPin: after.pins.masterPin[same] }];
}

function followConstraints(constraints: TimingConstraints, edit: NetlistEdit): TimingConstraints {
  const terminals = (list: readonly Terminal[]): Terminal[] =>
    list.flatMap((terminal) => followTerminal(terminal, edit));
  const each = <Item extends { readonly terminal: Terminal }>(list: readonly Item[]): Item[] =>
    list.flatMap((item) => followTerminal(item.terminal, edit).map((terminal) => ({ ...item, terminal })));
  const points = (old: PathPoints): PathPoints => ({ ...old, terminals: terminals(old.terminals) });
  const ports = (old: TimingConstraints['ports']): TimingConstraints['ports'] =>
    new Map(
      [...old].filter(([cell]) => edit.cells[cell] >= 0).map(([cell, port]) => [edit.cells[cell], port]),
    );
  const exception = <Rule>(old: PathException<Rule>): PathException<Rule> => ({
    ...old,
    from: old.from && points(old.from),
    through: old.through.map(points),
    to: old.to && points(old.to),
  });
  const clock = ({ derivation, ...old }: ClockDefinition): ClockDefinition => {
    const sources = terminals(old.sources);
    if (!derivation) return { ...old, sources };
    // The master is known by its index, so its own source can stand in for a pin that is gone.
    const [source] = terminals([derivation.source, ...constraints.clocks[derivation.master].sources]);
    return { ...old, sources, derivation: source && { ...derivation, source } };
  };
  const setting = (old: Setting): Setting[] => {
    if (old.terminal) return terminals([old.terminal]).map((terminal) => ({ ...old, terminal }));
    if (old.net === undefined) return [old];
    return edit.nets[old.net] < 0 ? [] : [{ ...old, net: edit.nets[old.net] }];
  };
  const { hold, settings } = constraints;
  return {
    ...constraints,
    clocks: constraints.clocks.map(clock),
    ports: ports(constraints.ports),
    exceptions: constraints.exceptions.map(exception),
    cases: each(constraints.cases),
    disabled: each(constraints.disabled),
    hold: hold && { ...hold, ports: ports(hold.ports), exceptions: hold.exceptions.map(exception) },
    settings: settings?.flatMap(setting),
  };
}
