import { PinDirection } from '@cellwright/model';
import type { Design } from '@cellwright/model';

/** The example as a flow from Verilog takes it: its gates, and a clock of `period` nanoseconds. By file name. */
export function netlistFiles(
  { name, cells, nets, pins, library }: Design,
  period: number,
): Record<string, string> {
  const pinsOf = (cell: number): number[] => [
    ...cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1]),
  ];
  const all = [...cells.names.keys()];
  const ports = all.filter((cell) => cells.master[cell] < 0);
  const plain = (text: string): string => text.replace(/\W/g, '_');
  const netNames = nets.names.map(plain);
  for (const port of ports) netNames[pins.net[pinsOf(port)[0]]] = cells.names[port];
  const portNames = ports.map((port) => cells.names[port]);
  const isInput = (port: number): boolean => pins.direction[pinsOf(port)[0]] === PinDirection.Output;
  const instances = all
    .filter((cell) => cells.master[cell] >= 0)
    .map((cell) => {
      const master = library.masters[cells.master[cell]];
      const connections = pinsOf(cell).map(
        (pin) => `.${master.pins[pins.masterPin[pin]].name}(${netNames[pins.net[pin]]})`,
      );
      return `  ${master.name} ${plain(cells.names[cell])} (${connections.join(', ')});`;
    });
  const verilog = [
    `module ${name} (${portNames.join(', ')});`,
    ...ports.map((port) => `  ${isInput(port) ? 'input' : 'output'} ${cells.names[port]};`),
    ...netNames.filter((net) => !portNames.includes(net)).map((net) => `  wire ${net};`),
    ...instances,
    'endmodule',
  ];
  const constraints = [
    `create_clock -name clk -period ${period} [get_ports clk]`,
    'set_input_delay 1 -clock clk [all_inputs -no_clocks]',
    'set_output_delay 1 -clock clk [all_outputs]',
  ];
  return { [`${name}.v`]: `${verilog.join('\n')}\n`, [`${name}.sdc`]: `${constraints.join('\n')}\n` };
}
