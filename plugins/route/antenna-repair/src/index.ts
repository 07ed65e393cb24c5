import { definePlugin, z } from '@cellwright/kernel';
import type { StageContext } from '@cellwright/kernel';
import { checkMetal, EARLIER_ROUTES, NetlistEditor, PROCESS, ROUTES, rowHeight } from '@cellwright/model';
import type { MetalFault, Wiring } from '@cellwright/model';
import { layerLimits, metalStack } from '@cellwright/routing';
import { addDiodes, diodeOf } from './diodes.js';
import { addJumpers } from './jumpers.js';

function antennasOf({ design, state }: StageContext<unknown>): MetalFault[] {
  // Without a rule there is nothing to find, and the check is not cheap.
  if (!design.library.layers.some(({ antennas }) => antennas?.length)) return [];
  const { faults } = checkMetal({ design, placement: state.placement }, ROUTES.of(state));
  return faults.filter(({ kind }) => kind === 'antenna');
}

const jumpers = definePlugin({
  id: 'antenna-repair',
  kind: 'editor',
  summary: 'Cuts long wires near the gates that they endanger, and bridges the cuts on the layer above.',
  requires: [ROUTES],
  provides: [ROUTES, EARLIER_ROUTES],
  metrics: { 'antenna.jumpers': { unit: 'jumpers', better: 'lower', description: 'Each adds two vias.' } },
  run(context) {
    const { design, state } = context;
    const antennas = antennasOf(context);
    const before = ROUTES.of(state) as Wiring;
    const { routes, count } =
      antennas.length === 0
        ? { routes: before, count: 0 }
        : addJumpers(
            { design, placement: state.placement },
            metalStack(design, layerLimits(state)),
            before,
            antennas,
          );
    const after = count > 0 ? routes : before;
    return {
      artifacts: { ...ROUTES.holding(after), ...EARLIER_ROUTES.holding(after) },
      metrics: { 'antenna.jumpers': count },
    };
  },
});

const diodes = definePlugin({
  id: 'antenna-repair/diodes',
  kind: 'editor',
  summary: 'Puts a diode beside each gate that an antenna endangers. Its net must then be routed again.',
  requires: ['legal-placement', ROUTES],
  provides: ['legal-placement'],
  changes: ['netlist'],
  options: z.object({
    diode: z
      .string()
      .optional()
      .meta({ description: "The diode cell. By default the process's, or else one that the library has." }),
    reach: z
      .number()
      .gt(0)
      .default(10)
      .meta({ description: 'How far from its gate a diode may stand.', unit: 'row heights' }),
  }),
  metrics: { 'antenna.diodes': { unit: 'cells', better: 'lower', description: 'That this stage added.' } },
  run(context) {
    const { design, state, options, emit } = context;
    const antennas = antennasOf(context);
    const diode = diodeOf(design.library, options.diode ?? PROCESS.of(state)?.cells?.diode);
    const placed = { design, placement: state.placement };
    const editor = new NetlistEditor(design, state.placement);
    const count =
      diode && antennas.length > 0
        ? addDiodes(placed, editor, diode, antennas, options.reach * rowHeight(design))
        : 0;
    if (count === 0 && antennas.length > 0) {
      const message = diode
        ? 'No free sites are near the antennas that are left. Route before the fillers go in, or raise the option reach.'
        : 'Antennas are left, and the library has no diode. Name one in the option diode, or allow a higher layer for jumpers.';
      emit({ type: 'warning', message });
    }
    return { ...(count > 0 ? editor.commit() : {}), metrics: { 'antenna.diodes': count } };
  },
});

export default [jumpers, diodes];
