import { FALL, PinDirection, RISE, TRANSITIONS } from '@cellwright/model';
import type { PortDelay, PortDriver } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Call } from '../call.js';
import { withValues } from '../draft.js';
import type { Meaning, Scope, Vocabulary } from '../interpreter.js';
import { Unsupported } from '../values.js';
import { clocksIn } from './clocks.js';
import { dataInputs } from './queries.js';

const CORNERS = '-rise -fall -min -max';

/** The cells of the ports that the call ends with; none if it is only about early arrivals. */
function portsIn(call: Call, place: number, scope: Scope): number[] {
  const ports = scope.objects.resolve(call.argument(place, 'a list of ports'), ['port'], scope.warn);
  return call.earlyOnly ? [] : ports.map(({ index }) => index);
}

function portDelay(side: 'inputDelays' | 'outputDelays'): Meaning {
  return {
    usage: `${CORNERS} -clock= -clock_fall -add_delay`,
    most: 2,
    apply(call, scope) {
      const delay = call.number(call.rest[0], 'a delay') * scope.draft.units.time;
      const named = call.get('-clock');
      const [clock] = named === undefined ? [-1] : clocksIn(named, scope);
      if (clock === undefined) throw new Unsupported('Its clock is not defined');
      const clockEdge = call.has('-clock_fall') ? FALL : RISE;
      const { transitions } = call;
      const stays = (old: PortDelay): boolean =>
        call.has('-add_delay') ||
        (old.clock === clock && old.clockEdge === clockEdge && !transitions.includes(old.transition));
      for (const cell of portsIn(call, 1, scope)) {
        const port = scope.draft.port(cell);
        port[side] = [
          ...port[side].filter(stays),
          ...transitions.map((transition): PortDelay => ({ clock, clockEdge, transition, delay })),
        ];
      }
    },
  };
}

function drive(call: Call, place: number, scope: Scope, driver: (old?: PortDriver) => PortDriver): void {
  for (const cell of portsIn(call, place, scope)) {
    const port = scope.draft.port(cell);
    port.driver = withValues(port.driver, call.transitions, driver);
  }
}

function plainDriver(quantity: 'slew' | 'resistance'): Meaning {
  return {
    usage: CORNERS,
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
    usage: `${CORNERS} -pin_load`,
    most: 2,
    apply(call, scope) {
      const load = call.number(call.rest[0], 'a capacitance', 0) * scope.draft.units.capacitance;
      for (const cell of portsIn(call, 1, scope)) {
        const port = scope.draft.port(cell);
        port.load = withValues(port.load, call.transitions, () => load);
      }
    },
  },
  set_driving_cell: {
    usage: `${CORNERS} -lib_cell= -library= -pin= -from_pin= -input_transition_rise= -input_transition_fall= -dont_scale -no_design_rule`,
    most: 1,
    apply(call, scope) {
      const { library, units } = scope.draft;
      const name = (call.text('-lib_cell') ?? call.lacks('-lib_cell')).replace(/^.*\//, '');
      const [pin, from] = [call.text('-pin'), call.text('-from_pin')];
      const pins = [...(library?.cells.get(name)?.pins ?? [])];
      const output = pins.find(([own, { arcs }]) => arcs.length > 0 && own === (pin ?? own));
      const arcs = output?.[1].arcs.filter((arc) => arc.from === (from ?? arc.from)) ?? [];
      if (arcs.length === 0)
        throw new Unsupported(`The timing library has no ${quote(name)} with such an output`);
      const slew = (edge: string): number =>
        call.number(call.get(`-input_transition_${edge}`) ?? '0', 'a slew', 0) * units.time;
      drive(call, 0, scope, () => ({ arcs, inputSlew: [slew('rise'), slew('fall')] }));
    },
  },
  // The constraints of OpenROAD's test designs call this procedure of its test scripts.
  set_all_input_output_delays: {
    most: 1,
    apply(call, scope) {
      const { draft, objects } = scope;
      if (draft.clocks.length === 0) throw new Unsupported('No clock is defined yet');
      const share = call.number(call.rest[0] ?? '0.2', 'a share of the period');
      const delay = share * draft.clocks[0].period;
      const delays = TRANSITIONS.map((transition): PortDelay => ({
        clock: 0,
        clockEdge: RISE,
        transition,
        delay,
      }));
      for (const { index } of dataInputs(scope)) draft.port(index).inputDelays = delays;
      for (const { index } of objects.ports(PinDirection.Output)) draft.port(index).outputDelays = delays;
      scope.warn(
        `${call.name} is not an SDC command. It is taken to give every port a delay of ${share} of the period.`,
      );
    },
  },
};
