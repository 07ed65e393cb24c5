import { masterPinName, plainName } from '@cellwright/model';
import type { ClockDefinition, RiseFall } from '@cellwright/model';
import type { ClockRequest } from './draft.js';
import type { World } from './tcl/interpreter.js';
import { terminalOf } from './values.js';

export type Shape = Pick<ClockDefinition, 'period' | 'waveform' | 'derivation'>;

/** By net, the clocks that come there through wires and gates. */
function traceClocks({ draft, objects, budget }: World): Map<number, Set<number>> {
  const { design } = objects;
  const { cells, nets, pins } = design;
  const nameOf = (pin: number): string => plainName(masterPinName(design, pin) ?? '');
  const starts = draft.clocks.map(({ sources }) => sources.flatMap((source) => objects.connected(source)));
  const isSource = new Set(starts.flat());
  const reach = new Map<number, Set<number>>();
  starts.forEach((own, clock) => {
    const reached = new Set(own.map((pin) => pins.net[pin]));
    for (const net of reached) {
      reach.set(net, (reach.get(net) ?? new Set()).add(clock));
      budget.items(nets.pinStart[net + 1] - nets.pinStart[net]);
      for (let input = nets.pinStart[net]; input < nets.pinStart[net + 1]; input++) {
        const cell = pins.cell[input];
        const type = objects.timingCell(cell);
        for (const output of cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1])) {
          const arcs = isSource.has(output) ? [] : (type?.pins.get(nameOf(output))?.arcs ?? []);
          if (arcs.some(({ kind, from }) => kind === 'logic' && from === nameOf(input)))
            reached.add(pins.net[output]);
        }
      }
    }
  });
  return reach;
}

/** The clocks at a pin of the design. */
export function clocksAt(pin: number, world: World): ReadonlySet<number> {
  world.draft.reach ??= traceClocks(world);
  return world.draft.reach.get(world.objects.design.pins.net[pin]) ?? new Set();
}

/** The clocks that could be the master of a generated one. */
export function mastersOf({ master, source }: ClockRequest, own: number, world: World): number[] {
  const { clocks } = world.draft;
  if (master !== undefined && !clocks[master].removed) return [master];
  const others = [...clocks.keys()].filter((clock) => clock !== own && !clocks[clock].removed);
  const defined = others.filter((clock) => clocks[clock].sources.includes(source));
  const reaching = others.filter((clock) =>
    world.objects.connected(source).some((pin) => clocksAt(pin, world).has(clock)),
  );
  return [defined, reaching, others.length === 1 ? others : []].find(({ length }) => length > 0) ?? [];
}

export function masterOf(request: ClockRequest, own: number, world: World): number | undefined {
  return mastersOf(request, own, world)[0];
}

function waveformOf({ period, waveform }: Shape, request: ClockRequest): Shape {
  const { divideBy = 1, multiplyBy = 1, dutyCycle, edges, shifts = [] } = request;
  if (edges) {
    const [rise, fall, next] = edges.map(
      (edge, at) => waveform[(edge - 1) % 2] + Math.floor((edge - 1) / 2) * period + (shifts[at] ?? 0),
    );
    return { period: next - rise, waveform: [rise, fall] };
  }
  const own = (period * divideBy) / multiplyBy;
  // A chain of dividers toggles on rising edges, and so makes a square wave. Any other clock is its master's, stretched.
  if (divideBy > 1 && Number.isInteger(Math.log2(divideBy)))
    return { period: own, waveform: [waveform[0], waveform[0] + own / 2] };
  const [rise, fall] = waveform.map((time) => (time * divideBy) / multiplyBy);
  return { period: own, waveform: [rise, dutyCycle === undefined ? fall : rise + (own * dutyCycle) / 100] };
}

function inverted({ period, waveform: [rise, fall] }: Shape): RiseFall<number> {
  return rise >= period ? [fall - period, rise] : [fall, rise + period];
}

/** By clock, its edges as things stand; undefined if it was removed, or is generated and has no master. */
export function deriveClocks(world: World, scale = (time: number): number => time): (Shape | undefined)[] {
  const { clocks } = world.draft;
  const shapes = clocks.map(({ period, waveform, request, removed }): Shape | undefined =>
    removed || request
      ? undefined
      : { period: scale(period), waveform: [scale(waveform[0]), scale(waveform[1])] },
  );
  const generated = new Map<number | undefined, number[]>();
  clocks.forEach(({ request, removed }, clock) => {
    const master = request && !removed ? masterOf(request, clock, world) : undefined;
    world.budget.items(request ? clocks.length : 1);
    if (master !== undefined) generated.set(master, [...(generated.get(master) ?? []), clock]);
  });
  const settled = [...shapes.keys()].filter((clock) => shapes[clock]);
  for (const master of settled) {
    for (const clock of generated.get(master) ?? []) {
      const request = clocks[clock].request as ClockRequest;
      const shape = waveformOf(shapes[master] as Shape, request);
      if (!(shape.period > 0 && shape.waveform[1] > shape.waveform[0])) continue;
      const { source, divideBy, multiplyBy, dutyCycle, edges, shifts, invert, combinational } = request;
      const derivation = {
        master,
        source: terminalOf(source),
        divideBy,
        multiplyBy,
        dutyCycle,
        edges,
        shifts,
        invert,
        combinational,
      };
      shapes[clock] = {
        period: shape.period,
        waveform: invert ? inverted(shape) : shape.waveform,
        derivation,
      };
      settled.push(clock);
    }
  }
  return shapes;
}
