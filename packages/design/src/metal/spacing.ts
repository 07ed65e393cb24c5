// The room that metal must leave: plain, between cuts, by a net's own rule, beside wide metal, and at line ends.
import type { Design } from '../design.js';
import { boundingRect, contains, overlaps } from '../geometry.js';
import type { Rect } from '../geometry.js';
import type { Layer } from '../library.js';
import type { LineEndRule, SpacingTable } from '../technology.js';
import type { Piece } from './connectivity.js';
import type { FaultLog } from './faults.js';
import { Origin } from './layer-metal.js';
import type { LayerMetal } from './layer-metal.js';
import {
  besideEdge,
  between,
  edgeLength,
  grown,
  HAIR,
  mergeSpans,
  outlineOf,
  spanWithout,
  widestRects,
} from './region.js';
import type { Edge, Span } from './region.js';

function plainSpacing({ spacing = 0, spacingTable }: Layer): number {
  return Math.max(spacing, spacingTable?.spacings[0]?.[0] ?? 0);
}

/** Along each axis, how far apart two boxes are. Negative where they run side by side. */
function separation(a: Rect, b: Rect): { dx: number; dy: number } {
  return { dx: Math.max(a.x0, b.x0) - Math.min(a.x1, b.x1), dy: Math.max(a.y0, b.y0) - Math.min(a.y1, b.y1) };
}

/**
 * The empty room between two boxes that are apart. Where other metal reaches into it, that metal is nearer and
 * is judged by itself, so this stretch is left out.
 */
function emptyGaps(metal: LayerMetal, a: Rect, b: Rect): Rect[] {
  const gap = between(a, b);
  const { dx, dy } = separation(a, b);
  if (dx >= 0 && dy >= 0) {
    const isFree = metal.within(grown(gap, HAIR, 0)).length + metal.within(grown(gap, 0, HAIR)).length === 0;
    return isFree ? [gap] : [];
  }
  const others = metal.within(gap).map((box) => metal.rect(box));
  if (dx < 0)
    return spanWithout([gap.x0, gap.x1], mergeSpans(others.map(({ x0, x1 }) => [x0, x1]))).map(
      ([x0, x1]) => ({ ...gap, x0, x1 }),
    );
  return spanWithout([gap.y0, gap.y1], mergeSpans(others.map(({ y0, y1 }) => [y0, y1]))).map(([y0, y1]) => ({
    ...gap,
    y0,
    y1,
  }));
}

/** Whether the side of `rect` that faces `gap` is there only because of a wire. */
function isNewSide(metal: LayerMetal, rect: Rect, gap: Rect): boolean {
  return !metal.isGiven(between(rect, grown(gap, HAIR)));
}

/** Plain, cut and non-default spacing, and wires on obstructions. */
export function checkSpacing(design: Design, metal: LayerMetal, log: FaultLog): void {
  const { layer, origin, owner } = metal;
  const plain = plainSpacing(layer);
  const layerIndex = design.library.layers.indexOf(layer);
  const rules = (design.library.nonDefaultRules ?? []).map((rule) => rule.layers.get(layerIndex));
  for (let box = 0; box < metal.count; box++) {
    if (origin[box] !== Origin.Wire) continue;
    const rect = metal.rect(box);
    const rule = rules[design.nets.rule?.[owner[box]] ?? -1];
    // Metal narrower than its net's rule is tapered, as it is near pins, and has the layer's own rules.
    const own =
      rule && Math.min(rect.x1 - rect.x0, rect.y1 - rect.y0) >= rule.width ? (rule.spacing ?? 0) : 0;
    for (const other of metal.near(rect, Math.max(0, plain - HAIR, own - HAIR))) {
      if (other === box) continue;
      const otherRect = metal.rect(other);
      const { dx, dy } = separation(rect, otherRect);
      if (dx <= 0 && dy <= 0) {
        checkContact(metal, box, other, log);
        continue;
      }
      if (origin[other] === Origin.Blockage) continue;
      const distance = Math.hypot(Math.max(0, dx), Math.max(0, dy));
      // A net's own rule holds against other wires only: its pins lie where the library put them.
      const breaksOwn = distance < own && origin[other] === Origin.Wire && owner[other] !== owner[box];
      if (distance >= plain && !breaksOwn) continue;
      const kind =
        distance >= plain ? 'non-default-spacing' : layer.kind === 'cut' ? 'cut-spacing' : 'spacing';
      for (const gap of emptyGaps(metal, rect, otherRect))
        if (isNewSide(metal, rect, gap)) log.blame(kind, metal, gap, box, other);
    }
  }
}

/** A wire meets `other`. */
function checkContact(metal: LayerMetal, wire: number, other: number, log: FaultLog): void {
  if (metal.conducts(other) && metal.layer.kind !== 'cut') return;
  const rect = metal.rect(wire);
  const otherRect = metal.rect(other);
  const shared = between(rect, otherRect);
  if (metal.conducts(other)) {
    const isSameCut = contains(rect, otherRect) && contains(otherRect, rect);
    if (!isSameCut && metal.owner[wire] === metal.owner[other])
      log.blame('cut-spacing', metal, shared, wire, other);
    return;
  }
  const isFlatX = shared.x0 === shared.x1;
  const isFlatY = shared.y0 === shared.y1;
  if (metal.origin[other] === Origin.Blockage ? isFlatX || isFlatY : isFlatX && isFlatY) return;
  const contact = between(rect, grown(shared, isFlatX ? HAIR : 0, isFlatY ? HAIR : 0));
  if (!metal.fills(contact, Origin.Pin)) log.blame('obstruction', metal, shared, wire, other);
}

