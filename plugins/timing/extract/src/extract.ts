import { groupByKey, netDegree, WiringBuilder } from '@cellwright/model';
import type { Coupling, Groups, Parasitics, PlacedDesign, Wiring } from '@cellwright/model';
import type { LayerFigures } from './figures.js';
import { forEachFacingPair } from './neighbours.js';
import { Network } from './network.js';
import type { Piece } from './network.js';

/** Gaps are in least spacings of the layer. */
const MODEL = {
  /** A neighbour this far away takes half of the field that would go from that side to ground. */
  shielding: 3,
  /** Beyond this, a neighbour is not seen. */
  reach: 16,
  /** The pad of a via counts as this many widths of wire on each of its two layers. */
  pad: 1,
};

/** Picofarads. A smaller coupling is grounded, which keeps the sums and makes the SPEF much shorter. */
const LEAST_COUPLING = 2e-5;

/** The net of a piece that belongs to a supply. */
const SUPPLY = -1;

interface Draft {
  readonly network: Network;
  readonly capacitance: number[];
  readonly couplings: Coupling[];
}

/** A net without a wire gets no tree, unless it needs none because its pins touch or it has only one. */
export function extract(layout: PlacedDesign, routes: Wiring, figures: readonly LayerFigures[]): Parasitics {
  const { design } = layout;
  const builder = new WiringBuilder().addWiring(routes);
  const wiring = (design.fixedWiring ? builder.addWiring(design.fixedWiring) : builder).build();
  const segments = groupByKey(wiring.segments.net, design.nets.count);
  const vias = groupByKey(wiring.vias.net, design.nets.count);
  const drafts = design.nets.names.map((_, net): Draft | undefined => {
    const items = { segments: membersOf(segments, net), vias: membersOf(vias, net) };
    if (netDegree(design, net) === 0 || items.segments.length + items.vias.length === 0) return undefined;
    const network = new Network(layout, figures, net, wiring, items);
    return { network, capacitance: groundCapacitance(network, figures), couplings: [] };
  });

  const pieces = drafts.flatMap((draft) => draft?.network.pieces ?? []).concat(supplyPieces(layout));
  figures.forEach((own, layer) => {
    for (const horizontal of [true, false]) {
      const parallel = pieces.filter((piece) => piece.layer === layer && piece.horizontal === horizontal);
      couple(parallel, own, drafts);
    }
  });
  return {
    nets: drafts.map(
      (draft) =>
        draft && {
          parent: draft.network.parent,
          resistance: draft.network.resistance,
          capacitance: draft.capacitance,
          couplings: draft.couplings,
        },
    ),
  };
}

function membersOf({ start, items }: Groups, key: number): Int32Array {
  return items.subarray(start[key], start[key + 1]);
}

/** As if the net were alone. A wide wire has more under it, and the same edges. */
function groundCapacitance(network: Network, figures: readonly LayerFigures[]): number[] {
  const capacitance = network.nodes.map(() => 0);
  for (const { layer, low, high, width, from, to } of network.pieces) {
    const own = figures[layer];
    const half = (own.capacitance * (high - low) * (0.75 + (0.25 * width) / own.width)) / 2;
    capacitance[from] += half;
    capacitance[to] += half;
  }
  for (const node of network.pads) {
    const own = figures[network.nodes[node].layer];
    capacitance[node] += MODEL.pad * own.width * own.capacitance;
  }
  return capacitance;
}

/** A neighbour takes some of a wire's field away from ground, and adds a capacitor of its own. */
function couple(pieces: readonly Piece[], own: LayerFigures, drafts: readonly (Draft | undefined)[]): void {
  const shared = new Map<string, { ends: [net: number, node: number][]; capacitance: number }>();
  forEachFacingPair(pieces, MODEL.reach * own.spacing, (a, b, distance, low, high) => {
    const gap = Math.max(1, distance / own.spacing);
    const coupling = a.net === b.net ? 0 : ((high - low) * own.coupling) / gap;
    const shielded = ((high - low) * (own.capacitance / 2) * MODEL.shielding) / (gap + MODEL.shielding);
    const ends: [net: number, node: number][] = [];
    for (const piece of [a, b]) {
      const capacitance = drafts[piece.net]?.capacitance;
      if (!capacitance) continue;
      capacitance[piece.from] -= shielded / 2;
      capacitance[piece.to] -= shielded / 2;
      ends.push([piece.net, low + high < piece.low + piece.high ? piece.from : piece.to]);
    }
    const key = ends.join();
    shared.set(key, { ends, capacitance: coupling + (shared.get(key)?.capacitance ?? 0) });
  });
  for (const { ends, capacitance } of shared.values()) {
    ends.forEach(([net, node], at) => {
      const draft = drafts[net] as Draft;
      if (ends.length < 2 || capacitance < LEAST_COUPLING) draft.capacitance[node] += capacitance;
      else draft.couplings.push({ node, otherNet: ends[1 - at][0], otherNode: ends[1 - at][1], capacitance });
    });
  }
}

function supplyPieces({ design }: PlacedDesign): Piece[] {
  if (!design.special) return [];
  const { count, layer, width, x0, y0, x1, y1 } = design.special.wiring.segments;
  return Array.from({ length: count }, (_, at) => {
    const horizontal = y0[at] === y1[at];
    const ends = horizontal ? [x0[at], x1[at]] : [y0[at], y1[at]];
    const line = { low: Math.min(...ends), high: Math.max(...ends), across: horizontal ? y0[at] : x0[at] };
    return { net: SUPPLY, layer: layer[at], horizontal, width: width[at], from: 0, to: 0, ...line };
  });
}
