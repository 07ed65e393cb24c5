import { isPlaced } from '@cellwright/model';
import type { Scene } from './scene.js';

/** The length of a net's centre lines on each layer that it uses, from the bottom up, and its vias. */
export function wiresOfNet(scene: Scene, net: number): { lengths: Map<string, number>; vias: number } {
  const { design, layout, stack } = scene;
  const lengths = new Map(scene.layerNames().map((layer) => [layer, 0]));
  const add = (layer: string, dx: number, dy: number): unknown =>
    lengths.set(layer, (lengths.get(layer) ?? 0) + Math.abs(dx) + Math.abs(dy));
  let vias = 0;
  scene.marks.forEach((mark, index) => {
    if (mark.kind === 'shape' || mark.net !== net || !scene.has(index)) return;
    if (mark.kind === 'via') vias++;
    else add(stack.layers[mark.layer].name, mark.x1 - mark.x0, mark.y1 - mark.y0);
  });
  for (const wiring of [layout.routes, design.fixedWiring]) {
    if (!wiring) continue;
    const { count, net: owner, layer, x0, y0, x1, y1 } = wiring.segments;
    for (let at = 0; at < count; at++)
      if (owner[at] === net) add(design.library.layers[layer[at]].name, x1[at] - x0[at], y1[at] - y0[at]);
    vias += wiring.vias.net.filter((other) => other === net).length;
  }
  return { lengths: new Map([...lengths].filter(([, length]) => length > 0)), vias };
}

export function placedPins({ design, placement }: Scene, net: number): number[] {
  const { pinStart } = design.nets;
  const all = Array.from({ length: pinStart[net + 1] - pinStart[net] }, (_, at) => pinStart[net] + at);
  return all.filter((pin) => isPlaced(placement, design.pins.cell[pin]));
}
