import { computed, effect, signal, untracked } from '@preact/signals';
import type { RunSummary } from '../../../src/layout/protocol.js';
import { Pane } from './pane.js';
import { catalog } from './runs.js';

/** How long each stage stays when they are played. */
const PLAY_MILLISECONDS = 1400;
const SHOWN_KEY = `cellwright panes ${location.hash}`;

const both = [new Pane(), new Pane()];

export const split = signal(false);
export const panes = computed(() => (split.value ? both : [both[0]]));
/** The pane that the panels and the keys act on. */
export const active = signal(both[0]);
export const playing = signal(false);
/** Whether both panes look at the same place. */
export const linked = signal(true);

/** The runs of the last visit, or else the first one beside another of the same design. */
function openFirstRuns(all: readonly RunSummary[]): void {
  const stored = sessionStorage.getItem(SHOWN_KEY)?.split(',').map(Number);
  const twin = all.findIndex(
    ({ design, continued }, run) => run > 0 && design === all[0].design && !continued,
  );
  const runs = stored ?? (twin > 0 ? [0, twin] : [0]);
  runs.forEach((run, side) => both[side].show(run));
  split.value = runs.length > 1;
  effect(() => sessionStorage.setItem(SHOWN_KEY, panes.value.map(({ run }) => run.value).join()));
}

export function toggleSplit(): void {
  const count = catalog.value?.runs.length ?? 1;
  if (!split.value) both[1].show((both[0].run.value + 1) % count);
  split.value = !split.value;
  active.value = both[0];
}

/** Links hold between two views of one design. */
function partnerOf(pane: Pane): Pane | undefined {
  const other = both[1 - both.indexOf(pane)];
  const alike = pane.scene.value?.design.name === other.scene.value?.design.name;
  return split.value && linked.value && alike ? other : undefined;
}

export function startDesk(): void {
  const stop = effect(() => {
    const runs = catalog.value?.runs;
    if (!runs?.length) return;
    stop();
    untracked(() => openFirstRuns(runs));
  });

  for (const pane of both) {
    effect(() => {
      const [other, camera] = [partnerOf(pane), pane.camera.value];
      if (other && camera) other.camera.value = camera;
    });
  }
  effect(() => {
    const other = partnerOf(active.value);
    const { cells, net } = active.value.selection.value;
    const design = other?.scene.value?.design;
    // A router adds cells, and the two runs may have added different ones.
    const names = active.value.scene.value?.design.cells.names;
    if (design)
      other.selection.value = {
        cells: cells.filter((cell) => design.cells.names[cell] === names?.[cell]),
        marks: [],
        net: net !== undefined && net < design.nets.count ? net : undefined,
      };
  });

  effect(() => {
    if (!playing.value) return undefined;
    const atEnd = (): boolean => panes.value.every(({ stage, lastStage }) => stage.value >= lastStage.value);
    const advance = (): void => {
      for (const pane of panes.value) pane.goTo(pane.stage.value + 1);
      if (atEnd()) playing.value = false;
    };
    untracked(() => atEnd() && panes.value.forEach((pane) => pane.goTo(0)));
    const timer = setInterval(advance, PLAY_MILLISECONDS);
    return () => clearInterval(timer);
  });
}
