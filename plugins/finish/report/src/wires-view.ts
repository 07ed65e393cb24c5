import type { Design, Wires, Wiring } from '@cellwright/model';

/** The centre lines of routed nets at their layers' usual widths, which is as much as a whole chip's picture shows. */
export function wiresView({ library, fixedWiring }: Design, routes?: Wiring): Wires | undefined {
  if (!routes) return undefined;
  const layers = library.layers.map(({ name, direction = 'horizontal', width = 0, spacing = 0 }) => {
    return { name, direction, width, spacing };
  });
  const segments = [routes, ...(fixedWiring ? [fixedWiring] : [])].flatMap(
    ({ segments: { net, layer, x0, y0, x1, y1 } }) =>
      Array.from(net, (_, at) => ({
        net: net[at],
        layer: layer[at],
        x0: x0[at],
        y0: y0[at],
        x1: x1[at],
        y1: y1[at],
      })),
  );
  return { layers, cuts: [], segments, vias: [], channels: [] };
}
