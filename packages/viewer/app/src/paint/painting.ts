import type { Rect } from '@cellwright/model';
import type { View } from '../scene/camera.js';
import type { Scene } from '../scene/scene.js';
import type { Surface } from './surface.js';
import type { Theme } from './theme.js';

export type CellStyle = 'filled' | 'outlines' | 'masks';

/** What the user has chosen to see. */
export interface Appearance {
  readonly theme: Theme;
  readonly cells: CellStyle;
  /** The keys of what is switched off. */
  readonly hidden: ReadonlySet<string>;
  /** Figures, by title. */
  readonly heatmap?: string;
  /** The values at the ends of the heatmap's ramp, where panes share one. */
  readonly heatRange?: readonly [low: number, high: number];
  /** Overlays by title, and kinds of added cells by label. */
  readonly overlays: ReadonlySet<string>;
}

/**
 * One part of a picture being painted. What a painter draws may depend on the scale, but never on `clip`:
 * panning paints only the strips that come into view, and they must match the rest.
 */
export interface Painting extends Appearance {
  readonly surface: Surface;
  readonly scene: Scene;
  readonly view: View;
  /** In pixels. */
  readonly clip: Rect;
  /** The part of the design whose contents may reach into `clip`. */
  readonly area: Rect;
}
