import type { Design } from '@cellwright/model';
import { viaOf } from '@cellwright/routing';
import type { MetalStack, Via } from '@cellwright/routing';

/** How a net's wires are drawn, by level. */
export interface WireStyle {
  readonly widths: readonly number[];
  /** Beyond the layer's own rules, or 0. */
  readonly spacings: readonly number[];
  readonly vias: readonly (Via | undefined)[];
}

export interface Styles {
  /** The default one, and then one for each non-default rule in use. Each has its own plane of loads. */
  readonly styles: readonly WireStyle[];
  /** By net. */
  readonly planeOf: Uint16Array;
}

export function wireStyles({ nets, library }: Design, { levels }: MetalStack): Styles {
  const used = [-1, ...new Set(nets.rule?.filter((rule) => rule >= 0))];
  const styles = used.map((index): WireStyle => {
    const rule = library.nonDefaultRules?.[index];
    const vias = (rule?.vias ?? []).map((definition) => viaOf(library, definition));
    return {
      widths: levels.map(({ layer, width }) => rule?.layers.get(layer)?.width ?? width),
      spacings: levels.map(({ layer }) => rule?.layers.get(layer)?.spacing ?? 0),
      vias: levels.map(({ via }) => via && (vias.find(({ cut }) => cut === via.cut) ?? via)),
    };
  });
  return {
    styles,
    planeOf: new Uint16Array(nets.count).map((_, net) => used.indexOf(nets.rule?.[net] ?? -1)),
  };
}
