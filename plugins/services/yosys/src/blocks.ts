import { PinDirection } from '@cellwright/model';
import type { Master } from '@cellwright/model';

const DIRECTIONS: Record<number, string> = { [PinDirection.Input]: 'input', [PinDirection.Output]: 'output' };

/** An empty module for each master, so that Yosys knows its ports and keeps its instances. */
export function blackBoxes(masters: readonly Master[]): string {
  return masters
    .map((master) => `(* blackbox, keep *) module \\${master.name} (${portsOf(master)});\nendmodule\n`)
    .join('');
}

/** A LEF has a pin for each bit of a bus. */
function portsOf({ pins }: Master): string {
  const ports = new Map<string, { direction: string; bits: number[] }>();
  for (const pin of pins) {
    const [, name = pin.name, bit] = /^(.+)\[(\d+)\]$/.exec(pin.name) ?? [];
    const port = ports.get(name) ?? { direction: DIRECTIONS[pin.direction] ?? 'inout', bits: [] };
    if (bit !== undefined) port.bits.push(Number(bit));
    ports.set(name, port);
  }
  const rangeOf = (bits: readonly number[]): string =>
    bits.length > 0 ? `[${Math.max(...bits)}:${Math.min(...bits)}]` : '';
  return [...ports]
    .map(([name, { direction, bits }]) => `${direction} ${rangeOf(bits)} \\${name} `)
    .join(', ');
}
