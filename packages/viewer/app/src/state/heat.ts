import { batch, effect } from '@preact/signals';
import { extent } from '../../../src/draw/axis.js';
import { heatmapOf } from '../paint/figures.js';
import { panes } from './desk.js';
import { heatHigh, heatLow, heatmap } from './settings.js';

/** Gives all panes one ramp, so that a colour means the same in each. */
export function shareHeatRange(): void {
  effect(() => {
    const ends = panes.value.flatMap(({ scene, revision }) => {
      void revision.value;
      const map = scene.value && heatmapOf(scene.value, heatmap.value);
      return map ? extent(map.values) : [];
    });
    if (ends.length === 0) return;
    batch(() => {
      heatLow.value = Math.min(...ends);
      heatHigh.value = Math.max(...ends);
    });
  });
}
