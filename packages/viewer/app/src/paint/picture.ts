import type { Rect } from '@cellwright/model';
import { grown } from '../scene/box-index.js';
import type { View } from '../scene/camera.js';
import type { Scene } from '../scene/scene.js';
import { CanvasSurface } from './canvas-surface.js';
import { paintCellDetails, paintCells } from './cells.js';
import { paintAdded, paintHeatmap, paintOverlays } from './figures.js';
import { paintFloor, paintGrid, paintZones } from './floor.js';
import { paintMetal } from './metal.js';
import type { Appearance, Painting } from './painting.js';
import { contextOf } from './surface.js';
import type { Surface } from './surface.js';

/** In CSS pixels: how far a stroke or a port's dot reaches beyond its box. */
const BLEED = 4;

export function paintingOf(
  surface: Surface,
  scene: Scene,
  view: View,
  look: Appearance,
  clip = view.whole,
): Painting {
  return { ...look, surface, scene, view, clip, area: view.areaAt(grown(clip, BLEED * view.ratio)) };
}

/** All that stays put while the pointer moves, from the bottom up. */
export function paintLayout(painting: Painting): void {
  paintFloor(painting);
  const cells = paintCells(painting);
  paintHeatmap(painting);
  paintZones(painting);
  paintMetal(painting);
  paintAdded(painting);
  paintOverlays(painting);
  paintGrid(painting);
  paintCellDetails(painting, cells);
}

/** Keeps a canvas showing a scene. A pan shifts what is there, and paints only the strips that come into view. */
export class Picture {
  private readonly context: CanvasRenderingContext2D;
  private shown?: { scene: Scene; revision: number; view: View; look: Appearance };

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.context = contextOf(canvas, { alpha: false });
  }

  show(scene: Scene, view: View, look: Appearance): void {
    const { canvas, context, shown } = this;
    const { width, height } = view;
    const resized = canvas.width !== width || canvas.height !== height;
    if (resized) Object.assign(canvas, { width, height });
    const alike = shown?.scene === scene && shown.revision === scene.revision && shown.look === look;
    const clips =
      alike && !resized && shown.view.scale === view.scale ? this.shift(shown.view, view) : [view.whole];
    for (const clip of clips) {
      context.save();
      context.beginPath();
      context.rect(clip.x0, clip.y0, clip.x1 - clip.x0, clip.y1 - clip.y0);
      context.clip();
      paintLayout(paintingOf(new CanvasSurface(context, view.ratio), scene, view, look, clip));
      context.restore();
    }
    this.shown = { scene, revision: scene.revision, view, look };
  }

  /** Returns the strips that are left to paint. */
  private shift(from: View, to: View): Rect[] {
    const { whole, width, height } = to;
    const [dx, dy] = [to.left - from.left, to.top - from.top];
    if (Math.abs(dx) >= width || Math.abs(dy) >= height) return [whole];
    if (dx !== 0 || dy !== 0) this.context.drawImage(this.canvas, dx, dy);
    return [
      dx > 0 ? { ...whole, x1: dx } : { ...whole, x0: width + dx },
      dy > 0 ? { ...whole, y1: dy } : { ...whole, y0: height + dy },
    ].filter(({ x0, y0, x1, y1 }) => x1 > x0 && y1 > y0);
  }
}
