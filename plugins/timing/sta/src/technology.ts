import { CellwrightError, z } from '@cellwright/kernel';
import type { Design, Layer } from '@cellwright/model';
import type { WireConstants } from './wires.js';

export const options = z.object({
  layers: z.array(z.string()).min(1).optional().meta({
    description:
      'The LEF layers whose mean resistance and capacitance wires have. By default the second and third routing layers.',
  }),
  resistance: z
    .number()
    .nonnegative()
    .optional()
    .meta({ unit: 'Ω/µm', description: "Of wire, in place of the LEF's." }),
  capacitance: z
    .number()
    .nonnegative()
    .optional()
    .meta({ unit: 'fF/µm', description: "Of wire, in place of the LEF's." }),
  wireLoad: z.boolean().default(false).meta({
    description:
      "Whether timing without a placement uses the library's default wire-load model, as OpenSTA does.",
  }),
});
export type Options = z.output<typeof options>;

/** About right for the lower metals of many processes, in Ω/µm and fF/µm. */
const TYPICAL = { resistance: 1, capacitance: 0.15 };
/** A layer gives ohms and picofarads. */
const FROM_LAYER = { resistance: 1, capacitance: 1000 };

export function wireConstants(
  { library, units }: Design,
  chosen: Options,
  warn: (message: string) => void,
): WireConstants {
  const routing = library.layers.filter(({ kind }) => kind === 'routing');
  const layers =
    chosen.layers?.map((name) => layerNamed(name, routing)) ??
    (routing.length > 2 ? routing.slice(1, 3) : routing);
  const perUnit = (quantity: keyof WireConstants, unit: string): number => {
    const stated = layers.flatMap((layer) => layer[quantity] ?? []);
    const mean = (FROM_LAYER[quantity] * stated.reduce((sum, value) => sum + value, 0)) / stated.length;
    if (chosen[quantity] === undefined && stated.length === 0 && routing.length > 0)
      warn(
        `The LEF gives wires no ${quantity}, so ${TYPICAL[quantity]} ${unit} is assumed. Set sta.${quantity}.`,
      );
    return (chosen[quantity] ?? (stated.length > 0 ? mean : TYPICAL[quantity])) / 1000 / units.scale;
  };
  return { resistance: perUnit('resistance', 'Ω/µm'), capacitance: perUnit('capacitance', 'fF/µm') };
}

function layerNamed(name: string, routing: readonly Layer[]): Layer {
  const layer = routing.find((candidate) => candidate.name === name);
  if (layer) return layer;
  throw new CellwrightError({
    code: 'unknown-layer',
    message: `sta.layers names "${name}", which is not a routing layer.`,
    remedy: `Choose among the LEF's: ${routing.map((known) => known.name).join(', ') || 'it has none'}.`,
  });
}
