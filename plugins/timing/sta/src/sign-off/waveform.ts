/** Of a crossing time, as a share of it. Newton's last step is added, so the error is about the square of this. */
const TOLERANCE = 1e-3;
/** After this many time constants, a pole has died away. */
const SETTLED = 25;

/** A ramp from 0 to 1 after up to three poles. Its step response is 1 - Σ weight × exp(-t / time constant). */
export class Waveform {
  private slope = 0;

  constructor(
    readonly ramp: number,
    private readonly slow: number,
    private readonly fast = 0,
    private readonly slowWeight = 1,
    private readonly fastWeight = 0,
    private readonly wire = 0,
  ) {}

  /** The same at the far end of a wire with that Elmore delay. */
  after(elmore: number): Waveform {
    const { ramp, slow, fast } = this;
    const clashes = Math.min(Math.abs(elmore - slow), Math.abs(elmore - fast)) < 1e-4 * elmore;
    const wire = clashes ? 1.001 * elmore : elmore;
    const slowWeight = (this.slowWeight * slow) / (slow - wire);
    return new Waveform(ramp, slow, fast, slowWeight, (this.fastWeight * fast) / (fast - wire), wire);
  }

  /** When it reaches that share of its swing: Newton's method from a guess, kept within what is known. */
  crossing(level: number, guess: number): number {
    let low = 0;
    let high = Infinity;
    let time = guess;
    for (let step = 0; step < 60; step++) {
      const error = this.at(time) - level;
      if (error < 0) low = time;
      else high = time;
      const next = time - error / this.slope;
      if (Math.abs(next - time) <= TOLERANCE * time) return next;
      time =
        next > low && next < Math.min(high, 4 * time) ? next : high < Infinity ? (low + high) / 2 : 2 * time;
    }
    return time;
  }

  /** Also sets `slope`. */
  private at(time: number): number {
    const { ramp, slowWeight, fastWeight } = this;
    this.slope = time < ramp ? 1 : 0;
    const lag =
      this.lag(time, this.slow, slowWeight) +
      this.lag(time, this.fast, fastWeight) +
      this.lag(time, this.wire, 1 - slowWeight - fastWeight);
    this.slope /= ramp;
    return (Math.min(time, ramp) - lag) / ramp;
  }

  /** How far one pole keeps it behind the ramp, in time. */
  private lag(time: number, constant: number, weight: number): number {
    if (constant <= 0) return 0;
    const started = time > SETTLED * constant ? 0 : Math.exp(-time / constant);
    const since = time - this.ramp;
    const ended = since < 0 ? 1 : since > SETTLED * constant ? 0 : Math.exp(-since / constant);
    this.slope -= weight * (since < 0 ? started : started - ended);
    return weight * constant * (ended - started);
  }
}