interface WideRule {
  readonly width: number;
  readonly run: number;
  readonly spacing: number;
}

/** The entries of a table that ask for more than those before them. The first column holds for any run. */
function wideRules({ widths, runLengths, spacings }: SpacingTable, plain: number): WideRule[] {
  return widths.flatMap((width, row) =>
    runLengths.flatMap((run, column) => {
      const spacing = spacings[row][column];
      const before = Math.max(plain, spacings[row - 1]?.[column] ?? 0, spacings[row][column - 1] ?? 0);
      return spacing > before ? [{ width, run: column === 0 ? 0 : run, spacing }] : [];
    }),
  );
}

export function checkWideSpacing(metal: LayerMetal, pieces: readonly Piece[], log: FaultLog): void {
  const { layer } = metal;
  const rules = layer.spacingTable ? wideRules(layer.spacingTable, plainSpacing(layer)) : [];
  if (rules.length === 0) return;
  const least = Math.min(...rules.map(({ width }) => width));
  const across = (rect: Rect): number => Math.min(rect.x1 - rect.x0, rect.y1 - rect.y0);
  for (const piece of pieces) {
    if (!metal.conducts(piece[0])) continue;
    const rects = Array.from(piece, (box) => metal.rect(box));
    if (across(boundingRect(rects)) <= least) continue;
    for (const wide of widestRects(rects, least))
      for (const rule of rules)
        if (across(wide) > rule.width && Math.max(wide.x1 - wide.x0, wide.y1 - wide.y0) > rule.run)
          checkBesideWide(metal, wide, piece[0], rule, log);
  }
}

function checkBesideWide(metal: LayerMetal, wide: Rect, owner: number, rule: WideRule, log: FaultLog): void {
  const plain = plainSpacing(metal.layer);
  const bySide = new Map<number, { gap: Rect; other: number; isNew: boolean }[]>();
  for (const other of metal.near(wide, rule.spacing - HAIR)) {
    if (metal.origin[other] === Origin.Blockage) continue;
    const rect = metal.rect(other);
    const { dx, dy } = separation(wide, rect);
    const distance = Math.hypot(Math.max(0, dx), Math.max(0, dy));
    if (distance === 0 || distance < plain || distance >= rule.spacing) continue;
    const isCorner = dx >= 0 && dy >= 0;
    if (isCorner && rule.run > 0) continue;
    for (const gap of emptyGaps(metal, wide, rect)) {
      const isNew = isNewSide(metal, wide, gap) || isNewSide(metal, rect, gap);
      if (rule.run === 0) {
        if (isNew) log.blame('wide-spacing', metal, gap, owner, other);
        continue;
      }
      const side = dx < 0 ? Number(rect.y0 > wide.y0) : 2 + Number(rect.x0 > wide.x0);
      bySide.set(side, [...(bySide.get(side) ?? []), { gap, other, isNew }]);
    }
  }
  // A neighbour may be made of several boxes, and its run is that of all of them.
  for (const [side, gaps] of bySide) {
    const along = ({ x0, y0, x1, y1 }: Rect): Span => (side < 2 ? [x0, x1] : [y0, y1]);
    for (const [low, high] of mergeSpans(gaps.map(({ gap }) => along(gap)))) {
      if (high - low <= rule.run) continue;
      for (const { gap, other, isNew } of gaps)
        if (isNew && along(gap)[0] >= low && along(gap)[1] <= high)
          log.blame('wide-spacing', metal, gap, owner, other);
    }
  }
}

export function checkLineEnds(metal: LayerMetal, pieces: readonly Piece[], log: FaultLog): void {
  const rules = metal.layer.lineEnds ?? [];
  if (rules.length === 0) return;
  for (const piece of pieces)
    for (const edge of outlineOf(Array.from(piece, (box) => metal.rect(box))))
      for (const rule of rules) {
        if (!edge.isEnd || edgeLength(edge) >= rule.width) continue;
        const ahead = besideEdge(edge, rule.spacing, rule.within);
        const intruders = metal.within(ahead);
        if (intruders.length === 0 || !hasParallelEdges(metal, edge, rule)) continue;
        // An end that abuts a cell's own metal is no end.
        if (intruders.some((box) => overlaps(metal.rect(box), besideEdge(edge, HAIR)))) continue;
        const isNewEnd = !metal.isGiven(besideEdge(edge, -HAIR));
        for (const box of intruders) {
          const place = between(ahead, metal.rect(box));
          if (isNewEnd || !metal.isGiven(place)) log.blame('line-end', metal, place, piece[0], box);
        }
      }
}

function hasParallelEdges(metal: LayerMetal, edge: Edge, { parallelEdge, within }: LineEndRule): boolean {
  if (!parallelEdge) return true;
  const tip = boundingRect([besideEdge(edge, within), besideEdge(edge, -parallelEdge.within)]);
  const { spacing } = parallelEdge;
  const sides =
    edge.from.x === edge.to.x
      ? [
          { ...tip, y0: tip.y0 - spacing, y1: tip.y0 },
          { ...tip, y0: tip.y1, y1: tip.y1 + spacing },
        ]
      : [
          { ...tip, x0: tip.x0 - spacing, x1: tip.x0 },
          { ...tip, x0: tip.x1, x1: tip.x1 + spacing },
        ];
  return sides.filter((side) => metal.within(side).length > 0).length >= (parallelEdge.bothSides ? 2 : 1);
}
