import { CellwrightError, defineKind, definePlugin, z } from '@cellwright/kernel';
import { gridStep, NetUse, POWER_GRID, PROCESS } from '@cellwright/model';
import type { Design, StrapPattern } from '@cellwright/model';
import { routingLayerNamed, strapPattern } from '@cellwright/process';
import { spacingFor } from './bars.js';
import { Grid } from './grid.js';
import type { Pattern } from './grid.js';
import { givenPins, withGrid } from './supplies.js';

export default definePlugin({
  id: 'power-grid',
  kind: defineKind({ name: 'power-planner' }),
  summary:
    'Draws rails, straps, via stacks and power pins. The verdict then checks that they reach every cell.',
  reference: 'As the pdngen command of OpenROAD.',
  options: z.object({
    power: z
      .string()
      .min(1)
      .optional()
      .meta({ description: "The power net. By default the input's, the process's, or VDD." }),
    ground: z
      .string()
      .min(1)
      .optional()
      .meta({ description: "The ground net. By default the input's, the process's, or VSS." }),
    straps: z.array(strapPattern).min(1).optional().meta({
      description:
        "Each layer's { layer, width, pitch, offset, cuts }, from the bottom up. By default the process's.",
      unit: 'microns',
    }),
  }),
  requires: ['rows'],
  provides: [POWER_GRID],
  changes: ['design', 'netlist'],
  metrics: {
    rails: { unit: 'count', better: 'neither' },
    straps: { unit: 'count', better: 'neither' },
    vias: { unit: 'count', better: 'neither' },
  },
  async run({ design, state, options, emit, proceed }) {
    await proceed();
    const stated = PROCESS.of(state)?.power;
    const listed = (use: NetUse): string | undefined =>
      design.special?.nets.find((net) => net.use === use)?.name;
    const power = options.power ?? listed(NetUse.Power) ?? stated?.power ?? 'VDD';
    const ground = options.ground ?? listed(NetUse.Ground) ?? stated?.ground ?? 'VSS';
    const artifacts = POWER_GRID.holding({ power, ground });
    if (design.special?.wiring.segments.count) {
      emit({ type: 'warning', message: 'The input has a power grid, which is kept and checked.' });
      return { artifacts };
    }

    const placed = { design, placement: state.placement };
    const grid = new Grid(placed);
    const patterns = patternsOf(design, options.straps ?? stated?.straps, grid.rails[0].layer);
    const usual = patterns[patterns.length - 1].layer;
    if (!options.straps && stated?.macroStraps && grid.hasMacroPinFrom(usual))
      patterns.push(...patternsOf(design, stated.macroStraps, usual));
    const given = givenPins(placed, [power, ground]);
    for (const pattern of patterns)
      grid.addLayer(
        pattern,
        given.filter(({ layer }) => layer === pattern.layer),
      );
    const top = patterns[patterns.length - 1];
    if (patterns.length > 1) grid.bridge(patterns[patterns.length - 2], top);
    for (const name of [power, ground].filter((_, supply) => grid.isSplit(supply, top.layer))) {
      const message = `The pins of ${name} feed parts that do not meet inside the block, so the chip above must connect each of them.`;
      emit({ type: 'warning', message, caveat: true });
    }
    return {
      ...withGrid(placed, grid, [power, ground], top.layer),
      artifacts,
      metrics: { rails: grid.rails.length, straps: grid.straps.length, vias: grid.vias.length },
    };
  },
});

function patternsOf(
  { library, units }: Design,
  straps: readonly StrapPattern[] | undefined,
  railLayer: number,
): Pattern[] {
  const refuse = (message: string, remedy: string): never => {
    throw new CellwrightError({ code: 'bad-option', message, remedy });
  };
  if (!straps)
    return refuse(
      'The power grid has no straps to draw.',
      'Name a process with --pdk, or set power-grid.straps.',
    );
  const step = 2 * gridStep(library);
  let below = railLayer;
  return straps.map(({ layer: name, width: microns, pitch, offset = pitch / 4, cuts }) => {
    const layer = routingLayerNamed(library, name, 'power-grid.straps');
    const index = library.layers.indexOf(layer);
    const width = Math.ceil(Math.round(Math.max(microns * units.scale, layer.width ?? 0)) / step) * step;
    const least = 2 * (width + spacingFor(layer, width));
    if (index <= below)
      refuse(
        `The straps on ${name} do not lie above ${library.layers[below].name}.`,
        'List the layers above the rails, from the bottom up.',
      );
    if (pitch * units.scale < least)
      refuse(
        `The straps on ${name} are too close for a pair to fit.`,
        `Give them a pitch of ${least / units.scale} or more.`,
      );
    below = index;
    return { layer: index, width, pitch: pitch * units.scale, offset: offset * units.scale, cuts };
  });
}
