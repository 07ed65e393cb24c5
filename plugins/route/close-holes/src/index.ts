import { definePlugin } from '@cellwright/kernel';
import { checkMetal, ROUTES, WiringBuilder } from '@cellwright/model';
import type { Wiring } from '@cellwright/model';

export default definePlugin({
  id: 'close-holes',
  kind: 'editor',
  summary:
    "Fills the holes that a net's wires and vias enclose, where they are smaller than the process allows.",
  requires: [ROUTES],
  provides: [ROUTES],
  metrics: { holes: { unit: 'count', better: 'lower', description: 'That were filled.' } },
  async run({ design, state, proceed }) {
    await proceed();
    const { layers } = design.library;
    const routes = ROUTES.of(state) as Wiring;
    const hasRule = layers.some(({ minHoleArea }) => minHoleArea);
    const faults = hasRule ? checkMetal({ design, placement: state.placement }, routes).faults : [];
    const holes = faults.filter(({ kind, nets }) => kind === 'hole' && nets.length === 1);
    if (holes.length === 0) return { artifacts: ROUTES.holding(routes), metrics: { holes: 0 } };
    const patched = new WiringBuilder().addWiring(routes);
    for (const { layer, nets, x0, y0, x1, y1 } of holes)
      patched.addPatch({
        net: nets[0],
        layer: layers.findIndex(({ name }) => name === layer),
        x0,
        y0,
        x1,
        y1,
      });
    return { artifacts: ROUTES.holding(patched.build()), metrics: { holes: holes.length } };
  },
});
