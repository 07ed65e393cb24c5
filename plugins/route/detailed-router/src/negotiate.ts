import type { StageContext } from '@cellwright/kernel';
import { clamp, EARLIER_ROUTES } from '@cellwright/model';
import type { Rect } from '@cellwright/model';
import { Batcher, ShapeKind, touches } from '@cellwright/routing';
import type { Clash, Footprint, Prices, RouteGuides } from '@cellwright/routing';
import { freeTask, guidedTask, reserveAccess, spanOf } from './first-pass.js';
import type { Route, RoutedMetal } from './metal.js';
import { Rerouter } from './reroute.js';
import type { Task } from './reroute.js';
import { bystanderTasks, windowTask } from './windows.js';

export interface Violation extends Rect {
  readonly layer: number;
  /** The second is -1 for fixed metal. */
  readonly nets: readonly [number, number];
}

export interface Outcome {
  /** Those of the best pass, whose routes the metal then has. */
  readonly violations: readonly Violation[];
  /** The nets for which no way was found at any price. */
  readonly open: readonly number[];
  readonly passes: number;
  readonly stop: 'clean' | 'stuck' | 'passes' | 'time';
}

type Context = StageContext<{ passes: number }>;

/** In pitches: the price of coming too near to another net in the first pass, its rise with each pass, and its most. */
const FIRST_PRICE = 10;
const PRICE_RISE = 1.2;
const TOP_PRICE = 70;
/** In pitches, for each pass in which an edge was part of a violation. */
const HISTORY_PRICE = 2;
const GREED = 1.2;
/**
 * The passes end when the violations have not fallen by `PROGRESS` for a while. Few violations make for quick
 * passes, so the while is `PATIENCE` over their number, within these bounds.
 */
const PROGRESS = 0.05;
const PATIENCE = 4000;
const MIN_PATIENCE = 3;
const MAX_PATIENCE = 120;
/** With this few violations, and after every so many passes without progress, the nets round them make way. */
const FEW_VIOLATIONS = 20;
const STALL = 12;
const BATCHES_BETWEEN_PAUSES = 64;
const WIDER_SEARCHES = [1, 8];

/** Routes every net, and then rips up and reroutes round each violation, at prices that rise until none is left. */
export class Negotiation {
  private readonly open = new Set<number>();
  readonly rerouter: Rerouter;
  readonly batcher: Batcher;
  private passes = 0;
  /** By net: in how many passes it had a violation. */
  private readonly tries: Uint16Array;
  private batches = 0;
  private inTime = true;
  private fraction = 0;

  constructor(
    private readonly metal: RoutedMetal,
    private readonly guides: RouteGuides | undefined,
    private readonly context: Context,
  ) {
    this.rerouter = new Rerouter(metal);
    this.batcher = new Batcher(metal.design.die, 8 * metal.stack.pitch);
    this.tries = new Uint16Array(metal.routes.length);
  }

  async run(nets: readonly number[], kept: ReadonlySet<number>): Promise<Outcome> {
    const { metal, context } = this;
    for (const net of nets) reserveAccess(metal, net);
    const spans = new Map(nets.map((net) => [net, spanOf(metal, net)]));
    const order = [...nets].sort((a, b) => (spans.get(a) ?? 0) - (spans.get(b) ?? 0));
    await this.routeAll(this.wholeTasks(order));

    let best: { routes: (Route | undefined)[]; violations: Violation[] } | undefined;
    let suspects: Iterable<number> = [...nets, ...kept];
    let mark = { count: Infinity, pass: 0 };
    let stop: Outcome['stop'] | undefined;
    for (let first = 0; ; this.passes++) {
      const clashes = this.findClashes(suspects);
      const violations = this.violationsOf(clashes);
      if (!best || violations.length < best.violations.length)
        best = { routes: [...metal.routes], violations };
      if (violations.length < (1 - PROGRESS) * mark.count)
        mark = { count: violations.length, pass: this.passes };
      first ||= violations.length;
      this.fraction = 1 - Math.log1p(best.violations.length) / Math.log1p(first || 1);
      this.showProgress({ violations: violations.length });
      if (violations.length === 0) stop = 'clean';
      else if (this.passes - mark.pass >= clamp(PATIENCE / mark.count, MIN_PATIENCE, MAX_PATIENCE))
        stop = 'stuck';
      else if (this.passes === context.options.passes) stop = 'passes';
      else if (!(await this.proceed())) stop = 'time';
      if (stop) break;
      this.remember(clashes);
      const isStalled = this.passes > mark.pass && (this.passes - mark.pass) % STALL === 0;
      const bystanders =
        isStalled && violations.length <= FEW_VIOLATIONS ? bystanderTasks(metal, violations) : [];
      await this.routeAll(bystanders, () => true);
      await this.repair(clashes);
      suspects = [...clashes.keys(), ...bystanders.map(({ net }) => net)];
    }
    for (const [net, route] of best.routes.entries())
      if (route !== metal.routes[net]) metal.setRoute(net, route);
    const open = [...metal.routes.keys()].filter((net) => this.open.has(net) || metal.ends.lacksAccess(net));
    return { violations: best.violations, open, passes: this.passes, stop };
  }

