import { FALL, LATE, PinDirection, RISE, SIDES, TRANSITIONS } from '@cellwright/model';
import type { PortDelay, PortDriver } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Call } from '../call.js';
import { withValues } from '../draft.js';
import type { DraftPort } from '../draft.js';
import type { Meaning, Scope, Vocabulary } from '../tcl/interpreter.js';
import { Unsupported } from '../values.js';
import type { Value } from '../values.js';
import { clocksIn } from './clocks.js';
import { dataInputs } from './queries.js';
import { setOn } from './settings.js';

const CORNERS = '-rise -fall -min -max';
/** What drives a port is taken to do so for every clock. */
const DRIVERS = `${CORNERS} -clock= -clock_fall`;

function cellsIn(list: Value, scope: Scope): number[] {
  return scope.objects.resolve(list, ['port'], scope.warn).map(({ index }) => index);
}

/** The ports of the list, once for each side that the call is about. */
function portsIn(call: Call, list: Value, scope: Scope): DraftPort[] {
  const { sides } = call;
  return cellsIn(list, scope).flatMap((cell) => sides.map((side) => scope.draft.port(side, cell)));
}

/** Without `-add_delay` it takes the place of the port's delays against other clock edges. With it, the worse counts. */
function portDelay(field: 'inputDelays' | 'outputDelays'): Meaning {
  return {
    usage: `${CORNERS} -clock= -clock_fall -add_delay -source_latency_included -network_latency_included`,
    most: 2,
    apply(call, scope) {
      const { draft } = scope;
      const delay = call.number(call.rest[0], 'a delay') * draft.units.time;
      const named = call.get('-clock');
      const [clock] = named === undefined ? [-1] : clocksIn(named, scope);
      if (clock === undefined) throw new Unsupported('Its clock is not defined');
      const clockEdge = call.has('-clock_fall') ? FALL : RISE;
      const included = {
        ...(call.has('-source_latency_included') && { withSourceLatency: true }),
        ...(call.has('-network_latency_included') && { withNetworkLatency: true }),
      };
      const { transitions, sides } = call;
      const adds = call.has('-add_delay');
      const sameEdge = (old: PortDelay): boolean => old.clock === clock && old.clockEdge === clockEdge;
      for (const cell of cellsIn(call.argument(1, 'a list of ports'), scope)) {
        for (const side of SIDES.filter((each) => sides.includes(each) || draft.ports[each].has(cell))) {
          const port = draft.port(side, cell);
          const delays = port[field].filter((old) => adds || sameEdge(old));
          scope.budget.items(4 + delays.length);
          for (const transition of sides.includes(side) ? transitions : []) {
            const at = delays.findIndex((old) => sameEdge(old) && old.transition === transition);
            if (adds && at >= 0 && delays[at].delay > delay === (side === LATE)) continue;
            delays[at < 0 ? delays.length : at] = { clock, clockEdge, transition, delay, ...included };
          }
          port[field] = delays;
        }
      }
    },
  };
}

function drive(call: Call, place: number, scope: Scope, driver: (old?: PortDriver) => PortDriver): void {
  for (const port of portsIn(call, call.argument(place, 'a list of ports'), scope))
    port.driver = withValues(port.driver, call.transitions, driver);
}

function plainDriver(quantity: 'slew' | 'resistance'): Meaning {
  return {
    usage: DRIVERS,
    most: 2,
    apply(call, scope) {
      const value =
        call.number(call.rest[0], `a ${quantity}`, 0) *
        scope.draft.units[quantity === 'slew' ? 'time' : quantity];
      drive(call, 1, scope, (old) => ({
        slew: 0,
        resistance: 0,
        ...(old && 'slew' in old ? old : {}),
        [quantity]: value,
      }));
    },
  };
}

export const PORTS: Vocabulary = {
  set_input_delay: portDelay('inputDelays'),
  set_output_delay: portDelay('outputDelays'),
  set_input_transition: plainDriver('slew'),
  set_drive: plainDriver('resistance'),
  set_load: {
    usage: `${CORNERS} -pin_load -wire_load`,
    most: 2,
    apply(call, scope) {
      const value = call.number(call.rest[0], 'a capacitance', 0) * scope.draft.units.capacitance;
      const objects = scope.objects.resolve(call.argument(1, 'a list of ports'), ['port', 'net'], scope.warn);
      const field = call.has('-wire_load') ? 'wireLoad' : 'pinLoad';
      for (const port of portsIn(
        call,
        objects.filter(({ kind }) => kind === 'port'),
        scope,
      ))
        port[field] = withValues(port[field], call.transitions, () => value);
      const nets = objects.filter(({ kind }) => kind === 'net');
      if (nets.length > 0 && call.sides.includes(LATE)) {
        setOn(scope, nets, ['net'], [{ kind: 'wire-load', value }]);
        scope.warn('The load that is set on a net stands in for its wire, wherever that comes to lie.');
      }
    },
  },
  set_driving_cell: {
    usage: `${DRIVERS} -lib_cell= -library= -pin= -from_pin= -input_transition_rise= -input_transition_fall= -dont_scale -no_design_rule`,
    most: 1,
    apply(call, scope) {
      const { library, units } = scope.draft;
      const cell = (call.text('-lib_cell') ?? call.lacks('-lib_cell')).replace(/^.*\//, '');
      const pins = [...(library?.cells.get(cell)?.pins ?? [])];
      const [pin, output] =
        pins.find(([own, { arcs }]) => arcs.length > 0 && own === (call.text('-pin') ?? own)) ?? [];
      const arcs = output?.arcs.filter(({ from }) => from === (call.text('-from_pin') ?? from)) ?? [];
      if (arcs.length === 0)
        throw new Unsupported(`The timing library has no ${quote(cell)} with such an output`);
      const slew = (edge: string): number =>
        call.number(call.get(`-input_transition_${edge}`) ?? '0', 'a slew', 0) * units.time;
      const driver = { arcs, inputSlew: [slew('rise'), slew('fall')] as const, cell, pin };
      drive(call, 0, scope, () => driver);
    },
  },
  // The constraints of OpenROAD's test designs call this procedure of its test scripts.
  set_all_input_output_delays: {
    most: 1,
    apply(call, scope) {
      const { draft, objects } = scope;
      const clock = draft.clocks.findIndex(({ removed, request }) => !removed && !request);
      if (clock < 0) throw new Unsupported('No clock is defined yet');
      const share = call.number(call.rest[0] ?? '0.2', 'a share of the period');
      const delay = share * draft.clocks[clock].period;
      const delays = TRANSITIONS.map((transition): PortDelay => ({
        clock,
        clockEdge: RISE,
        transition,
        delay,
      }));
      scope.budget.items(4 * objects.all('port').length);
      for (const side of SIDES) {
        for (const { index } of dataInputs(scope)) draft.port(side, index).inputDelays = delays;
        for (const { index } of objects.ports(PinDirection.Output))
          draft.port(side, index).outputDelays = delays;
      }
      scope.remark(
        `${call.name} is not an SDC command. It is taken to give every port a delay of ${share} of the period.`,
      );
    },
  },
};
