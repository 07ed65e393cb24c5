import { sitsOnRows } from '@cellwright/model';
import type { Library, Master, Shape } from '@cellwright/model';
import { matcherOf } from '@cellwright/text';
import type { Emit } from '@cellwright/text';
import type { Options } from '../options.js';
import { ruleOf, viaOf } from '../vias.js';
import { layerOf } from './layer.js';
import { singleCutVia, viaRuleOf } from './via.js';
import type { Lef } from './parse.js';

/** The library in database units, `scale` to the micron. Sizes are whole; shapes keep any fraction. */
export function libraryOf(lef: Lef, scale: number, options: Options, emit: Emit): Library {
  // Rounding sheds the error of binary fractions, as in 0.19 × 2000.
  const length = (microns: number): number => Math.round(microns * scale * 1e4) / 1e4 + 0;
  const optional = (microns?: number): number | undefined =>
    microns === undefined ? undefined : length(microns);
  const size = <T extends { width: number; height: number }>(item: T): T => ({
    ...item,
    width: Math.round(item.width * scale),
    height: Math.round(item.height * scale),
  });
  const shape = ({ layer, x0, y0, x1, y1 }: Shape): Shape => ({
    layer,
    x0: length(x0),
    y0: length(y0),
    x1: length(x1),
    y1: length(y1),
  });

  const paddingOf = paddingRule(lef, options, emit);
  const masters = [...lef.masters.values()].map((master) => ({
    ...size(master),
    padding: paddingOf(master),
    ...(master.origin && { origin: { x: length(master.origin.x), y: length(master.origin.y) } }),
    ...(master.kind === 'block' && options.macroHalo > 0 && { halo: Math.round(options.macroHalo * scale) }),
    pins: master.pins.map((pin) => ({
      ...pin,
      dx: length(pin.dx),
      dy: length(pin.dy),
      shapes: pin.shapes.map(shape),
      ...(pin.gateArea !== undefined && { gateArea: length(pin.gateArea * scale) }),
      ...(pin.diffusionArea !== undefined && { diffusionArea: length(pin.diffusionArea * scale) }),
    })),
    obstructions: master.obstructions.map(shape),
  }));
  const layers = [...lef.layers.values()].map((layer) => layerOf(layer, length));
  const vias = [...lef.vias].flatMap(
    ([name, { shapes, isDefault }]) => viaOf(name, shapes.map(shape), layers, { isDefault }) ?? [],
  );
  const viaRules = [...lef.viaRules.values()].flatMap((rule) => viaRuleOf(rule, layers, length) ?? []);
  // Where the file has no via between two layers, a rule makes one.
  for (const rule of viaRules.toSorted((a, b) => Number(b.isDefault ?? 0) - Number(a.isDefault ?? 0)))
    if (!vias.some(({ cut }) => cut === rule.cut)) vias.push(singleCutVia(rule, layers));
  return {
    masters,
    layers,
    sites: [...lef.sites.values()].filter(({ name }) => !lef.padSites.has(name)).map(size),
    powerAtBottom: rowsHavePowerAtBottom(masters),
    manufacturingGrid: optional(lef.manufacturingGrid),
    ...(lef.scale !== undefined && lef.scale !== scale && { unitsPerMicron: lef.scale }),
    vias,
    viaRules,
    nonDefaultRules: [...lef.rules.values()].map((rule) => ruleOf(rule, layers, vias, length)),
  };
}

function paddingRule(lef: Lef, { padding, masterPadding }: Options, emit: Emit): (master: Master) => number {
  const rules = Object.entries(masterPadding).map(([pattern, sites]) => {
    const matches = matcherOf(pattern);
    if (![...lef.masters.keys()].some(matches))
      emit({ type: 'warning', message: `masterPadding names "${pattern}", which matches no master.` });
    return { matches, sites };
  });
  return ({ name, kind }) =>
    rules.findLast(({ matches }) => matches(name))?.sites ?? (kind === 'core' ? padding : 0);
}

/** An upright row has the rails of most of the lowest cells. */
function rowsHavePowerAtBottom(masters: readonly Master[]): boolean {
  const railed = masters.filter((master) => sitsOnRows(master) && master.powerAtBottom !== undefined);
  const lowest = railed.reduce((least, { height }) => Math.min(least, height || Infinity), Infinity);
  const voters = railed.filter(({ height }) => height === lowest);
  return 2 * voters.filter(({ powerAtBottom }) => powerAtBottom).length > voters.length;
}
