import { batch, computed, signal } from '@preact/signals';
import { rowHeight } from '@cellwright/model';
import type { Point, Rect, TimedPath } from '@cellwright/model';
import { api } from '../api.js';
import type { Fault } from '../edit/faults.js';
import { Judge } from '../edit/judge.js';
import type { Snapping } from '../edit/snap.js';
import type { Verdict } from '../edit/verdict.js';
import type { Accents } from '../paint/accents.js';
import { grown } from '../scene/box-index.js';
import { fitting, zoomed } from '../scene/camera.js';
import type { Camera, Size } from '../scene/camera.js';
import type { SymbolUses } from '../scene/hierarchy.js';
import { NOTHING, Scene } from '../scene/scene.js';
import type { Selection } from '../scene/scene.js';
import { glide } from './glide.js';
import { complain } from './notices.js';
import { catalog, Run } from './runs.js';
import { cellStyle, snapOn } from './settings.js';
import type { Work } from './work.js';

/** In CSS pixels. */
const FIT_MARGIN = 28;
const REACH = 6;
const NO_EDITS = { cells: [], locks: [], removed: [], added: [] };

/** One view of one run: the stage that it shows, where it looks, and what is selected. */
export class Pane {
  readonly run = signal(0);
  /** Without one it follows the run to its last stage. */
  readonly wantedStage = signal<number | undefined>(undefined);
  readonly scene = signal<Scene | undefined>(undefined);
  /** Only while the final layout of a finished run is shown. */
  readonly work = signal<Work | undefined>(undefined);
  readonly camera = signal<Camera | undefined>(undefined);
  readonly size = signal<Size>({ width: 0, height: 0 });
  readonly selection = signal(NOTHING);
  readonly hover = signal(NOTHING);
  readonly pointer = signal<Point | undefined>(undefined);
  readonly band = signal<Rect | undefined>(undefined);
  /** The timing path, and the symbol of the masks, that are picked out. */
  readonly path = signal<TimedPath | undefined>(undefined);
  readonly symbol = signal<SymbolUses | undefined>(undefined);
  readonly verdict = signal<Verdict | undefined>(undefined);
  /** The violation that was visited last, and what that selected. */
  readonly visit = signal<{ readonly fault: Fault; readonly selection: Selection } | undefined>(undefined);
  /** Whether the verdict is of an earlier state than the one shown. */
  readonly judging = signal(true);

  readonly summary = computed(() => catalog.value?.runs.at(this.run.value));
  readonly lastStage = computed(() => (this.summary.value?.stages.length ?? 0) - 1);
  readonly stage = computed(() => Math.min(this.wantedStage.value ?? Infinity, this.lastStage.value));
  readonly progress = computed(() =>
    this.wantedStage.value === undefined ? this.summary.value?.progress : undefined,
  );
  readonly stageName = computed(
    () => this.progress.value?.stage ?? this.summary.value?.stages[this.stage.value]?.name,
  );
  readonly revision = computed(() => this.work.value?.revision.value ?? 0);
  readonly accents = computed<Accents>(() => ({
    selection: this.selection.value,
    hover: this.hover.value,
    band: this.band.value,
    visited: this.faultInFocus(),
    path: this.path.value,
    uses: this.symbol.value?.boxes,
    // Before the last stage overlaps are the rule, and marking a few would mislead.
    faults: this.work.value ? (this.verdict.value?.faults.flatMap(({ boxes }) => boxes) ?? []) : [],
  }));

  /** Changes exactly when there is something else to show. */
  private readonly goal = computed(() => {
    const running = this.summary.value?.progress !== undefined;
    return [this.run.value, this.stage.value, running, this.progress.value?.frames].join();
  });
  private readonly judge = new Judge((message) => {
    complain(message);
    this.verdict.value = undefined;
    this.judging.value = false;
  });
  private shown?: { run: number; stage: number };
  private loading = false;
  /** The camera at which all fits. While the camera is this one, it follows changes of size. */
  private home?: Camera;

  constructor() {
    this.goal.subscribe(() => void this.catchUp());
    this.size.subscribe(() => this.camera.value === this.home && this.fit());
    this.revision.subscribe(() => this.work.value && this.askJudge());
  }

  show(run: number): void {
    batch(() => {
      this.run.value = run;
      this.wantedStage.value = undefined;
    });
  }

  goTo(stage: number): void {
    this.wantedStage.value =
      stage >= this.lastStage.value && !this.summary.value?.progress ? undefined : Math.max(0, stage);
  }

  snapping(): Snapping {
    return { on: snapOn.value, reach: REACH / (this.camera.value?.scale ?? 1) };
  }

  fit(): void {
    const scene = this.scene.value;
    if (scene && this.size.value.width > 0)
      this.camera.value = this.home = fitting(scene.extent(), this.size.value, FIT_MARGIN);
  }

  zoom(factor: number, anchor?: Point): void {
    const camera = this.camera.value;
    if (camera) this.camera.value = zoomed(camera, factor, anchor ?? camera, (this.home ?? camera).scale);
  }

