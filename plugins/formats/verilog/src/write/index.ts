import { definePlugin, z } from '@cellwright/kernel';
import { CellKind, defineFeature, TIMING_LIBRARY } from '@cellwright/model';
import type { TimingLibrary } from '@cellwright/model';
import { quote } from '@cellwright/text';
import { CellPorts } from '../cell-ports.js';
import { INTERFACE } from '../interface.js';
import { formatNetlist } from './format.js';

const BARE_CELLS = defineFeature({
  name: 'cells-without-masters',
  description: 'cells or pins that are of no library, as in Bookshelf files',
  detect({ design: { cells, pins } }) {
    const isComponent = (cell: number): boolean => cells.kind[cell] !== CellKind.Port;
    return (
      cells.master.some((master, cell) => master < 0 && isComponent(cell)) ||
      pins.masterPin.some((masterPin, pin) => masterPin < 0 && isComponent(pins.cell[pin]))
    );
  },
});

export const write = definePlugin({
  id: 'verilog/write',
  kind: 'writer',
  summary: 'Writes the netlist, with every edit, as one flat Verilog module.',
  reference: 'The structural part of IEEE 1364-2005.',
  holdsNetlist: true,
  unsupported: [BARE_CELLS],
  options: z.object({
    file: z.string().min(1).default('netlist.v').meta({ description: 'The name of the file.' }),
    powerPins: z.boolean().default(false).meta({
      description: "Connect the cells' power and ground pins, and give the module a port for each supply.",
    }),
    physicalCells: z.boolean().default(true).meta({
      description: 'Write the cells that have only supply pins too, such as taps, fillers and decaps.',
    }),
  }),
  run({ design, state, options, emit }) {
    const { portBits = [], models = new Map() } = INTERFACE.of(state) ?? {};
    const cellPorts = new CellPorts(models, state.artifacts[TIMING_LIBRARY] as TimingLibrary | undefined);
    const { content, renamed } = formatNetlist(design, { ...options, cellPorts, portBits });
    if (renamed.length > 0) {
      const message = `Verilog has one scope for ports, instances and wires, so ${options.file} adds "_" to ${renamed.length} of the names, such as ${quote(renamed[0])}.`;
      emit({ type: 'warning', message });
    }
    return { files: [{ name: options.file, content }] };
  },
});
