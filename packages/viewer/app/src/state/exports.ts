import { exportPicture } from '../paint/export.js';
import { NOTHING } from '../scene/scene.js';
import type { Pane } from './pane.js';
import { appearance } from './settings.js';

const LONGEST_STEM = 120;
/** The browser has read the file by then. */
const KEPT_MILLISECONDS = 60_000;

/** How many pictures have had each name. */
const taken = new Map<string, number>();

/** Such as `gcd-out-route-cell-density.png`: the design, the run, the stage and what lies over it. */
function freshName(parts: readonly (string | undefined)[], format: string): string {
  const words = [...new Set(parts)].join(' ').match(/[\p{L}\p{N}_]+/gu) ?? ['layout'];
  const stem = words.join('-').slice(0, LONGEST_STEM);
  const count = (taken.get(`${stem}.${format}`) ?? 0) + 1;
  taken.set(`${stem}.${format}`, count);
  return `${stem}${count > 1 ? `-${count}` : ''}.${format}`;
}

/** Downloads the pane as it is seen. */
export async function exportPane(pane: Pane, format: 'svg' | 'png'): Promise<void> {
  const scene = pane.scene.value;
  const camera = pane.camera.value;
  if (!scene || !camera) return;
  const look = appearance.value;
  const accents = { ...pane.accents.value, hover: NOTHING };
  const blob = await exportPicture({ scene, camera, size: pane.size.value, look, accents }, format);
  const over = [look.heatmap, ...look.overlays].map((title) => title?.toLowerCase());
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(blob),
    download: freshName(
      [scene.design.name, pane.summary.value?.label, pane.stageName.value, ...over],
      format,
    ),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEPT_MILLISECONDS);
}
