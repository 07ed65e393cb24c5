import { defineArtifact } from '../artifact.js';
import type { NetlistEdit } from '../netlist/compare.js';
import { TIMING_CONSTRAINTS } from './constraints.js';
import type { PathPoints, Terminal, TimingConstraints } from './constraints.js';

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
  return {
    ...constraints,
    clocks: constraints.clocks.map((clock) => ({ ...clock, sources: terminals(clock.sources) })),
    ports: new Map(
      [...constraints.ports]
        .filter(([cell]) => edit.cells[cell] >= 0)
        .map(([cell, port]) => [edit.cells[cell], port]),
    ),
    exceptions: constraints.exceptions.map((exception) => ({
      ...exception,
      from: exception.from && points(exception.from),
      through: exception.through.map(points),
      to: exception.to && points(exception.to),
    })),
    cases: each(constraints.cases),
    disabled: each(constraints.disabled),
  };
}
