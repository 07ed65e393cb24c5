import type { TimingLibrary } from '@cellwright/model';
import { parseUnit, quote } from '@cellwright/text';
import type { Group } from './syntax.js';

export type Units = TimingLibrary['units'];

export function unitsOf(library: Group): Units {
  const unit = (attribute: string, base: string, ours: number, example: string): number => {
    const text = library.attributes.get(attribute)?.values.join('');
    const size = text === undefined ? ours : parseUnit(text, base);
    if (size !== undefined) return Number((size / ours).toPrecision(12));
    const message = `${quote(text ?? '')} is not a unit for ${attribute}.`;
    throw library.error(attribute, 'bad-unit', message, `Write it like ${example}.`);
  };
  return {
    time: unit('time_unit', 's', 1e-9, '"1ns" or "10ps"'),
    capacitance: unit('capacitive_load_unit', 'f', 1e-12, '(1, pf) or (1, ff)'),
    resistance: unit('pulling_resistance_unit', 'ohm', 1e3, '"1kohm"'),
  };
}

/** An RC step response takes RC × ln((1 - low) / (1 - high)) between the library's two thresholds. */
export function slewPerTimeConstant(library: Group): number {
  const low = library.number('slew_lower_threshold_pct_rise') ?? 20;
  const high = library.number('slew_upper_threshold_pct_rise') ?? 80;
  const slew = Math.log((100 - low) / (100 - high)) / (library.number('slew_derate_from_library') ?? 1);
  if (slew > 0 && Number.isFinite(slew)) return slew;
  throw library.error(
    'slew_upper_threshold_pct_rise',
    'bad-number',
    'The thresholds and the derate of slews do not describe a transition.',
    'Keep the lower threshold below the upper, both below 100, and the derate above 0.',
  );
}
