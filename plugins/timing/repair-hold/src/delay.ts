import type { Repeater, Workbench } from '@cellwright/repair';

export interface HoldRules {
  /** Smallest first. */
  readonly buffers: readonly Repeater[];
  readonly margin: number;
  readonly harmSetup: boolean;
  /** The area that may still be added. */
  readonly room: number;
}

/** A place for a buffer: before one sink, or after a driver and so before all of its sinks. */
interface Site {
  readonly pin: number;
  readonly sinks: readonly number[];
  readonly buffer: Repeater;
  /** The endpoints whose earliest paths go through it. */
  readonly endpoints: number[];
  readonly harmless: boolean;
}

/** A buffer adds about this much more than its own delay, through its slew and its wires. */
const OVERSHOOT = 1.3;

/** Puts one buffer on the earliest path to each failing endpoint, shared where paths meet. Returns how many. */
export function delayPaths(bench: Workbench, rules: HoldRules): number {
  const { timer } = bench;
  const sites = new Map<number, Site | undefined>();
  const failing = timer.endpoints('hold').filter(({ slack }) => slack < rules.margin);
  for (const { pin: endpoint, slack } of failing) {
    for (const pin of timer.pathTo('hold', endpoint)?.pins.toReversed() ?? []) {
      if (!sites.has(pin)) sites.set(pin, siteAt(bench, pin, rules.margin - slack, rules));
      const site = sites.get(pin);
      if (site && (site.harmless || (rules.harmSetup && slack < 0))) site.endpoints.push(endpoint);
    }
  }
  const setupSlack = (site: Site): number => Math.min(Number.MAX_VALUE, timer.slack('setup', site.pin));
  const ranked = [...sites.values()]
    .filter((site) => site !== undefined)
    .map((site) => ({
      ...site,
      rank: site.harmless ? site.endpoints.length / site.sinks.length ** 0.5 : setupSlack(site),
    }))
    .sort((a, b) => Number(b.harmless) - Number(a.harmless) || b.rank - a.rank);

  const served = new Set<number>();
  const edited = new Set<number>();
  const chosen = ranked.filter(({ endpoints, pin }) => {
    if (endpoints.length === 0 || endpoints.some((endpoint) => served.has(endpoint))) return false;
    if (timer.drives(pin) ? edited.has(bench.netOf(pin)) : edited.has(~bench.netOf(pin))) return false;
    edited.add(bench.netOf(pin));
    if (timer.drives(pin)) edited.add(~bench.netOf(pin));
    for (const endpoint of endpoints) served.add(endpoint);
    return true;
  });
  let { room } = rules;
  const affordable = chosen.filter(({ buffer }) => (room -= buffer.type.area) >= 0);
  for (const { pin, sinks, buffer } of affordable)
    bench.insertRepeater(sinks, buffer.type, bench.positionOf(pin), 'hold');
  return affordable.length;
}

function siteAt(bench: Workbench, pin: number, shortage: number, { buffers }: HoldRules): Site | undefined {
  const { timer, catalogue } = bench;
  const net = bench.netOf(pin);
  const drives = timer.drives(pin);
  const sinks = drives ? bench.sinksOf(net) : [pin];
  if (bench.driverOf(net) === undefined || bench.carriesClock(net)) return undefined;
  if (!sinks.every((sink) => bench.mayReconnect(sink))) return undefined;
  const load = drives ? timer.load(net) : timer.pinCapacitance(pin);
  const slewLimit = Math.min(...sinks.map((sink) => timer.limits(sink).slew));
  const delayOf = ({ intrinsic, drive, slewGain }: Repeater): number =>
    intrinsic + drive * load + slewGain * (timer.slew(pin) - catalogue.usualSlew);
  const able = buffers.filter(
    (own) => load < own.maxLoad / 2 && own.leastSlew + own.slewDrive * load < slewLimit / 2,
  );
  const harmless = able.filter((buffer) => OVERSHOOT * delayOf(buffer) < timer.slack('setup', pin));
  const value = (buffer: Repeater): number => Math.min(shortage, delayOf(buffer)) / buffer.type.area;
  const [buffer] = harmless.length > 0 ? harmless.sort((a, b) => value(b) - value(a)) : able;
  return buffer && { pin, sinks, buffer, endpoints: [], harmless: harmless.length > 0 };
}
