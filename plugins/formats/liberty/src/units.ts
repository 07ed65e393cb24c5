import type { Thresholds, TimingLibrary } from '@cellwright/model';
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

/** In nanowatts. */
export function leakageOf(cell: Group, library: Group): number {
  const leakage = cell.number('cell_leakage_power') ?? library.number('default_cell_leakage_power') ?? 0;
  return (leakage * (parseUnit(library.text('leakage_power_unit') ?? '', 'w') ?? 1e-9)) / 1e-9;
}

/** An RC step response takes RC × ln((1 - low) / (1 - high)) between the library's two thresholds. */
export function slewPerTimeConstant({ low, high, derate }: Thresholds): number {
  return Math.log((1 - low) / (1 - high)) / derate;
}

export function thresholdsOf(library: Group): Thresholds {
  const low = (library.number('slew_lower_threshold_pct_rise') ?? 20) / 100;
  const high = (library.number('slew_upper_threshold_pct_rise') ?? 80) / 100;
  const middle = (library.number('output_threshold_pct_rise') ?? 50) / 100;
  const thresholds = { low, middle, high, derate: library.number('slew_derate_from_library') ?? 1 };
  const slew = slewPerTimeConstant(thresholds);
  if (slew > 0 && Number.isFinite(slew)) return thresholds;
  throw library.error(
    'slew_upper_threshold_pct_rise',
    'bad-number',
    'The thresholds and the derate of slews do not describe a transition.',
    'Keep the lower threshold below the upper, both below 100, and the derate above 0.',
  );
}
