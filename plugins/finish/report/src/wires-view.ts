import type { Design, Wires, Wiring } from '@cellwright/model';

/** Routed nets as centre lines at their layers' usual widths, and dots: as much as a whole chip's picture shows. */
export function wiresView({ library, fixedWiring }: Design, routes?: Wiring): Wires | undefined {
  if (!routes) return undefined;
  const metals = library.layers.filter(({ kind }) => kind === 'routing');
  const levels = library.layers.map((layer) => metals.indexOf(layer));
  const layers = metals.map(({ name, direction = 'horizontal', width = 0, spacing = 0 }) => {
    return { name, direction, width, spacing };
  });
  const wirings = fixedWiring ? [routes, fixedWiring] : [routes];
  const segments = wirings.flatMap(({ segments: { net, layer, x0, y0, x1, y1 } }) =>
    Array.from(net, (_, at) => ({
      net: net[at],
      layer: levels[layer[at]],
      x0: x0[at],
      y0: y0[at],
      x1: x1[at],
      y1: y1[at],
    })),
  );
  const vias = wirings.flatMap(({ vias: { net, x, y } }) =>
    Array.from(net, (_, at) => ({ net: net[at], layer: 0, x: x[at], y: y[at] })),
  );
  return { layers, cuts: [], segments, vias, channels: [] };
}
