import { boxAround } from '@cellwright/model';
import type { Layer, Rect, Shape, ViaDefinition, ViaRule } from '@cellwright/model';
import type { LefDefScanner } from '../scanner.js';
import { CutArray, emptyRule, stackOf } from '../vias.js';
import type { Scaling, StatedRule } from '../vias.js';
import type { GeometryReader } from './geometry.js';

type Pair = readonly [number, number];

export interface StatedVia {
  readonly shapes: readonly Shape[];
  readonly isDefault: boolean;
}

/** In microns. */
export interface StatedViaRule {
  readonly name: string;
  readonly isDefault: boolean;
  readonly layers: Map<string, { overhangs?: Pair; box?: Rect; pitch?: Pair }>;
}

/** Reads from after `VIA`, and returns the name. */
export function parseVia(
  scanner: LefDefScanner,
  geometry: GeometryReader,
  vias: Map<string, StatedVia>,
): string {
  const name = scanner.word('the name of a via');
  let isDefault = false;
  while (['DEFAULT', 'GENERATED', 'TOPOFSTACKONLY'].some((flag) => scanner.is(flag)))
    if (scanner.keyword() === 'DEFAULT') isDefault = true;
  const array = new CutArray(scanner);
  const shapes = geometry.shapes((keyword) => array.read(keyword)).concat(array.shapes());
  scanner.endOf(name);
  if (shapes.length > 0) vias.set(name, { shapes, isDefault });
  return name;
}

/** Reads from after `VIARULE`. A rule without GENERATE only lists vias, which are known anyway. */
export function parseViaRule(scanner: LefDefScanner, rules: Map<string, StatedViaRule>): void {
  const name = scanner.word('the name of a via rule');
  if (!scanner.accept('GENERATE')) return scanner.skipBlock(name);
  const rule: StatedViaRule = { name, isDefault: scanner.accept('DEFAULT'), layers: new Map() };
  const length = (): number => scanner.number('a length');
  let layer: { overhangs?: Pair; box?: Rect; pitch?: Pair } = {};
  while (!scanner.is('END')) {
    if (scanner.accept('LAYER')) {
      layer = {};
      rule.layers.set(scanner.word('the name of a layer'), layer);
    } else if (scanner.accept('ENCLOSURE')) layer.overhangs = [length(), length()];
    else if (scanner.accept('OVERHANG')) {
      // Before LEF 5.5 one number stood for all sides.
      const overhang = length();
      layer.overhangs = [overhang, overhang];
    } else if (scanner.accept('RECT')) {
      layer.box = boxAround([scanner.lefPoint(), scanner.lefPoint()]);
    } else if (scanner.accept('SPACING')) {
      const x = length();
      scanner.expect('BY');
      layer.pitch = [x, length()];
    }
    scanner.skipPast(';');
  }
  scanner.endOf(name);
  rules.set(name, rule);
}

/** The rule, if it has a cut and a layer on each side. */
export function viaRuleOf(
  stated: StatedViaRule,
  layers: readonly Layer[],
  length: Scaling,
): ViaRule | undefined {
  const stack = stackOf([...stated.layers.keys()], layers);
  if (!stack) return undefined;
  const { box, pitch } = stated.layers.get(layers[stack.cut].name) ?? {};
  if (!box || !pitch) return undefined;
  const pair = ([first, second]: Pair = [0, 0]): Pair => [length(first), length(second)];
  return {
    name: stated.name,
    isDefault: stated.isDefault,
    ...stack,
    cutBox: { x0: length(box.x0), y0: length(box.y0), x1: length(box.x1), y1: length(box.y1) },
    cutPitch: pair(pitch),
    overhangsBelow: pair(stated.layers.get(layers[stack.below].name)?.overhangs),
    overhangsAbove: pair(stated.layers.get(layers[stack.above].name)?.overhangs),
  };
}

/** Reads from after `NONDEFAULTRULE`. */
export function parseRule(
  scanner: LefDefScanner,
  geometry: GeometryReader,
  rules: Map<string, StatedRule>,
  vias: Map<string, StatedVia>,
): void {
  const rule = emptyRule(scanner.word('the name of a rule'));
  while (!scanner.accept('END')) {
    if (scanner.accept('LAYER')) parseRuleLayer(scanner, rule);
    else if (scanner.accept('VIA')) rule.vias.push(parseVia(scanner, geometry, vias));
    else if (scanner.accept('SPACING')) scanner.skipBlock('SPACING');
    else {
      if (scanner.accept('USEVIA')) rule.vias.push(scanner.word('the name of a via'));
      else if (scanner.is('MINCUTS') || scanner.is('USEVIARULE')) rule.unkept.add(scanner.keyword());
      scanner.skipPast(';');
    }
  }
  // The name after END is optional.
  if (scanner.peek() === rule.name) scanner.advance();
  rules.set(rule.name, rule);
}

function parseRuleLayer(scanner: LefDefScanner, rule: StatedRule): void {
  const name = scanner.word('the name of a layer');
  const layer: { width?: number; spacing?: number } = {};
  while (!scanner.is('END')) {
    if (scanner.accept('WIDTH')) layer.width = scanner.number('a width', 0);
    else if (scanner.accept('SPACING')) layer.spacing = scanner.number('a spacing', 0);
    else if (scanner.is('WIREEXTENSION')) rule.unkept.add(scanner.keyword());
    scanner.skipPast(';');
  }
  scanner.endOf(name);
  rule.layers.set(name, layer);
}

/** The least via that a rule allows. Each pad is long along its layer's tracks, and no narrower than a wire. */
export function singleCutVia(rule: ViaRule, layers: readonly Layer[]): ViaDefinition {
  const { below, cut, above, cutBox } = rule;
  const halfX = (cutBox.x1 - cutBox.x0) / 2;
  const halfY = (cutBox.y1 - cutBox.y0) / 2;
  const box = (layer: number, x: number, y: number): Shape => ({
    layer: layers[layer].name,
    x0: -x,
    y0: -y,
    x1: x,
    y1: y,
  });
  const pad = (layer: number, overhangs: readonly number[]): Shape => {
    const { direction, width = 0 } = layers[layer];
    const [x, y] = overhangs.toSorted((a, b) => (direction === 'vertical' ? a - b : b - a));
    return box(layer, Math.max(halfX + x, width / 2), Math.max(halfY + y, width / 2));
  };
  const shapes = [pad(below, rule.overhangsBelow), box(cut, halfX, halfY), pad(above, rule.overhangsAbove)];
  return { name: `${rule.name}_1x1`, below, cut, above, shapes, isDefault: true, local: true };
}
