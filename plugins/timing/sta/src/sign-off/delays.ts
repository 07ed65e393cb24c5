import { TRANSITIONS } from '@cellwright/model';
import type { RcTree, Side, Transition } from '@cellwright/model';
import { signOf } from '../constraints/settings.js';
import { Agenda, extend } from '../graph/agenda.js';
import type { TimingGraph } from '../graph/graph.js';
import { pairOf, PAIRS } from '../graph/vertex.js';
import type { Edge, Vertex } from '../graph/vertex.js';
import type { ClockPoint } from '../paths/clock-point.js';
import { outsideWays } from '../paths/drivers.js';
import { roundSlew } from '../slews.js';
import type { Drive, EffectiveLoad } from './effective-load.js';
import type { Nets } from './nets.js';
import { Reducer } from './reduce.js';
import type { PiLoad } from './reduce.js';

/** What all views of one timer share. */
export interface Shared {
  readonly graph: TimingGraph;
  readonly nets: Nets;
  readonly calculator: EffectiveLoad;
  /** The clocks at a vertex, if it has some and all of them are ideal. */
  idealClocks(vertex: Vertex): readonly ClockPoint[] | undefined;
}

/** One transition of a driver. The slew and the waveform are those of its worst arc. */
interface Output {
  readonly load: PiLoad;
  slew: number;
  drive: Drive | undefined;
  /** For an input port: the delay of what drives it, and whether that is no gate. */
  outside: number;
  bare: boolean;
}

interface Driver {
  readonly tree: RcTree;
  readonly outputs: readonly Output[];
}

/** The slews and the delays of one side of one corner. */
export class Delays {
  readonly agenda: Agenda;
  /** Where this view's delays start in those of an edge. */
  readonly offset: number;
  private readonly sign: number;
  /** By 2 × vertex id + transition. */
  private readonly slews: number[] = [];
  /** By pin. */
  private readonly drivers: (Driver | undefined)[] = [];
  private readonly reducer = new Reducer();

  constructor(
    private readonly shared: Shared,
    private readonly corner: number,
    private readonly side: Side,
  ) {
    this.agenda = new Agenda(shared.graph);
    this.offset = PAIRS * (2 * corner + side);
    this.sign = signOf(side);
  }

  slew({ id }: Vertex, transition: Transition): number {
    return this.slews[2 * id + transition];
  }

  /** With the derate of a clock's path or of data. */
  across(edge: Edge, input: Transition, output: Transition, path: 'clock' | 'data'): number {
    const { settings } = this.shared.graph.circuit;
    const delay = edge.delays[this.offset + pairOf(input, output)];
    if (!settings.derates) return delay;
    const kind = edge.passage.kind === 'wire' ? 'wire-derate' : 'cell-derate';
    return delay * settings.derate(kind, edge.to, this.side, output, path);
  }

  /** Of what drives an input port. It is derated with the port's wire. */
  outside(port: Vertex, transition: Transition, path: 'clock' | 'data'): number {
    const derate = this.shared.graph.circuit.settings.derate(
      'wire-derate',
      port,
      this.side,
      transition,
      path,
    );
    return derate * (this.drivers[port.pin]?.outputs[transition].outside ?? 0);
  }

  /** Tells `retimed` of each vertex whose slews, or the delays to which, may have changed. */
  update(retimed: (vertex: Vertex) => void): void {
    const { agenda, slews } = this;
    const { length } = this.shared.graph.circuit.vertices;
    extend(slews, 2 * length, 0);
    extend(this.drivers, length / 2, undefined);
    agenda.drain((id, vertex) => {
      if (!vertex) return;
      const rise = slews[2 * id];
      const fall = slews[2 * id + 1];
      if (vertex.drives) this.timeDriver(vertex);
      else this.timeListener(vertex);
      retimed(vertex);
      // A driver's load and waveform bear on its wires even if its slews are as they were.
      if (vertex.drives || slews[2 * id] !== rise || slews[2 * id + 1] !== fall)
        for (const edge of vertex.outOf) if (!edge.cut) agenda.add(edge.to.id);
    });
  }

