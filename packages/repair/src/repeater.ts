import { lookUp } from '@cellwright/model';
import type { DelayModel } from '@cellwright/model';
import { worstOf } from './cell-type.js';
import type { CellType } from './cell-type.js';

/** A buffer or an inverter, with its tables reduced to straight lines: delay = intrinsic + drive × load. */
export interface Repeater {
  readonly type: CellType;
  readonly inverts: boolean;
  readonly capacitance: number;
  /** Means of rise and fall, at a usual input slew. */
  readonly intrinsic: number;
  readonly drive: number;
  /** Delay for each unit of input slew. */
  readonly slewGain: number;
  /** The worse of rise and fall: slew = leastSlew + slewDrive × load. */
  readonly leastSlew: number;
  readonly slewDrive: number;
  readonly maxLoad: number;
}

/** In kilohms. A table that ignores the load would otherwise let one buffer drive any load at all. */
const LEAST_DRIVE = 1e-3;

export function inputCapacitance({ pins, inputs }: CellType): number {
  return Math.max(...pins[inputs[0]].capacitance);
}

/** `slew` is the usual input slew. */
export function repeaterOf(type: CellType, slew: number): Repeater {
  const output = type.pins[type.outputs[0]];
  const arcs = output.ways.flat();
  const mean = (table: keyof DelayModel, atSlew: number, load: number): number =>
    arcs.reduce((sum, arc) => sum + lookUp(arc[table], atSlew, load), 0) / arcs.length;
  const range = output.maxCapacitance ?? (arcs[0].delay.y.at(-1) || 100 * inputCapacitance(type) || 1);
  const light = range / 30;
  const heavy = range / 4;
  const drive = Math.max(
    LEAST_DRIVE,
    (mean('delay', slew, heavy) - mean('delay', slew, light)) / (heavy - light),
  );
  const slewDrive = Math.max(
    LEAST_DRIVE,
    (worstOf(type, 'slew', slew, heavy) - worstOf(type, 'slew', slew, light)) / (heavy - light),
  );
  return {
    type,
    inverts: type.inverts === true,
    capacitance: inputCapacitance(type),
    intrinsic: mean('delay', slew, light) - drive * light,
    drive,
    slewGain: slew > 0 ? (mean('delay', 2 * slew, light) - mean('delay', slew, light)) / slew : 0,
    leastSlew: worstOf(type, 'slew', slew, light) - slewDrive * light,
    slewDrive,
    maxLoad: output.maxCapacitance ?? Infinity,
  };
}

/** Leaves out each that another of its polarity matches in area, input load and speed, within a few per cent. */
export function worthUsing(repeaters: readonly Repeater[]): Repeater[] {
  const kept: Repeater[] = [];
  const covers = (a: Repeater, b: Repeater): boolean =>
    a.inverts === b.inverts &&
    a.capacitance <= 1.15 * b.capacitance &&
    a.intrinsic <= 1.1 * b.intrinsic &&
    a.drive <= 1.1 * b.drive;
  for (const repeater of repeaters.toSorted((a, b) => a.type.area - b.type.area || a.drive - b.drive))
    if (!kept.some((other) => covers(other, repeater))) kept.push(repeater);
  return kept;
}
