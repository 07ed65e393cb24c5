import type { StageRecord } from '@cellwright/kernel';
import { card, lineChart } from '@cellwright/viewer';
import type { Html } from '@cellwright/viewer';

/** Fewer points say no more than the table by stage does. */
const MIN_POINTS = 5;

/** A chart for each quantity that changed as a stage worked, against its `iteration` if it has one. */
export function convergenceCards(history: readonly StageRecord[], lengthUnit: string): Html[] {
  return history.flatMap(({ name, curve }) => {
    if (curve.length < MIN_POINTS) return [];
    const counted = curve.every((values) => 'iteration' in values);
    const quantities = new Set(curve.flatMap((values) => Object.keys(values)));
    quantities.delete('iteration');
    const varies = (quantity: string): boolean =>
      curve.some((values) => values[quantity] !== curve[0][quantity]);
    return [...quantities].filter(varies).map((quantity) => {
      const points = curve.map((values, step) => ({
        x: counted ? values.iteration : step + 1,
        y: values[quantity],
      }));
      const isLength = quantity === 'hpwl';
      const chart = lineChart({
        x: { label: counted ? 'iteration' : 'step' },
        y: { label: isLength ? `HPWL (${lengthUnit})` : quantity, zero: quantity === 'overflow' },
        series: [{ label: name, points }],
      });
      return card(`${name}: ${isLength ? 'wirelength' : quantity}`, chart);
    });
  });
}
