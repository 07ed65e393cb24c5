import { NetlistEditor } from '@cellwright/model';
import type { Design, Timer, TimingConstraints, TimingLibrary } from '@cellwright/model';
import { Circuit } from '../graph/circuit.js';
import type { Inputs } from '../inputs.js';
import { Analysis } from './analysis.js';
import { Compiler } from './compile.js';
import type { Network } from './network.js';
import { StaticTimer } from './timer.js';
import { Wires } from './wires.js';

/** The stages of a flow mostly time the same netlist, and nothing changes a network once it is made. */
const compiled = new WeakMap<TimingConstraints, { readonly from: unknown[]; readonly network: Network }>();

function compile(design: Design, library: TimingLibrary, constraints: TimingConstraints): Network {
  const last = compiled.get(constraints);
  const from = [library, design.pins, design.cells.master, design.library];
  if (last?.from.every((part, at) => part === from[at])) return last.network;
  const nowhere = new Float64Array(design.cells.count);
  const editor = new NetlistEditor(design, {
    x: nowhere,
    y: nowhere,
    orientation: new Uint8Array(nowhere.length),
  });
  const network = new Compiler(new Circuit(editor, library, constraints)).compile();
  compiled.set(constraints, { from, network });
  return network;
}

export function openForPlacement(
  design: Design,
  { library, constraints, figures, wireLoad, warnings }: Inputs,
): Timer {
  const network = compile(design, library, constraints);
  const { resistance, capacitance } = figures.signal;
  const { scale } = design.units;
  const constants = { resistance: resistance / scale, capacitance: capacitance / scale };
  return new StaticTimer(
    new Analysis(design, network, new Wires(design, network.drives, constants, wireLoad)),
    warnings,
  );
}
