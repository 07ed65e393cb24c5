import { CellwrightError, definePlugin } from '@cellwright/kernel';
import type { Timer } from '@cellwright/kernel';
import { TIMING_CONSTRAINTS, TIMING_LIBRARY } from '@cellwright/model';
import type { Design, TimingConstraints, TimingLibrary } from '@cellwright/model';
import { Analysis } from './analysis.js';
import { Circuit } from './graph/circuit.js';
import { buildGraph } from './graph/index.js';
import { Compiler } from './network/compile.js';
import type { Network } from './network/network.js';
import { options, wireConstants } from './technology.js';
import type { Options } from './technology.js';
import { StaticTimer } from './timer.js';
import { Wires } from './wires.js';

interface Compiled {
  readonly circuit: Circuit;
  readonly network: Network;
}

export default definePlugin({
  id: 'sta',
  kind: 'timing-engine',
  summary: 'Static timing analysis with table delays, Elmore wires and ideal clocks; incremental, with undo.',
  reference: 'R. B. Hitchcock, "Timing verification and the timing analysis program", DAC 1982.',
  options,
  create: ({ options: chosen }) => ({ open: (design, artifacts) => open(design, artifacts, chosen) }),
});

/** The stages of a flow mostly time the same netlist, and nothing changes a network once it is made. */
const compiled = new WeakMap<TimingConstraints, Compiled>();

function compile(design: Design, library: TimingLibrary, constraints: TimingConstraints): Compiled {
  const last = compiled.get(constraints);
  const netlistOf = (of: Design): unknown[] => [of.pins, of.cells.master, of.library];
  if (
    last?.circuit.library === library &&
    netlistOf(last.circuit.design).every((part, at) => part === netlistOf(design)[at])
  )
    return last;
  const circuit = new Circuit(design, library, constraints);
  const fresh = { circuit, network: new Compiler(buildGraph(circuit)).compile() };
  compiled.set(constraints, fresh);
  return fresh;
}

function open(design: Design, artifacts: Readonly<Record<string, unknown>>, chosen: Options): Timer {
  const library = artifacts[TIMING_LIBRARY] as TimingLibrary | undefined;
  const constraints = artifacts[TIMING_CONSTRAINTS] as TimingConstraints | undefined;
  if (!library || !constraints) {
    throw new CellwrightError({
      code: 'missing-timing',
      message: `Timing needs ${library ? 'constraints' : 'a timing library'}, and the input has none.`,
      remedy: 'Name a Liberty file (.lib) and an SDC file (.sdc) among the inputs.',
    });
  }
  const { circuit, network } = compile(design, library, constraints);
  const warnings: string[] = [];
  const constants = wireConstants(design, chosen, (message) => warnings.push(message));
  if (chosen.wireLoad && !library.wireLoad) {
    const message = 'sta.wireLoad is set, and the first library has no default wire-load model.';
    throw new CellwrightError({ code: 'missing-timing', message, remedy: 'Leave the option out.' });
  }
  const wires = new Wires(design, circuit.drives, constants, chosen.wireLoad ? library.wireLoad : undefined);
  return new StaticTimer(new Analysis(design, network, wires), warnings);
}