  private prices(): Prices {
    const { pitch } = this.metal.stack;
    const load = Math.min(TOP_PRICE, FIRST_PRICE * PRICE_RISE ** this.passes) * pitch;
    return { load, loadCap: 1, history: HISTORY_PRICE * pitch, greed: GREED, reach: 16 * pitch };
  }

  /** Lets signals in after every so many batches. Returns whether there is time left. */
  async pauseNowAndThen(): Promise<boolean> {
    if (this.batches++ % BATCHES_BETWEEN_PAUSES !== 0) return this.inTime;
    this.showProgress();
    return this.proceed();
  }

  private showProgress(values?: Record<string, number>): void {
    const { context, metal, fraction } = this;
    context.emit({
      type: 'progress',
      fraction,
      values,
      snapshot: () => context.state.placement,
      wiring: () => metal.toWiring(EARLIER_ROUTES.of(context.state)),
    });
  }

  private async proceed(): Promise<boolean> {
    this.inTime &&= await this.context.proceed();
    return this.inTime;
  }

  private *wholeTasks(nets: readonly number[]): Generator<Task & Footprint> {
    for (const net of nets) yield guidedTask(this.metal, net, this.guides?.[net] ?? []);
  }

  /** With `stillNeeded`, the tasks are repairs: each is looked at again when its turn comes, and time may cut them short. */
  private async routeAll<Job extends Task & Footprint>(
    tasks: Iterable<Job>,
    stillNeeded?: (task: Job) => boolean,
  ): Promise<void> {
    const { metal } = this;
    const prices = this.prices();
    for (const batch of this.batcher.batches(tasks)) {
      const failed: number[] = [];
      this.rerouter.run(
        stillNeeded ? batch.filter(stillNeeded) : batch,
        prices,
        ({ net, windows }, route) => {
          if (route) metal.setRoute(net, route, true);
          else if (!windows) failed.push(net);
        },
      );
      for (const net of failed) this.searchWider(net, prices);
      if (!(await this.pauseNowAndThen()) && stillNeeded) return;
    }
  }

  private searchWider(net: number, prices: Prices): void {
    const { metal } = this;
    const before = metal.routes[net];
    for (const scale of WIDER_SEARCHES) {
      this.rerouter.run(
        [freeTask(metal, net, scale)],
        prices,
        (_, route) => route && metal.setRoute(net, route, true),
      );
      if (metal.routes[net] !== before) return;
    }
    metal.setRoute(net, undefined);
    this.open.add(net);
  }

  /** The clashes of the suspects and of all nets that they clash with, by net. */
  private findClashes(suspects: Iterable<number>): Map<number, Clash[]> {
    const { metal } = this;
    const found = new Map<number, Clash[]>();
    const nets = new Set(suspects);
    for (const net of nets) {
      const clashes = metal.clashesOf(net);
      if (clashes.length > 0) found.set(net, clashes);
      for (const { other } of clashes) if (!metal.index.isFixed(other)) nets.add(metal.index.net[other]);
    }
    return found;
  }

  /** Clashes that touch, between the same nets on the same layer, are one violation. */
  private violationsOf(clashes: ReadonlyMap<number, readonly Clash[]>): Violation[] {
    const { index } = this.metal;
    return [...clashes].flatMap(([net, list]) => {
      const own: Violation[] = [];
      for (const { shape, other, box } of list) {
        const rival = index.isFixed(other) ? -1 : index.net[other];
        const layer = index.layer[shape];
        if (
          rival > net ||
          own.some((known) => known.layer === layer && known.nets[1] === rival && touches(known, box))
        )
          continue;
        own.push({ ...box, layer, nets: [net, rival] });
      }
      return own;
    });
  }

  private remember(clashes: ReadonlyMap<number, readonly Clash[]>): void {
    const { index, loads, ends } = this.metal;
    const edges = new Set<number>();
    const points = new Set<number>();
    for (const [net, list] of clashes) {
      this.tries[net]++;
      for (const { shape, box } of list) {
        const layer = index.layer[shape];
        // A patch has no edge of its own, so the blame goes to the vias and the pins that it serves.
        const cause = index.kind[shape] >= ShapeKind.Patch ? index.rect(shape) : box;
        loads.remember(layer, cause, edges);
        for (const near of index.find(layer, cause.x0, cause.y0, cause.x1, cause.y1))
          if (index.net[near] === net && index.kind[near] === ShapeKind.Access) points.add(index.owner[near]);
      }
    }
    for (const point of points) ends.history[point]++;
  }

  private async repair(clashes: ReadonlyMap<number, readonly Clash[]>): Promise<void> {
    const { metal } = this;
    const nets = [...clashes.keys()];
    this.context.random.shuffle(nets);
    // A kept net is rerouted whole, so it gives way last, and only if the others have tried for a while.
    const mayMove = (net: number): boolean => !metal.routes[net]?.kept || this.tries[net] > 3;
    const tasks = nets
      .filter(mayMove)
      .map((net) =>
        metal.routes[net]?.kept
          ? guidedTask(metal, net, this.guides?.[net] ?? [])
          : windowTask(metal, net, clashes.get(net) ?? [], this.tries[net], this.context.random),
      );
    await this.routeAll(tasks, ({ net }) => {
      const left: Clash[] = [];
      for (const { shape } of clashes.get(net) ?? [])
        if (left.length === 0) metal.inspector.inspect(shape, left);
      return left.length > 0;
    });
  }
}
