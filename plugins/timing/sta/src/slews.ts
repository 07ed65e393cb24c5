const SLEW_STEPS = 2 ** 20;

/** Slews are kept to a millionth of a nanosecond or so. A change then dies out within a few gates. */
export function roundSlew(slew: number): number {
  return Math.floor(slew * SLEW_STEPS + 0.5) / SLEW_STEPS;
}
