import { CellwrightError, z } from '@cellwright/kernel';
import type { Design, Layer } from '@cellwright/model';

const figure = (unit: string, description: string): z.ZodOptional<z.ZodNumber> =>
  z.number().nonnegative().optional().meta({ unit, description });

export const statedFigures = z.strictObject({
  resistance: figure('Ω/µm', 'Of a wire of the default width. On a cut layer, ohms for each cut.'),
  capacitance: figure('fF/µm', 'Of a lone wire to ground.'),
  coupling: figure('fF/µm', 'To one neighbour at the least spacing.'),
});
export type StatedFigures = Readonly<Record<string, z.output<typeof statedFigures>>>;

/** In kilohms and picofarads for each design unit of length, or for each cut. */
export interface LayerFigures {
  readonly resistance: number;
  readonly capacitance: number;
  readonly coupling: number;
  readonly width: number;
  readonly spacing: number;
  /** Whether any of its figures is neither the process's nor the user's. */
  readonly guessed: boolean;
}

/**
 * For what even the LEF does not say: Ω/µm, fF/µm, Ω, and a wire's thickness over its width.
 * The capacitance is also a floor: the LEF's takes no account of the wires that cross above and below.
 */
const TYPICAL = { resistance: 1, capacitance: 0.07, cut: 5, aspect: 2 };
/** Of silicon dioxide, in fF/µm. */
const PERMITTIVITY = 0.0345;
/** How much the field that bulges round two wires adds to that between their walls. */
const FRINGE = 1.3;

/** By layer. Of `sources`, the first that has a figure counts, and the LEF comes last. */
export function layerFigures(design: Design, sources: readonly StatedFigures[]): LayerFigures[] {
  const { scale } = design.units;
  return design.library.layers.map((layer) => {
    const stated = (name: keyof StatedFigures[string]): number | undefined =>
      sources.map((source) => source[layer.name]?.[name]).find((value) => value !== undefined);
    const width = layer.width ?? scale / 10;
    const spacing = layer.spacing ?? layer.spacingTable?.spacings[0]?.[0] ?? width;
    if (layer.kind !== 'routing') {
      const resistance = (stated('resistance') ?? layer.cutResistance ?? TYPICAL.cut) / 1000;
      return { resistance, capacitance: 0, coupling: 0, width, spacing, guessed: false };
    }
    const perUnit = (value: number): number => value / 1000 / scale;
    return {
      resistance: perUnit(stated('resistance') ?? layer.resistance ?? TYPICAL.resistance),
      capacitance: perUnit(
        stated('capacitance') ?? Math.max(1000 * (layer.capacitance ?? 0), TYPICAL.capacitance),
      ),
      coupling: perUnit(stated('coupling') ?? plateCoupling(layer, width, spacing)),
      width,
      spacing: spacing || width,
      guessed: stated('capacitance') === undefined || stated('coupling') === undefined,
    };
  });
}

function plateCoupling({ thickness }: Layer, width: number, spacing: number): number {
  return (FRINGE * PERMITTIVITY * (thickness ?? TYPICAL.aspect * width)) / (spacing || width);
}

export function checkLayerNames({ library }: Design, stated: StatedFigures): void {
  const names = library.layers.filter(({ kind }) => kind !== 'other').map(({ name }) => name);
  const unknown = Object.keys(stated).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  throw new CellwrightError({
    code: 'unknown-layer',
    message: `extract.layers names "${unknown}", which is neither a routing layer nor a cut layer.`,
    remedy: `Choose among the LEF's: ${names.join(', ') || 'it has none'}.`,
  });
}
