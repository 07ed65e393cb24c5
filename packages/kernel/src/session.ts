import { basename } from 'node:path';
import { availableParallelism } from 'node:os';
import { CellwrightError, completeDesign, describeNetlistChanges, DesignBuilder } from '@cellwright/design';
import { evaluate, ExitCode, hpwl, netlistEditBetween, Random } from '@cellwright/design';
import { renumbers, withoutEdit } from '@cellwright/design';
import type { Definitions, Design, Evaluation, Layout, NetlistEdit } from '@cellwright/design';
import type { OutputFile, PlacedDesign, Placement, StageEvent } from '@cellwright/design';
import { Clock } from './clock.js';
import { definitionsOf } from './declaration.js';
import { blamePlugin } from './errors.js';
import type { RunListener } from './events.js';
import { Injector } from './injection.js';
import type { Configured } from './injection.js';
import type { Plan, ReaderStep, Step } from './plan.js';
import { rulesOf } from './plugin.js';
import type { ReaderPlugin, StagePlugin } from './plugin.js';
import type { Reader, Stage, StageContext, StageResult } from './stage.js';
import type { Snapshot, StageRecord } from './state.js';
import { brokenContract, checkFileNames, checkRights, checkShape, describeMetrics } from './verify.js';
import { fingerprint, missedGoal } from './verify.js';

export interface RunSettings {
  /** Default 1. */
  readonly seed?: number;
  /** Default: the machine's cores, up to eight. */
  readonly threads?: number;
  /** Seconds after which stages return their best, and those that only improve are skipped. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  readonly onEvent?: RunListener;
  /** Takes the place of `session.runStep` in a flow, as a cache of stages does. */
  readonly runStep?: (step: Step, before: Snapshot, session: Session) => Promise<Snapshot>;
}

/** A design as read, and every file that it came from. */
export interface Input extends Snapshot {
  readonly sources: readonly string[];
}

const MAX_CURVE_POINTS = 300;

/** Calls the plugins of one plan, one at a time, and holds each to its declaration. */
export class Session {
  readonly clock: Clock;
  readonly definitions: Definitions;
  /** The design that the flow started from, which edits of the netlist are told against. */
  input?: Design;
  private judged?: { layout: unknown[]; evaluation: Evaluation };
  private readonly injector: Injector;
  private readonly makers = new WeakMap<OutputFile, string>();

  constructor(
    readonly plan: Plan,
    private readonly settings: RunSettings = {},
  ) {
    this.clock = new Clock(settings.signal, settings.timeLimit);
    this.definitions = definitionsOf([...plan.readers, ...plan.steps]);
    this.injector = new Injector(plan.services);
  }

  /** Runs the readers in turn, each on what the earlier ones made. */
  async read(): Promise<Input> {
    const { design, placement } = new DesignBuilder().build();
    let snapshot = snapshotOf(design, placement);
    const sources: string[] = [];
    for (const step of this.plan.readers) {
      snapshot = await this.recorded(step.plugin.id, step, snapshot, async (context) => {
        const result = await this.readerOf(step).read({ ...context, paths: step.paths });
        checkShape(step.plugin, result.design ?? context.design, result.placement ?? context.state.placement);
        sources.push(...step.paths, ...(result.sources ?? []));
        return result;
      });
    }
    return { ...snapshot, sources };
  }

  /** The verdict, with the checks of the plan's own artifacts. A layout that has not changed is not judged again. */
  evaluate({ design, state }: Pick<Snapshot, 'design' | 'state'>): Evaluation {
    const layout = [design, state.placement, ...Object.entries(state.artifacts).flat()];
    const last = this.judged;
    if (last?.layout.length === layout.length && last.layout.every((part, at) => part === layout[at]))
      return last.evaluation;
    this.judged = { layout, evaluation: evaluate(design, state, this.definitions.artifacts) };
    return this.judged.evaluation;
  }

  /** The layout as its files will have it. Channel wires come with a file that holds the routers' edits. */
  asWritten(snapshot: Snapshot): Snapshot & { readonly edit?: NetlistEdit } {
    const { readers, steps } = this.plan;
    const edit = this.input && netlistEditBetween(this.input, snapshot.design);
    const ran = steps.filter(({ name }) => snapshot.history.some((record) => record.name === name));
    const held = readers.length === 0 || [...readers, ...ran].some(({ plugin }) => plugin.holdsNetlist);
    if (!edit || held || this.evaluate(snapshot).routing) return { ...snapshot, edit };
    const { design, placement } = withoutEdit(edit, snapshot.state.placement);
    const undoing = netlistEditBetween(snapshot.design, design);
    const artifacts = this.definitions.carry(snapshot.state.artifacts, { edit: undoing });
    return { ...snapshot, design, state: { placement, artifacts }, edit };
  }

