import { formatValue } from '../../../src/draw/format.js';
import { rampColour } from '../../../src/draw/palette.js';
import type { LegendEntry } from '../../../src/draw/palette.js';
import { View } from '../scene/camera.js';
import type { Camera, Size } from '../scene/camera.js';
import { groupKey, layerKey } from '../scene/scene.js';
import type { Scene } from '../scene/scene.js';
import { paintAccents } from './accents.js';
import type { Accents } from './accents.js';
import { CanvasSurface } from './canvas-surface.js';
import { cellColour } from './cells.js';
import { addedKinds, overlayLayers, shadedMap } from './figures.js';
import { layersInSight } from './layer-looks.js';
import type { Appearance, Painting } from './painting.js';
import { paintingOf, paintLayout } from './picture.js';
import { newCanvas } from './surface.js';
import type { Surface } from './surface.js';
import { SvgSurface } from './svg-surface.js';

/** What a pane shows. */
export interface Shot {
  readonly scene: Scene;
  readonly camera: Camera;
  readonly size: Size;
  readonly look: Appearance;
  readonly accents: Accents;
}

/** Pixels of a PNG, and units of an SVG, to one CSS pixel. */
const SHARPNESS = 2;
const LEGEND_LINE = 22;

/** The picture with a legend below it. */
export async function exportPicture(shot: Shot, format: 'svg' | 'png'): Promise<Blob> {
  const view = new View(shot.camera, shot.size, SHARPNESS);
  const legend = layOut(legendOf(shot), shot.size.width);
  const height = view.height + SHARPNESS * LEGEND_LINE * ((legend.at(-1)?.line ?? 0) + 2);
  const paint = (surface: Surface): void => {
    const painting = paintingOf(surface, shot.scene, view, shot.look);
    paintLayout(painting);
    paintAccents(painting, shot.accents);
    paintLegend(painting, legend, height);
  };
  if (format === 'svg') {
    const surface = new SvgSurface(SHARPNESS);
    paint(surface);
    return new Blob([surface.file(view.width, height)], { type: 'image/svg+xml' });
  }
  const context = newCanvas(view.width, height);
  paint(new CanvasSurface(context, SHARPNESS));
  return new Promise((resolve, reject) =>
    context.canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture is too large.')))),
  );
}

function legendOf({ scene, look }: Shot): LegendEntry[] {
  const heat = shadedMap(scene, look);
  const steps = heat
    ? [0, 0.25, 0.5, 0.75, 1].map((share) => {
        const value = formatValue(heat.low + share * (heat.high - heat.low));
        return {
          colour: rampColour(share),
          label: share < 1 ? value : `${value} ${heat.map.unit}: ${heat.map.title}`,
        };
      })
    : scene.looks.groups
        .filter(
          ({ label }) => !look.hidden.has(groupKey(label)) && !(scene.isDrawing && look.cells === 'masks'),
        )
        .map((group) => ({ label: group.label, colour: cellColour(scene, look, group) }));
  return [
    ...steps,
    ...layersInSight(scene, look).filter(({ label }) => !look.hidden.has(layerKey(label))),
    ...addedKinds(scene).filter(({ label }) => look.overlays.has(label)),
    ...overlayLayers(scene, look.overlays),
  ];
}

type PlacedEntry = LegendEntry & { readonly x: number; readonly line: number };

function layOut(entries: readonly LegendEntry[], width: number): PlacedEntry[] {
  let [x, line] = [18, 0];
  return entries.map(({ label, colour }) => {
    const length = 32 + 7.2 * label.length;
    if (x > 18 && x + length > width) [x, line] = [18, line + 1];
    x += length;
    return { label, colour, x: x - length, line };
  });
}

function paintLegend(
  { surface, view, theme }: Painting,
  entries: readonly PlacedEntry[],
  bottom: number,
): void {
  const side = 11 * SHARPNESS;
  surface.boxes([{ ...view.whole, y0: view.height, y1: bottom }], { fill: theme.ground });
  for (const entry of entries) {
    const [x, y] = [SHARPNESS * entry.x, view.height + SHARPNESS * LEGEND_LINE * (entry.line + 1)];
    surface.boxes([{ x0: x, y0: y - side / 2, x1: x + side, y1: y + side / 2 }], {
      fill: entry.colour,
      stroke: theme.edge,
      width: 0.5,
    });
    surface.text(entry.label, { x: x + 1.5 * side, y }, { colour: theme.muted, size: 12, align: 'start' });
  }
}
