import { plainName } from '@cellwright/model';
import type { Workbench } from '@cellwright/repair';

/** The nets that a clock goes on to from an input: through a buffer, an inverter, a gate, or a divider's register. */
export function netsBehind(bench: Workbench, pin: number, clockNets: ReadonlySet<number>): number[] {
  const { editor, timer } = bench;
  const cell = bench.cellOf(pin);
  const master = editor.masterOf(cell);
  const nameOf = (own: number): string => plainName(master?.pins[editor.pin(own).masterPin]?.name ?? '');
  const follows = (output: number): boolean =>
    bench
      .typeOf(cell)
      ?.timing.pins.get(nameOf(output))
      ?.arcs.some(({ from }) => from === nameOf(pin)) ?? false;
  const outputs = editor
    .pinsOfCell(cell)
    .filter((own) => timer.drives(own) && clockNets.has(bench.netOf(own)));
  return outputs.filter(follows).map((output) => bench.netOf(output));
}

export function findClockNets(bench: Workbench): Set<number> {
  return new Set(bench.all('net').filter((net) => bench.carriesClock(net)));
}

/** Those that no other clock net leads to. */
export function rootsOf(bench: Workbench, clockNets: ReadonlySet<number>): number[] {
  const inner = new Set(
    [...clockNets].flatMap((net) => bench.sinksOf(net).flatMap((pin) => netsBehind(bench, pin, clockNets))),
  );
  return [...clockNets].filter((net) => !inner.has(net));
}

/** Takes out the buffers that synthesis or an earlier tree left, since they were not placed for this one. */
export function removeBuffers(bench: Workbench): void {
  const { editor } = bench;
  const inputs = [...findClockNets(bench)].flatMap((net) => bench.sinksOf(net));
  for (const input of inputs.filter((pin) => bench.typeOf(bench.cellOf(pin))?.inverts === false)) {
    const behind = bench.netBehindRepeater(input);
    if (behind === undefined || behind === bench.netOf(input)) continue;
    for (const pin of bench.sinksOf(behind)) editor.reconnect(pin, bench.netOf(input));
    editor.removeCell(bench.cellOf(input));
    editor.removeNet(behind);
  }
}