  warn(message: string, caveat?: boolean): void {
    this.settings.onEvent?.({ type: 'warning', stage: 'run', message, caveat });
  }

  /** Another placement of the same design, by the last reader that can read one. */
  async readPlacement(snapshot: Snapshot, path: string): Promise<Placement | undefined> {
    return (await this.readLayout(snapshot, path))?.placement;
  }

  /** The same, with the design as that file leaves it. */
  async readLayout(snapshot: Snapshot, path: string): Promise<(PlacedDesign & Partial<Layout>) | undefined> {
    const step = this.plan.readers.findLast((candidate) => this.readerOf(candidate).readPlacement);
    if (!step) return undefined;
    const context = { ...this.contextFor(step.plugin.id, step, snapshot), paths: [path] };
    const read = async (): Promise<PlacedDesign | undefined> => {
      const found = await this.readerOf(step).readPlacement?.(context);
      const layout = found && ('design' in found ? found : { design: snapshot.design, placement: found });
      if (layout) checkShape(step.plugin, layout.design, layout.placement);
      return layout;
    };
    return blamePlugin(step.plugin.id, read, this.clock.signal);
  }

  /** Adds the files in which the readers write the layout back. */
  async writeBack(snapshot: Snapshot): Promise<Snapshot> {
    let { files } = snapshot;
    for (const step of this.plan.readers) {
      const context = this.contextFor(step.plugin.id, step, snapshot);
      const reader = this.readerOf(step);
      const written = await blamePlugin(step.plugin.id, () => reader.write?.(context), this.clock.signal);
      checkFileNames(step.plugin, written);
      files = this.withFiles(files, step.plugin.id, written);
    }
    return { ...snapshot, files };
  }

  async runStep(step: Step, before: Snapshot): Promise<Snapshot> {
    const { plugin } = step;
    const checksum = fingerprint(before.design, before.state.placement);
    const after = await this.recorded(step.name, step, before, async (context) => {
      const stage = this.injector.instantiate<Stage>(plugin, step.options);
      const result = await (step.adapter?.wrap((seen) => stage.run(seen))(context) ?? stage.run(context));
      if (typeof result !== 'object' || result === null)
        throw brokenContract(plugin, 'returned no result object');
      if (fingerprint(before.design, before.state.placement) !== checksum)
        throw brokenContract(plugin, 'changed its input in place; it must work on a copy (copyPlacement)');
      checkRights(plugin, before, result);
      return result;
    });
    const failure = after.failure ?? missedGoal(plugin, after, this.definitions);
    if (!failure) return after;
    // Spreading an Error would drop its message.
    const problem = failure instanceof CellwrightError ? failure.toJSON() : failure;
    return { ...after, failure: { exitCode: ExitCode.NoLegalResult, ...problem } };
  }

  /**
   * Names that differ only in case clash too, as they do on the disks of macOS and Windows.
   * A plugin that a loop runs `again` replaces its files.
   */
  private withFiles(
    earlier: readonly OutputFile[],
    maker: string,
    made: readonly OutputFile[] = [],
    again = false,
  ): OutputFile[] {
    const files = earlier.filter(({ name }) => !(again && made.some((file) => file.name === name)));
    for (const file of made) {
      const twin = files.find(({ name }) => name.toLowerCase() === file.name.toLowerCase());
      if (twin) {
        throw new CellwrightError({
          code: 'duplicate-output',
          message: `Two outputs are named ${file.name}: those of "${this.makers.get(twin) ?? 'an earlier stage'}" and "${maker}".`,
          remedy: 'Take one of them out of the flow, or have it write under another name.',
        });
      }
      this.makers.set(file, maker);
      files.push(file);
    }
    return files;
  }

  private readerOf({ plugin, options }: ReaderStep): Reader {
    return this.injector.instantiate<Reader>(plugin, options);
  }

