import { defineArtifact } from '../artifact.js';
import type { Findings } from '../artifact.js';
import { CellKind } from '../design.js';
import type { Design } from '../design.js';
import { netlistEditBetween } from '../netlist/compare.js';
import { TIMING_LIBRARY } from '../timing/library.js';
import type { TimingLibrary } from '../timing/library.js';
import { ViolationLog } from '../violations.js';
import { SignalTable } from './signals.js';
import { LogicTrace } from './trace.js';
import { behaviourOf } from './truth-table.js';

const CHANGED = 'logic-changed';

/** The design as it was before any repair. A layout that has it must still compute the same. */
export const INPUT_NETLIST = defineArtifact<Design>({
  name: 'input-netlist',
  measures: ['logic.changed'],
  check: (input, { design, artifacts }) =>
    proveSameLogic(input, design, artifacts[TIMING_LIBRARY] as TimingLibrary | undefined),
});

/**
 * Proves by structural hashing that every output, and every input of a register or a macro, is the same function
 * in both designs. Buffers, inverters, sizes, the order of equivalent pins, cloned gates, tie cells and cells that
 * drive nothing may differ. Logic that was restructured counts as changed, even where it is equal.
 */
export function proveSameLogic(input: Design, result: Design, library?: TimingLibrary): Findings {
  if (!netlistEditBetween(input, result)) return { violations: [], measures: { 'logic.changed': 0 } };
  const signals = new SignalTable();
  const loopBreakers = new Set<string>();
  const before = new LogicTrace(input, library, signals, loopBreakers);
  const expected = observeAll(before);
  const after = new LogicTrace(result, library, signals, loopBreakers);
  const found = observeAll(after);

  const log = new ViolationLog();
  const cellOf = new Map(result.cells.names.map((_, cell) => [after.keyOf(cell), cell]));
  for (const [key, { cell: old, inputs }] of expected) {
    const cell = cellOf.get(key);
    if (cell === undefined) {
      if (matters(before, old)) log.add(CHANGED, `${key} is gone`);
    } else if (!sameType(before, old, after, cell)) log.add(CHANGED, `${key} is of another type`, [cell]);
    else {
      const now = found.get(key)?.inputs;
      for (const pin of new Set([...inputs.keys(), ...(now?.keys() ?? [])])) {
        const literal = now?.get(pin);
        if (literal === inputs.get(pin) || !matters(before, old)) continue;
        const origin = after.origins.get((literal ?? 0) >> 1);
        const since = origin === undefined ? '' : ` since ${result.cells.names[origin]}`;
        const place = result.cells.names[cell] + (pin && `/${pin}`);
        log.add(CHANGED, `${place} differs${since}`, [origin ?? cell]);
      }
    }
  }
  for (const [key, { cell }] of found)
    if (!expected.has(key) && matters(after, cell)) log.add(CHANGED, `${key} is new`, [cell]);

  const violations = log.list();
  if (violations.length > 0 && !library) {
    const caveat =
      'The logic was NOT checked: the netlist differs from the input, and no Liberty file says what its cells do.';
    return { violations: [], caveats: [caveat] };
  }
  return { violations, measures: { 'logic.changed': violations[0]?.count ?? 0 } };
}

interface Observed {
  readonly cell: number;
  readonly inputs: ReadonlyMap<string, number>;
}

/** Observing may break a loop, which makes another boundary. */
function observeAll(trace: LogicTrace): Map<string, Observed> {
  const observed = new Map<string, Observed>();
  for (let known = -1; known < observed.size;) {
    known = observed.size;
    for (let cell = 0; cell < trace.design.cells.count; cell++) {
      if (!trace.isBoundary(cell) || observed.has(trace.keyOf(cell))) continue;
      observed.set(trace.keyOf(cell), { cell, inputs: trace.observe(cell) });
    }
  }
  return observed;
}

/** Fillers, taps, diodes and the ports of supplies do not. */
function matters(trace: LogicTrace, cell: number): boolean {
  const pins = trace.pinsOf(cell);
  if (trace.design.cells.kind[cell] !== CellKind.Standard) return pins.length > 0;
  return pins.some((pin) => trace.drives(pin));
}

function sameType(before: LogicTrace, old: number, after: LogicTrace, cell: number): boolean {
  const describe = ({ design, types }: LogicTrace, index: number): string | undefined => {
    const type = types[index];
    return (type && behaviourOf(type)) ?? design.library.masters[design.cells.master[index]]?.name;
  };
  return describe(before, old) === describe(after, cell);
}
