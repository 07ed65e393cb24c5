import type { Layout } from './artifact.js';
import { CellKind } from './design.js';
import type { Design } from './design.js';
import { isPlaced } from './placement.js';
import type { Placement } from './placement.js';
import { rowHeight, rowSites, tolerance } from './rows.js';

/** What sets a design apart, in words that complete "the design has ...". */
export const FEATURES = {
  'soft-blocks': 'soft blocks',
  'rectilinear-blocks': 'blocks that are not rectangles',
  'movable-macros': 'movable macros',
  'multi-row-cells': 'movable standard cells taller than one row',
  'mixed-row-heights': 'rows of different heights or sites',
  fences: 'fence regions',
  'unplaced-ports': 'ports without a position',
  'library-sites': 'a library that defines sites',
  'no-routing-layers': 'a library without routing layers',
  'one-site-gap-rule': 'a rule against gaps of one site',
} as const;
export type Feature = keyof typeof FEATURES;

export function designFeatures(design: Design, placement: Placement): Set<Feature> {
  const { cells } = design;
  const oneRow = rowHeight(design) + tolerance(design);
  const features = new Set<Feature>();
  if (design.rows.some((row) => row.height > oneRow) || rowSites(design).size > 1)
    features.add('mixed-row-heights');
  if (design.regions.some((region) => region.kind === 'fence')) features.add('fences');
  if (design.library.sites.length > 0) features.add('library-sites');
  if (!design.library.layers.some(({ kind }) => kind === 'routing')) features.add('no-routing-layers');
  if (design.rules.forbidOneSiteGaps) features.add('one-site-gap-rule');
  for (const { kind } of design.shapes?.values() ?? []) features.add(`${kind}-blocks`);
  for (let cell = 0; cell < cells.count; cell++) {
    if (cells.fixed[cell]) {
      if (!isPlaced(placement, cell)) features.add('unplaced-ports');
    } else if (cells.kind[cell] === CellKind.Macro) features.add('movable-macros');
    else if (cells.height[cell] > oneRow) features.add('multi-row-cells');
  }
  return features;
}

/** A feature that a plugin adds to those above. */
export interface FeatureDefinition {
  readonly defines: 'feature';
  readonly name: string;
  /** Words that complete "the design has ...". */
  readonly description: string;
  detect(layout: Layout): boolean;
}

/** A plugin names the result in `unsupported`, `resolves` or `defines`; a config names it in `when` or `unless`. */
export function defineFeature(feature: Omit<FeatureDefinition, 'defines'>): FeatureDefinition {
  return { ...feature, defines: 'feature' };
}
