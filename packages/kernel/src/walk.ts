import { hpwl, parseCondition } from '@cellwright/design';
import type { FlowNode } from './flow.js';
import type { Step } from './plan.js';
import type { Session } from './session.js';
import type { Snapshot } from './state.js';

type Group = Exclude<FlowNode<Step>, { leaf: Step }>;

/** Runs a flow's tree: sequences, conditions, loops and best-of. */
export class Walk {
  constructor(
    private readonly session: Session,
    private readonly runStep: (step: Step, before: Snapshot) => Promise<Snapshot>,
  ) {}

  /** `earlier` is what `gain` in the first node's condition starts from. */
  async sequence(nodes: readonly FlowNode<Step>[], start: Snapshot, earlier = start): Promise<Snapshot> {
    let now = start;
    for (const node of nodes) {
      const condition = 'leaf' in node ? node.leaf.if : node.if;
      if (condition !== undefined && !this.holds(condition, earlier, now)) continue;
      const before = now;
      if ('leaf' in node) now = await this.runStep(node.leaf, now);
      else now = await this[node.kind](node, now, earlier);
      earlier = before;
    }
    return now;
  }

  private async repeat(loop: Group, now: Snapshot, earlier: Snapshot): Promise<Snapshot> {
    const { branches: rounds, until } = loop;
    for (const round of rounds) {
      const before = now;
      now = await this.sequence(round, now, earlier);
      earlier = before;
      if (until === undefined || round === rounds.at(-1)) continue;
      if (now.failure || this.holds(until, before, now) || !(await this.session.clock.proceed())) break;
    }
    return now;
  }

  /** A try that failed loses to one that did not, and a tie goes to the earlier. All tries stay in the history. */
  private async bestOf(group: Group, start: Snapshot, earlier: Snapshot): Promise<Snapshot> {
    const { branches: tries, by = 'hpwl' } = group;
    const records: Snapshot['history'][] = [];
    let best = { index: -1, end: start, cost: Infinity };
    for (const [index, body] of tries.entries()) {
      if (index > 0 && (start.failure || !(await this.session.clock.proceed()))) break;
      const end = await this.sequence(body, start, earlier);
      records.push(end.history.slice(start.history.length));
      const { value, sign } = this.read(by, end);
      const cost = Number.isNaN(value) ? Infinity : sign * value;
      const better = !end.failure === !best.end.failure ? cost < best.cost : !end.failure;
      if (index === 0 || better) best = { index, end, cost };
    }
    const history = records.flatMap((tried, index) =>
      index === best.index ? tried : tried.map((record) => ({ ...record, discarded: true })),
    );
    return { ...best.end, history: [...start.history, ...history] };
  }

  private holds(condition: string, before: Snapshot, now: Snapshot): boolean {
    return parseCondition(condition).holds({
      value: (metric) => this.read(metric, now).value,
      gain: (metric) => {
        const { value, sign } = this.read(metric, now);
        const old = this.read(metric, before, false).value;
        return old === value ? 0 : (sign * (old - value)) / Math.abs(old);
      },
    });
  }

  /** `sign` is 1 where lower is better. What is measured from the layout comes before what a stage said. */
  private read(metric: string, snapshot: Snapshot, needed = true): { value: number; sign: number } {
    if (metric === 'hpwl') return { value: hpwl(snapshot.design, snapshot.state.placement), sign: 1 };
    const { legal, violations, measures = {} } = this.session.evaluate(snapshot);
    if (metric === 'legal') return { value: Number(legal), sign: -1 };
    if (metric === 'violations')
      return { value: violations.reduce((sum, { count }) => sum + count, 0), sign: 1 };
    const claimed = snapshot.history
      .filter(({ discarded }) => !discarded)
      .flatMap(({ name, metrics }) =>
        Object.entries(metrics).filter(([key]) => [key, `${name}.${key}`].includes(metric)),
      )
      .at(-1)?.[1];
    const value = Object.hasOwn(measures, metric) ? measures[metric] : (claimed?.value ?? NaN);
    if (needed && Number.isNaN(value) && !snapshot.failure)
      this.session.warn(`Nothing has measured "${metric}" yet, so no comparison with it holds.`);
    return { value, sign: claimed?.better === 'higher' ? -1 : 1 };
  }
}
