// What the metal joins, whatever the nets' names say: pieces, shorts and opens.
import { groupByKey } from '../column.js';
import { DisjointSets } from '../disjoint-sets.js';
import { overlaps } from '../geometry.js';
import type { Rect } from '../geometry.js';
import { cellRect, isPlaced } from '../placement.js';
import type { Placement } from '../placement.js';
import type { FaultLog } from './faults.js';
import { Origin } from './layer-metal.js';
import type { LayerMetal } from './layer-metal.js';
import type { Metal } from './metal.js';
import { NO_OWNER } from './owners.js';
import { between } from './region.js';

/** The boxes of one unbroken piece of metal on one layer. */
export type Piece = Int32Array;

/** Joins the layers one by one from the bottom up, as a fab does. Its nodes are the boxes and then the terminals. */
export class Connectivity {
  private readonly sets: DisjointSets;

  constructor(
    private readonly metal: Metal,
    private readonly log: FaultLog,
  ) {
    this.sets = new DisjointSets(metal.boxCount + metal.owners.ofTerminal.length);
  }

  ofBox(layer: LayerMetal, box: number): number {
    return this.sets.find(layer.firstNode + box);
  }

  ofTerminal(terminal: number): number {
    return this.sets.find(this.metal.boxCount + terminal);
  }

  /** Adds the next layer, logs its shorts, and returns its pieces. Obstructions make pieces of their own. */
  addLayer(index: number): Piece[] {
    const layer = this.metal.layers[index];
    const pieces = new DisjointSets(layer.count);
    for (let box = 0; box < layer.count; box++) {
      const conducts = layer.conducts(box);
      if (!conducts && (layer.origin[box] === Origin.Blockage || !layer.layer.lineEnds?.length)) continue;
      const rect = layer.rect(box);
      for (const other of layer.near(rect)) {
        if (other <= box || layer.conducts(other) !== conducts || layer.origin[other] === Origin.Blockage)
          continue;
        const shared = between(rect, layer.rect(other));
        if (conducts && this.isShort(layer, box, other)) this.log.blame('short', layer, shared, box, other);
        // Metal that meets at a corner only may short, but is no connection to rely on.
        if (shared.x1 > shared.x0 || shared.y1 > shared.y0) pieces.join(box, other);
      }
    }
    const leaders = Int32Array.from(layer.origin, (_, box) => pieces.find(box));
    leaders.forEach((leader, box) => {
      this.sets.join(layer.firstNode + box, layer.firstNode + leader);
      if (layer.origin[box] === Origin.Pin) this.joinToTerminal(layer, box);
    });
    if (index > 0) this.joinLayers(this.metal.layers[index - 1], layer);

    const { start, items } = groupByKey(leaders, layer.count);
    const found: Piece[] = [];
    for (let box = 0; box < layer.count; box++)
      if (start[box + 1] > start[box] && layer.origin[box] !== Origin.Blockage)
        found.push(items.subarray(start[box], start[box + 1]));
    return found;
  }

  /** Once all layers are in: one fault for each net in pieces, and for each island of a supply. */
  logOpens(placement: Placement): void {
    const { design, owners } = this.metal;
    const hasMetal = this.firstBoxes();
    const islands = new Map<number, Map<number, number[]>>();
    owners.ofTerminal.forEach((owner, terminal) => {
      // A supply pin with no metal is a well, which the taps feed.
      if (owner === NO_OWNER || (owners.isSupply(owner) && hasMetal[terminal] < 0)) return;
      const byRoot = islands.get(owner) ?? new Map<number, number[]>();
      islands.set(owner, byRoot);
      const root = this.ofTerminal(terminal);
      if (!byRoot.get(root)?.push(terminal)) byRoot.set(root, [terminal]);
    });
    // Of two islands with as many pins, the one with less wire has left the net.
    const wires = this.wiresByRoot();
    const wiresOf = ([terminal]: number[]): number => wires[this.ofTerminal(terminal)];
    for (const [owner, byRoot] of islands) {
      const isSupply = owners.isSupply(owner);
      const strays = [...byRoot.values()]
        .sort((a, b) => b.length - a.length || wiresOf(b) - wiresOf(a))
        .slice(1, isSupply ? undefined : 2);
      for (const [terminal] of strays) {
        const cell = owners.cellOf(terminal);
        const node = hasMetal[terminal];
        const layer = this.metal.layers.findLast(({ firstNode }) => firstNode <= node);
        const place: Rect =
          layer?.rect(node - layer.firstNode) ??
          (isPlaced(placement, cell) ? cellRect(design, placement, cell) : design.die);
        this.log.add({
          kind: isSupply ? 'supply-open' : 'open',
          layer: layer?.layer.name ?? '',
          ...place,
          names: [owners.names[owner], owners.terminalName(terminal)],
          nets: owner < design.nets.count ? [owner] : [],
        });
      }
    }
  }

  private wiresByRoot(): Int32Array {
    const counts = new Int32Array(this.metal.boxCount + this.metal.owners.ofTerminal.length);
    for (const layer of this.metal.layers)
      for (let box = 0; box < layer.count; box++)
        if (layer.origin[box] === Origin.Wire) counts[this.ofBox(layer, box)]++;
    return counts;
  }

  /** By terminal, the node of one of its boxes, or -1. */
  private firstBoxes(): Int32Array {
    const nodes = new Int32Array(this.metal.owners.ofTerminal.length).fill(-1);
    for (const { count, terminal, firstNode } of this.metal.layers)
      for (let box = 0; box < count; box++)
        if (terminal[box] >= 0 && nodes[terminal[box]] < 0) nodes[terminal[box]] = firstNode + box;
    return nodes;
  }

  private isShort(layer: LayerMetal, a: number, b: number): boolean {
    const { owners } = this.metal;
    if (owners.mayMeet(layer.owner[a], layer.owner[b])) return false;
    if (layer.origin[a] === Origin.Wire || layer.origin[b] === Origin.Wire) return true;
    const { terminal } = layer;
    return terminal[a] !== terminal[b] && owners.cellOf(terminal[a]) !== owners.cellOf(terminal[b]);
  }

  private joinToTerminal(layer: LayerMetal, box: number): void {
    this.sets.join(layer.firstNode + box, this.metal.boxCount + layer.terminal[box]);
  }

  private joinLayers(below: LayerMetal, above: LayerMetal): void {
    if (below.layer.kind === above.layer.kind) return;
    const cuts = below.layer.kind === 'cut' ? below : above;
    const metal = cuts === below ? above : below;
    for (let cut = 0; cut < cuts.count; cut++) {
      if (!cuts.conducts(cut)) continue;
      const rect = cuts.rect(cut);
      for (const box of metal.near(rect))
        if (metal.conducts(box) && overlaps(rect, metal.rect(box)))
          this.sets.join(cuts.firstNode + cut, metal.firstNode + box);
    }
  }
}
