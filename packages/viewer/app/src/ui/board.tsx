import { clamp } from '@cellwright/model';
import { effect, untracked } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { paintAccents } from '../paint/accents.js';
import { CanvasSurface } from '../paint/canvas-surface.js';
import { paintingOf, Picture } from '../paint/picture.js';
import { contextOf } from '../paint/surface.js';
import { View } from '../scene/camera.js';
import { NOTHING } from '../scene/scene.js';
import { suits } from '../state/commands.js';
import { active } from '../state/desk.js';
import { Gestures } from '../state/gestures.js';
import type { Touch } from '../state/gestures.js';
import type { Pane } from '../state/pane.js';
import { appearance, dialog, tool } from '../state/settings.js';

/** Pixels of a wheel that double the scale. A pinch comes as a wheel with Ctrl, in smaller steps. */
const WHEEL_DOUBLING = 300;
const PINCH_DOUBLING = 80;

function viewOf({ camera, size }: Pane): View | undefined {
  return camera.value && new View(camera.value, size.value, devicePixelRatio);
}

/** Paints at most once a frame. Returns what stops it. */
function keepPainted(pane: Pane, below: HTMLCanvasElement, above: HTMLCanvasElement): () => void {
  const picture = new Picture(below);
  const context = contextOf(above);
  let frame = 0;
  const stop = effect(() => {
    const [scene, view, look, accents] = [
      pane.scene.value,
      viewOf(pane),
      appearance.value,
      pane.accents.value,
    ];
    void pane.revision.value;
    cancelAnimationFrame(frame);
    below.hidden = !scene;
    if (!scene || !view) return context.clearRect(0, 0, above.width, above.height);
    frame = requestAnimationFrame(() => {
      picture.show(scene, view, look);
      if (above.width !== view.width || above.height !== view.height)
        Object.assign(above, { width: view.width, height: view.height });
      context.clearRect(0, 0, view.width, view.height);
      paintAccents(paintingOf(new CanvasSurface(context, view.ratio), scene, view, look), accents);
      below.dataset.painted = 'true';
    });
  });
  return () => (stop(), cancelAnimationFrame(frame));
}

/** Returns what stops it. */
function listen(pane: Pane, canvas: HTMLCanvasElement): () => void {
  const gestures = new Gestures(pane);
  const controller = new AbortController();
  const options = { signal: controller.signal, passive: false };
  const touchOf = ({ clientX, clientY, shiftKey }: MouseEvent): Touch => {
    const { left, top } = canvas.getBoundingClientRect();
    const pixel = { x: clientX - left, y: clientY - top };
    const at = viewOf(pane)?.pointAt(pixel.x * devicePixelRatio, pixel.y * devicePixelRatio) ?? pixel;
    return { at, pixel, shift: shiftKey };
  };
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    act: (event: HTMLElementEventMap[Type]) => void,
  ): void => canvas.addEventListener(type, act, options);

  on('pointerdown', (event) => {
    active.value = pane;
    canvas.setPointerCapture(event.pointerId);
    gestures.down(touchOf(event), event.button !== 0);
  });
  on('pointermove', (event) => gestures.move(touchOf(event)));
  on('pointerup', (event) => gestures.up(touchOf(event)));
  on('pointercancel', () => gestures.cancel());
  on('pointerleave', () => ([pane.hover.value, pane.pointer.value] = [NOTHING, undefined]));
  on('contextmenu', (event) => event.preventDefault());
  on('wheel', (event) => {
    event.preventDefault();
    const pixels = clamp(event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30), -200, 200);
    pane.zoom(2 ** (-pixels / (event.ctrlKey ? PINCH_DOUBLING : WHEEL_DOUBLING)), touchOf(event).at);
  });
  const onKey = (event: KeyboardEvent): void => {
    // No command may change the layout under a drag.
    if (gestures.dragging) event.stopPropagation();
    if (event.key !== 'Escape' || dialog.value || event.target instanceof HTMLInputElement) return;
    if (gestures.cancel() || active.value !== pane) return;
    pane.deselect();
    tool.value = 'select';
  };
  addEventListener('keydown', onKey, { ...options, capture: true });

  const sizes = new ResizeObserver(([{ contentRect }]) => {
    pane.size.value = { width: contentRect.width, height: contentRect.height };
  });
  sizes.observe(canvas);
  // What is half done does not outlive its tool or its layout.
  const stopCancelling = [tool, pane.work].map((cause) => cause.subscribe(() => gestures.cancel()));
  const stopForgetting = effect(() => {
    if (!pane.work.value?.restorations.value) return;
    untracked(() => {
      gestures.cancel();
      pane.selection.value = { ...pane.selection.value, marks: [] };
      pane.hover.value = NOTHING;
    });
  });
  return () =>
    [() => controller.abort(), () => sizes.disconnect(), stopForgetting, ...stopCancelling].forEach((stop) =>
      stop(),
    );
}

/** The layout on one canvas, and what follows the pointer on another. */
export function Board({ pane }: { pane: Pane }): VNode {
  const below = useRef<HTMLCanvasElement>(null);
  const above = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    if (!below.current || !above.current) return undefined;
    const stops = [keepPainted(pane, below.current, above.current), listen(pane, above.current)];
    return () => stops.forEach((stop) => stop());
  }, [pane]);
  return (
    <>
      <canvas ref={below} role="img" aria-label="Layout" />
      <canvas ref={above} tabIndex={-1} class={`tool-${suits(tool.value, pane) ? tool.value : 'select'}`} />
    </>
  );
}
