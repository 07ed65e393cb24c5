import { middleOf } from '@cellwright/repair';
import type { Repeater, Workbench } from '@cellwright/repair';
import type { TreeRules } from './build.js';
import { findClockNets, netsBehind, rootsOf } from './network.js';

/** The least and the greatest latency of the registers at a pin or behind it. */
interface Span {
  readonly first: number;
  readonly last: number;
}

const NONE: Span = { first: Infinity, last: -Infinity };

function join(spans: readonly Span[]): Span {
  return spans.reduce(
    (a, b) => ({ first: Math.min(a.first, b.first), last: Math.max(a.last, b.last) }),
    NONE,
  );
}

/** The latencies that the timer finds, gathered up the clock network. */
export class Latencies {
  readonly nets: ReadonlySet<number>;
  private readonly ofSinks = new Map<number, number>();
  private readonly ofNets = new Map<number, Span>();

  constructor(private readonly bench: Workbench) {
    this.nets = findClockNets(bench);
    for (const { pin, latency } of bench.timer.clockSinks()) this.ofSinks.set(pin, latency);
  }

  /** A gate or a divider is early on purpose, so only what lies behind it counts. */
  atPin(pin: number): Span {
    const behind = join(netsBehind(this.bench, pin, this.nets).map((net) => this.onNet(net)));
    const own = this.ofSinks.get(pin);
    return behind.last >= behind.first || own === undefined ? behind : { first: own, last: own };
  }

  onNet(net: number): Span {
    if (!this.ofNets.has(net)) {
      this.ofNets.set(net, NONE);
      this.ofNets.set(net, join(this.bench.sinksOf(net).map((pin) => this.atPin(pin))));
    }
    return this.ofNets.get(net) ?? NONE;
  }

  /** The sum over the clocks' roots of the spread of latency. */
  spread(): number {
    const spans = rootsOf(this.bench, this.nets).map((net) => this.onNet(net));
    return spans.reduce((sum, { first, last }) => sum + Math.max(0, last - first), 0);
  }
}

/** A slowed buffer may take this many times as long over its load as the main one over a full load. */
const SLOWEST = 2;

/**
 * On each net, delays the branches that are ahead of the latest one: by a weaker buffer if that is enough, and
 * otherwise by one more. `boldness` is the share of a lead that is made up. Returns how many edits it made.
 */
export function balance(bench: Workbench, rules: TreeRules, boldness: number): number {
  const { timer } = bench;
  const latencies = new Latencies(bench);
  const edits: (() => void)[] = [];
  const delayOf = ({ intrinsic, drive }: Repeater, load: number): number => intrinsic + drive * load;
  const slowestWithin = (time: number, load: number): Repeater | undefined =>
    rules.buffers
      .filter(
        (own) => own.drive * load <= SLOWEST * rules.main.drive * rules.maxLoad && delayOf(own, load) <= time,
      )
      .filter((own) => own.leastSlew + own.slewDrive * load <= rules.maxSlew && load <= own.maxLoad / 2)
      .sort((a, b) => delayOf(b, load) - delayOf(a, load))[0];

  const visited = new Set<number>();
  /** `owed` is the delay that the nets before this one could not make up. */
  const visit = (net: number, owed: number): void => {
    if (visited.has(net)) return;
    visited.add(net);
    const { last } = latencies.onNet(net);
    const registers: number[] = [];
    for (const pin of bench.sinksOf(net)) {
      let lead = owed + boldness * (last - latencies.atPin(pin).last);
      if (!Number.isFinite(lead)) continue;
      const behind = netsBehind(bench, pin, latencies.nets);
      if (behind.length === 0) {
        if (bench.mayReconnect(pin) && lead > rules.main.intrinsic) registers.push(pin);
        continue;
      }
      const cell = bench.cellOf(pin);
      const now = bench.catalogue.buffers.find(({ type }) => type === bench.typeOf(cell));
      const extra = bench.mayReconnect(pin) ? slowestWithin(lead, timer.pinCapacitance(pin)) : undefined;
      const load = timer.load(behind[0]);
      const weaker =
        now && bench.mayResize(cell) ? slowestWithin(delayOf(now, load) + lead, load) : undefined;
      if (extra) {
        edits.push(() => bench.insertRepeater([pin], extra.type, bench.positionOf(pin), 'clock'));
        lead = 0;
      } else if (now && weaker && delayOf(weaker, load) > delayOf(now, load)) {
        edits.push(() => bench.resize(cell, weaker.type));
        lead -= delayOf(weaker, load) - delayOf(now, load);
      }
      for (const next of behind) visit(next, lead);
    }
    if (registers.length === 0) return;
    const lead = Math.min(...registers.map((pin) => owed + last - latencies.atPin(pin).last));
    const buffer = slowestWithin(lead, (timer.load(net) * registers.length) / bench.sinksOf(net).length);
    const at = middleOf(registers.map((pin) => bench.positionOf(pin)));
    if (buffer) edits.push(() => bench.insertRepeater(registers, buffer.type, at, 'clock'));
  };
  for (const root of rootsOf(bench, latencies.nets)) visit(root, 0);
  for (const edit of edits) edit();
  return edits.length;
}
