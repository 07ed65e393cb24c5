import type { Random } from '@cellwright/kernel';
import { RANDOM_SDC } from './timing.js';

/**
 * Constraints for `clockedNetlist(seed, 30)`. Paths are often named again, so that commands repeat and conflict.
 * It keeps off what OpenSTA 2.0.17 is known to read otherwise than docs/timing.md says.
 */
export function randomConstraints(random: Random, count: number) {
  const pick = <Choice>(...choices: Choice[]) => choices[random.int(choices.length)];
  const time = () => (0.05 + random.int(40) / 100).toFixed(2);
  const clock = () => `[get_clocks ${pick('a', 'a', 'b', 'h')}]`;
  const port = (side: string) => `[get_ports {${side}${random.int(4)} ${pick('', side + random.int(4))}}]`;
  const edged = (option: string) => `-${pick('', '', '', 'rise_', 'fall_')}${option}`;
  const corner = () => `${pick('', '', '-min', '-max')} ${pick('', '', '-rise', '-fall')}`;
  const check = () => pick('', '-setup', '-hold');
  const registers = (pin: string) => `{r${random.int(8)}${pin} r${random.int(8)}${pin}}`;
  const from = () =>
    pick(
      `${edged('from')} ${clock()}`,
      `${edged('from')} ${port('i')}`,
      `-from [get_cells ${registers('')}]`,
      `-from [get_pins ${registers('/CK')}]`,
    );
  const through = () =>
    `${edged('through')} [get_pins {g${random.int(30)}/Y g${random.int(30)}/A g${random.int(30)}/Y}]`;
  const to = () =>
    pick(`-to ${clock()}`, `${edged('to')} ${port('o')}`, `${edged('to')} [get_pins ${registers('/D')}]`);
  const named = (fresh: () => string) => {
    const earlier: string[] = [];
    return () =>
      earlier.length > 0 && random.int(2) ? pick(...earlier) : earlier[earlier.push(fresh()) - 1];
  };
  const paths = named(() =>
    pick(from(), through(), to(), `${from()} ${to()}`, `${from()} ${through()}`, `${through()} ${to()}`),
  );
  // Without a -to, OpenSTA also checks a delay at pins that lead nowhere.
  const ended = named(() => `${pick('', from(), through())} ${to()}`);
  const delay = () =>
    `${time()} ${corner()} -clock ${pick('a', 'b')} ${pick('', '', '-clock_fall')} ${pick('', '-add_delay')}`;
  const divider = () => pick('-divide_by 2', '-divide_by 3', '-divide_by 2 -invert', '-multiply_by 2');
  const line = () =>
    pick(
      () => `set_false_path ${check()} ${paths()}`,
      () => `set_multicycle_path ${2 + random.int(3)} -setup ${pick('', '-start')} ${paths()}`,
      () => `set_multicycle_path ${1 + random.int(2)} -hold ${pick('', '-end')} ${paths()}`,
      () => `set_max_delay ${time()} ${ended()}`,
      () => `set_min_delay ${time()} ${ended()}`,
      () => `set_clock_uncertainty ${check()} ${time()} ${pick(clock(), `-from ${clock()} -to ${clock()}`)}`,
      () => `set_clock_latency ${corner()} ${time()} ${clock()}`,
      () =>
        `set_clock_latency -source ${time()} ${pick('[get_clocks a]', '[get_clocks b]', '-late [get_clocks b]')}`,
      () => `set_clock_transition ${corner()} ${time()} ${clock()}`,
      () =>
        `set_clock_groups -asynchronous -group ${clock()} ${pick('', '-group b')}`.replace(
          'b] -group b',
          'b]',
        ),
      () => `set_clock_gating_check -setup ${time()} -hold ${time()}`,
      () =>
        `create_clock -name ${pick('a ck', 'b ck2')} -period ${pick(2, 4, 6)} ${pick('', '-waveform {0.5 1.25}')}`,
      () => `create_generated_clock -name h -source ck ${divider()} [get_pins divider/Y]`,
      () => `set_input_delay ${delay()} ${port('i')}`,
      () => `set_output_delay ${delay()} ${port('o')}`,
      () => `set_load ${corner()} ${time()} ${port('o')}`,
      () => `set_input_transition ${corner()} ${time()} [get_ports i0]`,
      () =>
        `set_driving_cell -lib_cell ${pick('INV', 'BUF')} -input_transition_rise ${time()} [get_ports ${pick('i1', 'ck')}]`,
      () => `set_case_analysis ${random.int(2)} [get_ports i${2 + random.int(2)}]`,
      () => `set_disable_timing [get_cells g${random.int(30)}]`,
    )();
  const generated = 'create_generated_clock -name h -source ck -divide_by 2 [get_pins divider/Y]\n';
  const derate = () =>
    `set_timing_derate ${pick('-early 0.9', '-late 1.1', '-late 1.2')} ${pick('-cell_delay', '-cell_delay', '-cell_check')}`;
  const propagated = pick([], ['set_propagated_clock [all_clocks]', derate(), derate()]);
  return `${RANDOM_SDC}${generated}${[...Array.from({ length: count }, line), ...propagated].join('\n')}\n`;
}
