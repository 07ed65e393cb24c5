import { netHpwl, rectArea, coreRect } from '@cellwright/model';
import type { PlacedDesign } from '@cellwright/model';
import { card, densityMap, heatmapPicture, histogramChart } from '@cellwright/viewer';
import type { Content } from '@cellwright/viewer';

export function densityCard(layout: PlacedDesign): Content {
  if (rectArea(coreRect(layout.design)) === 0) return undefined;
  const map = densityMap(layout);
  const peak = map.values.reduce((most, value) => Math.max(most, value), 100);
  return card(map.title, heatmapPicture(map, { range: [0, peak] }));
}

/** The share of nets shown. The few that cross the chip would squeeze all others into one bar. */
const SHORTEST = 0.98;

/** More nets would not change the shape of the histogram. */
const MAX_NETS = 200_000;

export function netLengthCard({ design, placement }: PlacedDesign): Content {
  const stride = Math.max(1, Math.ceil(design.nets.count / MAX_NETS));
  const lengths = new Float64Array(Math.ceil(design.nets.count / stride));
  for (let index = 0; index < lengths.length; index++) {
    lengths[index] = netHpwl(design, placement, index * stride) / design.units.scale;
  }
  if (!lengths.some(Boolean)) return undefined;
  const samples = lengths.sort().subarray(0, Math.ceil(SHORTEST * lengths.length));
  const title = [
    'Net lengths',
    samples.length < lengths.length && `shortest ${100 * SHORTEST}%`,
    stride > 1 && `one net in ${stride}`,
  ];
  const chart = histogramChart({ samples, label: `HPWL (${design.units.name})`, width: 380 });
  return card(title.filter(Boolean).join(', '), chart);
}
