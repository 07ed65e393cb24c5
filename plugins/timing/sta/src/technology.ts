import { CellwrightError, z } from '@cellwright/kernel';
import { PROCESS, WIRE_FIGURES } from '@cellwright/model';
import type { Artifacts, Design, Layer, ProcessWires, WireFigure, WireFigures } from '@cellwright/model';

export const options = z.object({
  layers: z.array(z.string()).min(1).optional().meta({
    description:
      'The LEF layers whose mean resistance and capacitance wires have. By default the second and third routing layers.',
  }),
  resistance: z
    .number()
    .nonnegative()
    .optional()
    .meta({ unit: 'Ω/µm', description: "Of wire, in place of the process's or the LEF's." }),
  capacitance: z
    .number()
    .nonnegative()
    .optional()
    .meta({ unit: 'fF/µm', description: "Of wire, in place of the process's or the LEF's." }),
  wireLoad: z.boolean().default(false).meta({
    description:
      "Whether timing without a placement uses the library's default wire-load model, as OpenSTA does.",
  }),
});
export type Options = z.output<typeof options>;

/** About right for the lower metals of many processes, in Ω/µm and fF/µm. */
const TYPICAL = { resistance: 1, capacitance: 0.15 };
const UNITS = { resistance: 'Ω/µm', capacitance: 'fF/µm' };
/** A layer gives ohms and picofarads. */
const FROM_LAYER = { resistance: 1, capacitance: 1000 };

/** The engine's options go first, then the figures of an extractor or of the process, then the LEF's. */
export function wireFigures(
  { library }: Design,
  artifacts: Artifacts,
  chosen: Options,
  warn: (message: string) => void,
): WireFigures {
  const routing = library.layers.filter(({ kind, backside }) => kind === 'routing' && !backside);
  const layers =
    chosen.layers?.map((name) => layerNamed(name, routing)) ??
    (routing.length > 2 ? routing.slice(1, 3) : routing);
  const known = chosen.layers ? undefined : WIRE_FIGURES.of({ artifacts });
  const estimate = chosen.layers ? undefined : estimateOf(PROCESS.of({ artifacts })?.wires, layers);
  const ofLayers = (quantity: keyof WireFigure): number => {
    const stated = layers.flatMap((layer) => layer[quantity] ?? []);
    if (stated.length > 0)
      return (FROM_LAYER[quantity] * stated.reduce((sum, value) => sum + value, 0)) / stated.length;
    const assumed = `${TYPICAL[quantity]} ${UNITS[quantity]}`;
    if (routing.length > 0)
      warn(`The LEF gives wires no ${quantity}, so ${assumed} is assumed. Set sta.${quantity}.`);
    return TYPICAL[quantity];
  };
  const figureFor = (use: keyof WireFigures): WireFigure => {
    const perMicron = (quantity: keyof WireFigure): number =>
      known && chosen[quantity] === undefined
        ? known[use][quantity]
        : (chosen[quantity] ?? estimate?.[quantity] ?? ofLayers(quantity)) / 1000;
    return { resistance: perMicron('resistance'), capacitance: perMicron('capacitance') };
  };
  const signal = figureFor('signal');
  return { signal, clock: known ? figureFor('clock') : signal };
}

/** A routed wire has about this share of the coupling that one neighbour at the least spacing would give it. */
const USUAL_COUPLING = 0.45;

/** The process's own estimate, or else one from the figures that extraction uses. */
function estimateOf(wires: ProcessWires | undefined, layers: readonly Layer[]): Partial<WireFigure> {
  const mean = (figure: 'resistance' | 'capacitance' | 'coupling'): number | undefined => {
    const stated = layers.flatMap(({ name }) => wires?.layers?.[name]?.[figure] ?? []);
    return stated.length > 0 ? stated.reduce((sum, value) => sum + value, 0) / stated.length : undefined;
  };
  const ground = mean('capacitance');
  const capacitance = ground && ground + USUAL_COUPLING * (mean('coupling') ?? 0);
  return wires?.estimate ?? { resistance: mean('resistance'), capacitance };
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
