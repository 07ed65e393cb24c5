import type { PinLimits } from '@cellwright/model';
import type { TypePin } from '../cell-type.js';
import type { Survey } from './survey.js';

/** The slew that a pin may have, with the share that the goals keep in hand. */
export function slewLimit(survey: Survey, pin: number): number {
  return survey.goals.limitShare * survey.limits(pin).slew;
}

/**
 * The limits of a driver if it were `model`. The timer gives the tighter of the library's and the constraints',
 * so a limit that is not the present master's own is one of the constraints, and stays.
 */
export function driverLimits(survey: Survey, pin: number, now?: TypePin, model = now): PinLimits {
  const { bench, goals } = survey;
  const limits = survey.limits(pin);
  const swapped = (limit: number, old = Infinity, next = Infinity): number =>
    Math.min(next, limit < old ? limit : Infinity);
  // An ideal input could drive anything. Whatever is outside is taken to be as strong as the smallest buffer.
  const outside = bench.isPort(pin) ? (bench.catalogue.buffers[0]?.maxLoad ?? Infinity) : Infinity;
  const capacitance = swapped(limits.capacitance, now?.maxCapacitance, model?.maxCapacitance);
  return {
    slew: goals.limitShare * swapped(limits.slew, now?.maxSlew, model?.maxSlew),
    capacitance: goals.limitShare * Math.min(outside, capacitance),
    fanout: Math.min(goals.maxFanout, swapped(limits.fanout, now?.maxFanout, model?.maxFanout)),
  };
}
