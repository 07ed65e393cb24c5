import { lookUp } from '@cellwright/model';
import type { DelayModel, Thresholds } from '@cellwright/model';
import type { PiLoad } from './reduce.js';
import { Waveform } from './waveform.js';

/** A wire with less than this share of its driver's resistance, or with less of its load behind it, is a capacitor. */
const NEGLIGIBLE = 1e-3;
/** A wire whose Elmore delay is below this share of the slew only delays the signal. */
const SHORT_WIRE = 0.02;
/** The charges are compared for no longer than this many times the source's ramp. */
const LONGEST_MATCH = 1.4;

/** A ramp through one pole, in units of its time constant, with the times at which it crosses the thresholds. */
interface Shape {
  ramp: number;
  low: number;
  middle: number;
  high: number;
}

/** The waveform at a gate's output, and about when it crosses the thresholds. */
export interface Drive extends Omit<Shape, 'ramp'> {
  readonly waveform: Waveform;
}

/** The charge that a ramp of unit slope pushes through 1 kΩ in that time, into an RC with that time constant. */
function charge(constant: number, time: number): number {
  return constant <= 0 ? 0 : constant * (time + constant * Math.expm1(-time / constant));
}

/**
 * Delays by the effective capacitance of Dartu, Menezes and Pileggi (IEEE TCAD 15(5), 1996). The gate is a ramp
 * behind a resistor that fits its tables, and its load is the capacitor that takes the same charge as the real net.
 * Each call leaves its result in the fields.
 */
export class EffectiveLoad {
  delay = 0;
  slew = 0;
  /** Undefined where the net was taken for one capacitor. */
  drive: Drive | undefined = undefined;
  private readonly shapes: Shape[] = [];
  private readonly shape: Shape = { ramp: 0.5, low: 0.5, middle: 0.5, high: 0.5 };

  /** Without thresholds, every net is one capacitor. */
  constructor(
    private readonly slewPerTimeConstant: number,
    private readonly thresholds?: Thresholds,
  ) {
    if (!thresholds) return;
    for (let ramp = 0.05; ramp < 1000; ramp *= 1.05) {
      const waveform = new Waveform(ramp, 1);
      const at = (level: number): number =>
        waveform.crossing(level, waveform.crossing(level, 1 + level * ramp));
      this.shapes.push({
        ramp,
        low: at(thresholds.low),
        middle: at(thresholds.middle),
        high: at(thresholds.high),
      });
    }
  }

  gate(model: DelayModel, inputSlew: number, load: PiLoad): void {
    if (
      this.thresholds &&
      load.far > NEGLIGIBLE * load.total &&
      this.shield(model, inputSlew, load, this.thresholds)
    )
      return;
    this.lumped(model, inputSlew, load);
  }

  lumped(model: DelayModel, inputSlew: number, { total }: PiLoad): void {
    this.delay = lookUp(model.delay, inputSlew, total);
    this.slew = lookUp(model.slew, inputSlew, total);
    this.drive = undefined;
  }

  /** From a driver with that slew to a pin of its net. */
  wire(elmore: number, slew: number, drive: Drive | undefined): void {
    const { thresholds } = this;
    if (!drive || !thresholds || elmore < SHORT_WIRE * slew) {
      const spread = this.slewPerTimeConstant * elmore;
      this.delay = elmore;
      this.slew = Math.sqrt(slew * slew + spread * spread);
      return;
    }
    const far = drive.waveform.after(elmore);
    const start = drive.waveform.crossing(thresholds.middle, drive.middle);
    const low = far.crossing(thresholds.low, drive.low + elmore / 2);
    const high = far.crossing(thresholds.high, drive.high + elmore);
    this.delay = Math.max(0, far.crossing(thresholds.middle, start + elmore) - start);
    this.slew = Math.max(slew, (high - low) / thresholds.derate);
  }

  /** From a port that no gate drives: the wire's step response, on top of the port's own slew. */
  bareWire(elmore: number, slew: number): void {
    if (!this.thresholds) return this.wire(elmore, slew, undefined);
    this.delay = -elmore * Math.log(1 - this.thresholds.middle);
    this.slew = slew + this.slewPerTimeConstant * elmore;
  }

  /** Returns false if the wire hides nothing from the gate, or if no ramp fits the gate's tables. */
  private shield(model: DelayModel, inputSlew: number, load: PiLoad, thresholds: Thresholds): boolean {
    const { total, far, resistance } = load;
    const probe = 0.75 * total;
    const source =
      Math.abs(lookUp(model.delay, inputSlew, 1.1 * probe) - lookUp(model.delay, inputSlew, probe)) /
      (0.1 * probe);
    if (source < 1e-5 || resistance < NEGLIGIBLE * source) return false;

    // The two poles of the source's resistor with the load.
    const zero = resistance * far;
    const sum = source * total + zero;
    const product = source * (total - far) * zero;
    const slow = (sum + Math.sqrt(Math.max(0, sum * sum - 4 * product))) / 2;
    const fast = product / slow;
    const weight = (slow - zero) / (slow - fast);

    const { shape } = this;
    const { low, middle, high, derate } = thresholds;
    let constant = source * total;
    for (let step = 0, settled = false; ; step++) {
      const swing = (lookUp(model.slew, inputSlew, constant / source) * derate) / (high - low);
      if (!this.fit((swing * (middle - low)) / constant)) return false;
      if (settled || step === 20) break;
      const time = Math.min(swing, LONGEST_MATCH * shape.ramp * constant);
      const wanted = weight * charge(slow, time) + (1 - weight) * charge(fast, time);
      const left = Math.exp(-time / constant);
      const change = (wanted - charge(constant, time)) / (time * (1 + left) - 2 * constant * (1 - left));
      settled = Math.abs(change) < 0.005 * constant;
      constant = Math.min(source * total, Math.max(constant + change, constant / 2));
    }

    const waveform = new Waveform(shape.ramp * constant, slow, fast, weight, 1 - weight);
    const from = waveform.crossing(low, shape.low * constant);
    const to = waveform.crossing(high, shape.high * constant);
    this.delay = lookUp(model.delay, inputSlew, constant / source);
    this.slew = (to - from) / derate;
    this.drive = { waveform, low: from, middle: shape.middle * constant, high: to };
    return true;
  }

  /** Sets `shape` to the one that takes that long from the low threshold to the middle. A step may be too slow. */
  private fit(span: number): boolean {
    const { shapes, shape } = this;
    if (!(span > shapes[0].middle - shapes[0].low)) return false;
    let below = 0;
    for (let above = shapes.length - 1; above - below > 1;) {
      const between = (below + above) >> 1;
      if (shapes[between].middle - shapes[between].low > span) above = between;
      else below = between;
    }
    const a = shapes[below];
    const b = shapes[below + 1];
    const share = (span - a.middle + a.low) / (b.middle - b.low - a.middle + a.low);
    shape.ramp = a.ramp + share * (b.ramp - a.ramp);
    shape.low = a.low + share * (b.low - a.low);
    shape.middle = a.middle + share * (b.middle - a.middle);
    shape.high = a.high + share * (b.high - a.high);
    return shape.ramp > 0 && shape.ramp < Infinity;
  }
}
