import { definePlugin, z } from '@cellwright/kernel';
import type { StageContext, StageResult } from '@cellwright/kernel';
import { netDegree, PARASITICS, PROCESS, ROUTES, totalCapacitance } from '@cellwright/model';
import type { Wiring } from '@cellwright/model';
import { formatSpef } from '@cellwright/text';
import { extract } from './extract.js';
import { checkLayerNames, layerFigures, statedFigures } from './figures.js';

const options = z.object({
  layers: z.record(z.string(), statedFigures).default({}).meta({
    description:
      "The resistance, capacitance and coupling of layers by name, in place of the process's and the LEF's.",
  }),
});

function run({ design, state, options: chosen, emit }: StageContext<z.output<typeof options>>): StageResult {
  checkLayerNames(design, chosen.layers);
  const routes = ROUTES.of(state) as Wiring;
  const figures = layerFigures(design, [chosen.layers, PROCESS.of(state)?.wires?.layers ?? {}]);
  const parasitics = extract({ design, placement: state.placement }, routes, figures);

  const caveat = (message: string): void => emit({ type: 'warning', message, caveat: true });
  const guessed = design.library.layers.filter(
    (_, layer) => figures[layer].guessed && routes.segments.layer.includes(layer),
  );
  if (guessed.length > 0) {
    const names = guessed.map(({ name }) => name).join(', ');
    caveat(
      `The capacitance of ${names} is worked out from the LEF, and may be off by a third. Give a process or extract.layers.`,
    );
  }
  const bare = design.nets.names.filter((_, net) => !parasitics.nets[net] && netDegree(design, net) > 1);
  if (bare.length > 0)
    caveat(`Nets without wires (${bare.length}, such as ${bare[0]}) are not in layout.spef.`);

  const capacitance = parasitics.nets.reduce((sum, tree) => sum + (tree ? totalCapacitance(tree) : 0), 0);
  return {
    artifacts: PARASITICS.holding(parasitics),
    files: [{ name: 'layout.spef', content: formatSpef(design, 'extract', (net) => parasitics.nets[net]) }],
    metrics: { 'wires.capacitance': capacitance },
  };
}

export default definePlugin({
  id: 'extract',
  kind: 'analyzer',
  summary: 'Finds the resistance and the capacitance of routed wires, and writes them as layout.spef.',
  reference: 'IEEE 1481, the Standard Parasitic Exchange Format.',
  requires: [ROUTES],
  provides: [PARASITICS],
  options,
  metrics: {
    'wires.capacitance': {
      unit: 'pF',
      better: 'lower',
      description: 'Of all nets. A coupling counts for both of its nets.',
    },
  },
  run,
});