  /** Times a plugin's work, gathers its events, and lays its result over the snapshot. */
  private async recorded(
    name: string,
    step: Configured<StagePlugin | ReaderPlugin> & Pick<Step, 'within'>,
    before: Snapshot,
    work: (context: StageContext) => Promise<StageResult>,
  ): Promise<Snapshot> {
    const { plugin } = step;
    const { clock, definitions } = this;
    clock.throwIfAborted();
    this.settings.onEvent?.({ type: 'stage-start', stage: name });
    const curve: Record<string, number>[] = [];
    const warnings: string[] = [];
    const caveats: string[] = [];
    const context = this.contextFor(name, step, before, (event) => {
      if (event.type === 'progress' && event.values) curve.push({ ...event.values });
      if (event.type === 'warning') warnings.push(event.message);
      if (event.type === 'warning' && event.caveat)
        caveats.push(
          event.file && event.line
            ? `${basename(event.file)}:${event.line}: ${event.message}`
            : event.message,
        );
    });
    const started = clock.seconds();
    const result = await blamePlugin(plugin.id, () => work(context), clock.signal);
    const seconds = clock.seconds() - started;
    clock.throwIfAborted();

    const { design: given = before.design, placement = before.state.placement } = result;
    const made = result.artifacts ?? {};
    const stage = plugin.kind === 'reader' ? undefined : plugin;
    const misfit = definitions.misfit(made);
    if (misfit) throw brokenContract(plugin, `returned a bad ${misfit}`);
    // The edit is found by comparing, so no plugin can hide one. Most readers start from nothing, and need none.
    const compared = stage ?? definitions.heedNetlist(before.state.artifacts);
    const { design, edit } = compared ? completeDesign(before.design, given) : { design: given };
    const change = { moved: stage && rulesOf(stage).moves, edit, made, keeps: stage?.keeps };
    const artifacts = await blamePlugin(plugin.id, () => definitions.carry(before.state.artifacts, change));
    if (edit && renumbers(edit)) {
      const provided = this.plan.steps.flatMap((one) => rulesOf(one.plugin).provides);
      const loose = provided.find(
        (fact) => fact in artifacts && !(fact in made) && !definitions.artifact(fact),
      );
      const message = `Cells or nets were renumbered, and "${loose}" has no definition that says how to follow them.`;
      if (loose) context.emit({ type: 'warning', message, caveat: true });
    }
    const stride = Math.ceil(curve.length / MAX_CURVE_POINTS);
    const record: StageRecord = {
      name,
      plugin: plugin.id,
      kind: plugin.kind,
      seconds,
      hpwl: hpwl(design, placement),
      metrics: describeMetrics(plugin, result.metrics),
      curve: curve.filter((_, index) => (curve.length - 1 - index) % stride === 0),
      warnings,
      ...(caveats.length > 0 && { caveats }),
      ...(edit && stage && { edits: describeNetlistChanges(edit.changes) }),
      ...(step.within && { within: step.within }),
    };
    this.settings.onEvent?.({ type: 'stage-end', stage: name, record });
    const again = step.within !== undefined && before.history.some((one) => one.plugin === plugin.id);
    return {
      design,
      state: { placement, artifacts },
      history: [...before.history, record],
      figures: [...before.figures, ...(result.figures ?? [])],
      files: this.withFiles(before.files, name, result.files, again),
      failure: before.failure ?? result.failure,
    };
  }

  private contextFor(
    name: string,
    { plugin, options }: Configured,
    snapshot: Snapshot,
    observe?: (event: StageEvent) => void,
  ): StageContext {
    const { seed = 1, threads = Math.min(8, availableParallelism()), onEvent } = this.settings;
    const { design, state, history, figures, failure } = snapshot;
    const { signal, proceed, secondsLeft } = this.clock;
    const emit = (event: StageEvent): void => {
      observe?.(event);
      onEvent?.({ ...event, stage: name });
    };
    const random = new Random(`${seed} ${name}`);
    const service = this.injector.lookupFor(plugin);
    const verdict = (): Evaluation => this.evaluate(this.asWritten(snapshot));
    const format: StageContext['format'] = {
      write: async () => (await this.writeBack({ ...snapshot, files: [] })).files,
      read: (path) => this.readLayout(snapshot, path),
    };
    const tools = { random, service, emit, signal, proceed, secondsLeft, verdict, format };
    return { design, state, history, figures, failure, options, threads, ...tools };
  }
}

/** The start of a run on a design that is already in memory. */
export function snapshotOf(
  design: Snapshot['design'],
  placement: Placement,
  artifacts: Readonly<Record<string, unknown>> = {},
): Snapshot {
  return { design, state: { placement, artifacts }, history: [], figures: [], files: [] };
}
