import { FALL, TRANSITIONS } from '@cellwright/model';
import type { PortConstraints, PortDelay, PortDriver, TimingConstraints } from '@cellwright/model';
import { edged, line, word } from './words.js';
import type { Words } from './words.js';

/** A command without its port, as it would be for that one side and transition. */
interface Entry {
  readonly command: string;
  readonly rest: string;
}

function delayEntry(command: string, given: PortDelay, words: Words): Entry {
  const { clock, clockEdge, delay, withSourceLatency, withNetworkLatency } = given;
  const rest = line(
    words.time(delay),
    clock >= 0 && `-clock ${words.clock(clock)}`,
    clock >= 0 && clockEdge === FALL && '-clock_fall',
    withSourceLatency && '-source_latency_included',
    withNetworkLatency && '-network_latency_included',
    '-add_delay',
  );
  return { command, rest };
}

function driverEntries(driver: PortDriver | undefined, words: Words): Entry[] {
  if (!driver) return [];
  if ('slew' in driver) {
    const slew = { command: 'set_input_transition', rest: words.time(driver.slew) };
    const resistance = { command: 'set_drive', rest: words.number(driver.resistance, 'resistance') };
    return [...(driver.slew > 0 ? [slew] : []), ...(driver.resistance > 0 ? [resistance] : [])];
  }
  const { cell, pin, arcs, inputSlew } = driver;
  if (cell === undefined) {
    words.doubts.add('inputs lack the driving cells whose names are not known.');
    return [];
  }
  const inputs = new Set(arcs.map(({ from }) => from));
  const rest = line(
    `-lib_cell ${word(cell)}`,
    pin && `-pin ${word(pin)}`,
    inputs.size === 1 && `-from_pin ${word(arcs[0].from)}`,
    `-input_transition_rise ${words.time(inputSlew[0])} -input_transition_fall ${words.time(inputSlew[1])}`,
  );
  return [{ command: 'set_driving_cell', rest }];
}

/** By transition. */
function entriesOf(port: PortConstraints | undefined, words: Words): Entry[][] {
  return TRANSITIONS.map((transition) => {
    if (!port) return [];
    const delays = (command: string, all: readonly PortDelay[]): Entry[] =>
      all
        .filter((given) => given.transition === transition)
        .map((given) => delayEntry(command, given, words));
    const load = { command: 'set_load', rest: words.number(port.load[transition], 'capacitance') };
    return [
      ...delays('set_input_delay', port.inputDelays),
      ...delays('set_output_delay', port.outputDelays),
      ...driverEntries(port.driver[transition], words),
      ...(port.load[transition] > 0 ? [load] : []),
    ];
  });
}

/** What holds for both sides and both transitions is one command. */
export function portLines({ ports, hold }: TimingConstraints, words: Words): string[] {
  const sides = [ports, hold?.ports ?? ports];
  return [...new Set(sides.flatMap((side) => [...side.keys()]))].flatMap((cell) => {
    const cases = new Map<string, Entry & { options: string[] }>();
    sides.forEach((side, index) => {
      const entries = entriesOf(side.get(cell), words);
      for (const transition of TRANSITIONS) {
        for (const entry of entries[transition]) {
          const key = line(entry.command, entry.rest);
          const options = [
            ...(cases.get(key)?.options ?? []),
            line(['-max', '-min'][index], edged(transition)),
          ];
          cases.set(key, { ...entry, options });
        }
      }
    });
    return [...cases.values()].flatMap(({ command, rest, options }) =>
      (new Set(options).size === 4 ? [''] : options).map((option) =>
        line(command, option, rest, words.objects([{ cell }])),
      ),
    );
  });
}