  private timeDriver(vertex: Vertex): void {
    const { shared, sign, offset } = this;
    const { calculator } = shared;
    const outputs = this.outputsOf(vertex);
    for (const output of outputs) {
      output.slew = NaN;
      output.drive = undefined;
    }
    for (const edge of vertex.into) {
      const { delays } = edge;
      delays.fill(NaN, offset, offset + PAIRS);
      if (edge.cut) continue;
      for (const { input, output, model } of edge.passage.ways[this.corner]) {
        calculator.gate(model, this.inputSlew(edge, input), outputs[output].load);
        const at = offset + pairOf(input, output);
        if (!(sign * delays[at] >= sign * calculator.delay)) delays[at] = calculator.delay;
        this.keepWorstSlew(outputs[output]);
      }
    }
    if (vertex.isPort) this.timePort(vertex, outputs);
    for (const transition of TRANSITIONS)
      this.slews[2 * vertex.id + transition] = roundSlew(Math.max(0, outputs[transition].slew || 0));
  }

  private timePort({ cell }: Vertex, outputs: readonly Output[]): void {
    const { calculator, graph } = this.shared;
    const driver = graph.circuit.settings.ports(this.side).get(cell)?.driver;
    for (const transition of TRANSITIONS) {
      const output = outputs[transition];
      output.outside = 0;
      outsideWays(driver?.[transition], transition).forEach(({ slew, model, isGate }, index) => {
        if (isGate) calculator.gate(model, slew, output.load);
        else calculator.lumped(model, slew, output.load);
        if (index === 0 || this.sign * calculator.delay > this.sign * output.outside)
          output.outside = calculator.delay;
        output.bare = !isGate;
        this.keepWorstSlew(output);
      });
    }
  }

  private keepWorstSlew(output: Output): void {
    const { slew, drive } = this.shared.calculator;
    if (this.sign * output.slew >= this.sign * slew) return;
    output.slew = slew;
    output.drive = drive;
  }

  private inputSlew({ from, passage }: Edge, input: Transition): number {
    const ideal = passage.kind === 'launch' ? this.shared.idealClocks(from) : undefined;
    let worst = NaN;
    if (ideal)
      for (const { transition, slews } of ideal)
        if (transition === input && !(this.sign * worst >= this.sign * slews[this.side]))
          worst = slews[this.side];
    return Number.isNaN(worst) ? this.slew(from, input) : worst;
  }

  /** Reduces the driver's net again if that has changed. */
  private outputsOf(vertex: Vertex): readonly Output[] {
    const { shared, reducer, corner, side } = this;
    const tree = shared.nets.tree(vertex.net, shared.idealClocks(vertex) !== undefined);
    const known = this.drivers[vertex.pin];
    if (known?.tree === tree) return known.outputs;
    const pins = shared.graph.circuit.editor.pinsOfNet(vertex.net);
    reducer.hang(tree, pins.indexOf(vertex.pin));
    const outputs = TRANSITIONS.map((transition): Output => {
      const load = reducer.reduce(
        pins.map((pin) => shared.nets.pinCapacitance(pin, corner, side, transition)),
      );
      return { load, slew: NaN, drive: undefined, outside: 0, bare: false };
    });
    this.drivers[vertex.pin] = { tree, outputs };
    return outputs;
  }

  private timeListener({ id, into }: Vertex): void {
    const { calculator } = this.shared;
    for (const transition of TRANSITIONS) {
      let worst = NaN;
      for (const edge of into) {
        const output = this.drivers[edge.from.pin]?.outputs[transition];
        if (!output || edge.cut) continue;
        const elmore = output.load.elmore[edge.node];
        if (output.bare) calculator.bareWire(elmore, this.slew(edge.from, transition));
        else calculator.wire(elmore, this.slew(edge.from, transition), output.drive);
        edge.delays[this.offset + pairOf(transition, transition)] = calculator.delay;
        if (!(this.sign * worst >= this.sign * calculator.slew)) worst = calculator.slew;
      }
      this.slews[2 * id + transition] = roundSlew(worst || 0);
    }
  }
}
