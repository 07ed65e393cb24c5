import { Scene } from '../scene/scene.js';

const MILLISECONDS = 650;

/** Shows the cells on their way from one scene to the next, for as long as that is `wanted`. */
export async function glide(
  from: Scene,
  to: Scene,
  show: (scene: Scene) => void,
  wanted: () => boolean,
): Promise<void> {
  const [start, end] = [from.placement, to.placement];
  if (matchMedia('(prefers-reduced-motion: reduce)').matches || document.hidden) return;
  const bare = { ...to.layout, wires: undefined, routes: undefined, masks: undefined, figures: [] };
  const began = performance.now();
  for (let time = 0; time < 1 && wanted(); time = (performance.now() - began) / MILLISECONDS) {
    const share = time * time * (3 - 2 * time);
    // A cell that had no place, or did not exist, is simply there.
    const between = (first: Float64Array, last: Float64Array): Float64Array =>
      last.map((value, cell) =>
        Number.isFinite(first[cell]) ? first[cell] + share * (value - first[cell]) : value,
      );
    show(new Scene(bare, { ...end, x: between(start.x, end.x), y: between(start.y, end.y) }));
    await new Promise(requestAnimationFrame);
  }
}
