import { CellwrightError, z } from '@cellwright/kernel';
import { rowHeight } from '@cellwright/model';
import type { Process } from '@cellwright/model';
import { repairOptions, typesNamed, worthUsing } from '@cellwright/repair';
import type { Workbench } from '@cellwright/repair';
import type { TreeRules } from './build.js';

export const options = repairOptions.extend({
  buffers: z.array(z.string()).min(1).optional().meta({
    description: "The masters to build with. By default the process's clock buffers, or any buffer.",
  }),
  maxFanout: z
    .int()
    .min(2)
    .default(40)
    .meta({ unit: 'pins', description: "For one buffer, beside the SDC's limit." }),
  maxLoad: z.number().positive().optional().meta({
    unit: 'pF',
    description: 'For one buffer. By default the load that doubles the delay of the main buffer.',
  }),
  rounds: z.int().min(0).default(12).meta({ description: 'The most rounds of balancing.' }),
});

/** The main buffer is the strongest that is at most this many times as large as the library's smallest. */
const LARGEST = 7;
/** Routed wires differ from estimates, so only this share of a limit is used. */
const LIMIT_SHARE = 0.6;
/** No wire may delay its farthest pin by more than this share of a buffer's own delay. */
const WIRE_SHARE = 0.5;

/** `pins` are those of the clock nets. */
export function treeRules(
  bench: Workbench,
  chosen: z.output<typeof options>,
  process: Process | undefined,
  pins: readonly number[],
): TreeRules {
  const { catalogue, timer } = bench;
  const names = chosen.buffers ?? process?.cells?.clockBuffers;
  const named =
    names &&
    typesNamed(
      catalogue,
      names,
      chosen.buffers ? 'clock-tree.buffers' : 'The process',
      ({ inverts }) => inverts === false,
    );
  const buffers = named
    ? catalogue.buffers.filter(({ type }) => named.includes(type))
    : worthUsing(catalogue.buffers);
  if (buffers.length === 0) {
    throw new CellwrightError({
      code: 'no-buffer',
      message: 'There is no buffer that a clock tree may use.',
      remedy:
        "Add the Liberty and LEF files that describe the buffers, or take some off the lists of don't-use cells.",
    });
  }
  const modest = buffers.filter(
    ({ type }, at) => at === 0 || type.area <= LARGEST * catalogue.buffers[0].type.area,
  );
  const main = modest.reduce((a, b) => (b.drive < a.drive ? b : a));
  const tightest = (kind: 'slew' | 'fanout'): number =>
    pins.reduce((least, pin) => Math.min(least, timer.limits(pin)[kind]), Infinity);
  const maxSlew = LIMIT_SHARE * tightest('slew');
  // A limit on capacitance that is not the driver's own is one of the constraints, and holds for the buffers too.
  const constrained = pins.reduce((least, pin) => {
    const { capacitance } = timer.limits(pin);
    return capacitance < (bench.modelOf(pin)?.maxCapacitance ?? Infinity)
      ? Math.min(least, capacitance)
      : least;
  }, main.maxLoad);
  const allowed = Math.min(LIMIT_SHARE * constrained, (maxSlew - main.leastSlew) / main.slewDrive);
  // Clusters must hold a few buffers, or the levels would never end.
  const maxLoad = Math.max(
    4 * main.capacitance,
    Math.min(allowed, chosen.maxLoad ?? main.intrinsic / main.drive),
  );
  const { resistance, capacitance } = timer.figures.clock;
  const reach = Math.min(
    maxLoad / capacitance / 2,
    (WIRE_SHARE * main.intrinsic) / (resistance * (maxLoad / 4)),
  );
  return {
    buffers,
    main,
    maxLoad,
    maxSlew,
    maxFanout: Math.max(2, Math.floor(Math.min(chosen.maxFanout, tightest('fanout')))),
    maxReach: Math.max(reach * bench.scale || 0, 4 * rowHeight(bench.editor.design)),
  };
}
