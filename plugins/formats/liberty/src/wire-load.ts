import type { WireLoad } from '@cellwright/model';
import type { Group } from './syntax.js';
import type { Units } from './units.js';

/** The model that `default_wire_load` names, if there is one. */
export function defaultWireLoad(library: Group, units: Units): WireLoad | undefined {
  const model = library.all('wire_load').find(({ names }) => names[0] === library.text('default_wire_load'));
  if (!model) return undefined;
  const lengths = model.all('fanout_length').map((entry): [number, number] => {
    const [fanout = 0, length = 0] = entry.numbers('values') ?? [];
    return [fanout, length];
  });
  return {
    resistance: (model.number('resistance') ?? 0) * units.resistance,
    capacitance: (model.number('capacitance') ?? 0) * units.capacitance,
    slope: model.number('slope') ?? 0,
    lengths: lengths.sort((a, b) => a[0] - b[0]),
  };
}