  /** Moves the picture by so many CSS pixels. */
  pan(right: number, down: number): void {
    const camera = this.camera.value;
    if (camera)
      this.camera.value = {
        ...camera,
        x: camera.x - right / camera.scale,
        y: camera.y + down / camera.scale,
      };
  }

  /** Brings an area to the centre, with so many rows of its surroundings. */
  lookAt(area: Rect | undefined, rows = 5): void {
    const design = this.scene.value?.design;
    if (!area || !design) return;
    const near = rows * (design.rows.length > 0 ? rowHeight(design) : (design.die.x1 - design.die.x0) / 50);
    this.camera.value = fitting(grown(area, near), this.size.value, FIT_MARGIN);
  }

  deselect(): void {
    batch(() => {
      this.selection.value = NOTHING;
      this.path.value = undefined;
      this.symbol.value = undefined;
    });
  }

  /** Selects, and looks at the selection. */
  find(selection: Selection): void {
    this.selection.value = selection;
    this.lookAt(this.scene.value?.boxOf(selection));
  }

  /** A visit lasts until something else is selected, or the layout is judged again. */
  private faultInFocus(): Fault | undefined {
    const { fault, selection } = this.visit.value ?? {};
    return fault && selection === this.selection.value && this.verdict.value?.faults.includes(fault)
      ? fault
      : undefined;
  }

  /** Loads one thing at a time, and skips what has gone out of date meanwhile. */
  private async catchUp(): Promise<void> {
    if (this.loading) return;
    this.loading = true;
    for (let goal; goal !== this.goal.value;) {
      goal = this.goal.value;
      if (this.shown?.run !== this.run.value) this.suspend();
      if (this.stage.value < 0) this.blank();
      else
        await this.load(goal).catch((error: unknown) => {
          complain(error);
          if (this.shown?.run !== this.run.value) this.blank();
        });
    }
    this.loading = false;
  }

  /** What is on screen is about to go, so it can no longer be edited, and has no verdict. */
  private suspend(): void {
    batch(() => {
      this.work.value = this.verdict.value = undefined;
      this.judging.value = true;
    });
  }

  /** Another run's layout must not pass for that of a run which has none. */
  private blank(): void {
    batch(() => {
      this.suspend();
      this.deselect();
      this.scene.value = this.shown = undefined;
      this.hover.value = NOTHING;
    });
  }

  private async load(goal: string): Promise<void> {
    const [index, stage, summary, before] = [
      this.run.value,
      this.stage.value,
      this.summary.value,
      this.scene.value,
    ];
    const live = this.progress.value;
    const run = Run.at(index);
    const [layout, frame] = await Promise.all([
      run.layout(stage),
      live?.frames ? api.frame(index) : undefined,
    ]);
    const final = summary && !summary.progress && stage === summary.stages.length - 1;
    const work = final ? run.workOn(layout, summary) : undefined;
    const fits = frame?.x.length === layout.design.cells.count;
    const routing = fits && frame.wiring ? { ...layout, routes: frame.wiring } : layout;
    const scene = work?.editor.scene ?? new Scene(routing, fits ? frame : undefined);

    const sameDesign =
      before?.design.name === scene.design.name && before.design.pins.count === scene.design.pins.count;
    const sameRun = this.shown?.run === index;
    const sameStage = sameRun && this.shown?.stage === stage;
    const { cells, net } = sameDesign ? this.selection.value : NOTHING;
    batch(() => {
      this.selection.value = {
        cells: cells.filter((cell) => cell < scene.design.cells.count),
        marks: [],
        net,
      };
      this.hover.value = NOTHING;
      this.path.value = undefined;
      this.symbol.value = undefined;
      this.suspend();
    });
    const show = (shown: Scene): unknown => (this.scene.value = shown);
    if (before && sameDesign && !live && !sameStage)
      await glide(before, scene, show, () => goal === this.goal.value);

    this.shown = { run: index, stage };
    batch(() => {
      show(scene);
      this.work.value = work;
      if (!sameDesign && layout.masks && layout.design.nets.count === 0) cellStyle.value = 'masks';
      if (!this.camera.value || (before && !sameDesign && !sameRun) || this.camera.value === this.home)
        this.fit();
    });
    // The picture comes first.
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
    this.judge.prepare();
    if (live) return;
    scene.cellIndex.build();
    scene.markIndex.build();
    this.askJudge();
  }

  private askJudge(): void {
    const [scene, work, revision] = [this.scene.value, this.work.value, this.revision.value];
    if (!scene) return;
    this.judging.value = true;
    this.judge.ask({
      layout: scene.layout,
      edits: () => work?.editor.edits() ?? NO_EDITS,
      onVerdict: (verdict) => {
        if (scene !== this.scene.value || this.shown?.run !== this.run.value) return;
        this.verdict.value = verdict;
        this.judging.value = revision !== this.revision.value;
      },
    });
  }
}
