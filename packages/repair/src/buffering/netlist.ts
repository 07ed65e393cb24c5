// Between the netlist and the trees that the search works on.
import { clamp } from '@cellwright/model';
import type { Transition } from '@cellwright/model';
import { driverLimits, slewLimit } from '../pricing/limits.js';
import type { Prices, Response } from '../pricing/prices.js';
import type { Survey } from '../pricing/survey.js';
import type { Workbench } from '../workbench.js';
import { appraise } from './tree.js';
import type { Branch, Sink, TreeProblem } from './tree.js';

/** A row height of wire costs this share of the smallest gate's area. */
const WIRE_PRICE = 0.02;

/** The nets at which trees start, each after those that lead to it. */
export function rootNets(survey: Survey): number[] {
  const { bench } = survey;
  const inner = new Set<number>();
  for (const { type, pins } of survey.gates) {
    const input = type.inverts === undefined ? -1 : pins[type.inputs[0]];
    if (input >= 0 && survey.driver[bench.netOf(input)] >= 0) inner.add(bench.netBehindRepeater(input) ?? -1);
  }
  const ports = bench.all('net').filter((net) => survey.driver[net] >= 0 && bench.isPort(survey.driver[net]));
  const driven = survey.gates.flatMap(({ type, pins }) =>
    type.inputs.length === 0
      ? []
      : type.outputs.flatMap((slot) => (pins[slot] < 0 ? [] : bench.netOf(pins[slot]))),
  );
  return [...ports, ...driven].filter((net) => survey.driver[net] >= 0 && !inner.has(net));
}

export function problemOf(prices: Prices, net: number, slewPerTimeConstant: number): TreeProblem {
  const { survey } = prices;
  const { bench } = survey;
  const pin = survey.driver[net];
  const gate = survey.gateOn(net);
  const slot = gate?.pins.indexOf(pin) ?? -1;
  const resistance = gate ? 0 : survey.portResistance(pin);
  const respond = (transition: Transition, load: number): Response => {
    if (gate) return prices.respond(gate, slot, transition, load);
    const slew =
      survey.slew[2 * pin + transition] + 2 * resistance * (load - survey.load[2 * net + transition]);
    return { delay: resistance * load, slew: Math.max(0, slew), arrival: 0 };
  };
  const model = gate?.type.pins[slot];
  const unlimited = model && {
    ...model,
    maxSlew: undefined,
    maxCapacitance: undefined,
    maxFanout: undefined,
  };
  const common = driverLimits(survey, pin, model, unlimited);
  const { signal } = bench.timer.figures;
  return {
    prices,
    root: bench.positionOf(pin),
    respond,
    rootLimits: driverLimits(survey, pin, model),
    commonLimits: gate ? common : { ...common, capacitance: Infinity },
    wire: { resistance: signal.resistance / bench.scale, capacitance: signal.capacitance / bench.scale },
    wirePrice: (WIRE_PRICE * prices.unit) / bench.rowHeight,
    slewPerTimeConstant,
  };
}

export function presentTree(survey: Survey, rootNet: number): Branch {
  const { bench } = survey;
  const root = { ...bench.positionOf(survey.driver[rootNet]), sinks: [] as Sink[], children: [] as Branch[] };
  const queue = [{ branch: root, net: rootNet, inverted: false }];
  for (const { branch, net, inverted } of queue) {
    const ports = bench.editor.pinsOfNet(net).filter((pin) => bench.isPort(pin)).length;
    for (const pin of bench.sinksOf(net)) {
      const cell = bench.cellOf(pin);
      const type = bench.typeOf(cell);
      const behind = bench.netBehindRepeater(pin);
      if (behind !== undefined) {
        const child = { ...bench.centreOf(cell), type, cell, sinks: [], children: [] };
        branch.children.push(child);
        queue.push({ branch: child, net: behind, inverted: inverted !== type?.inverts });
        continue;
      }
      const model = bench.modelOf(pin);
      const capacitance = bench.timer.pinCapacitance(pin);
      branch.sinks.push({
        ...bench.positionOf(pin),
        pin,
        inverted,
        pinned: !bench.mayReconnect(pin) || (ports > 1 && bench.isPort(pin)),
        capacitance: model?.capacitance ?? [capacitance, capacitance],
        fanout: model?.fanoutLoad ?? 1,
        slewLimit: slewLimit(survey, pin),
      });
    }
  }
  return root;
}

function branchesOf(tree: Branch): Branch[] {
  const branches = [tree];
  for (const branch of branches) branches.push(...branch.children);
  return branches;
}

/** However short its estimate, a routed wire is not taken to be more than this many times as heavy. */
const MOST_DETOUR = 4;

/** The problem with wires that are as much heavier as the router made those of `tree`, since it will do so again. */
export function withDetours(problem: TreeProblem, rootNet: number, tree: Branch): TreeProblem {
  const { bench, load } = problem.prices.survey;
  const extracted = [rootNet, ...innerNets(bench, tree)].reduce((sum, net) => sum + load[2 * net], 0);
  const pins = appraise({ ...problem, wire: { resistance: 0, capacitance: 0 } }, tree).load;
  const detour = clamp((extracted - pins) / (appraise(problem, tree).load - pins) || 1, 1, MOST_DETOUR);
  const { resistance, capacitance } = problem.wire;
  return { ...problem, wire: { resistance: detour * resistance, capacitance: detour * capacitance } };
}

function repeatersOf(tree: Branch): number[] {
  return branchesOf(tree).flatMap(({ cell }) => cell ?? []);
}

/** The nets that the repeaters of an existing tree drive. */
function innerNets(bench: Workbench, tree: Branch): number[] {
  return repeatersOf(tree).flatMap((cell) =>
    bench.editor
      .pinsOfCell(cell)
      .filter((pin) => bench.timer.drives(pin))
      .map((pin) => bench.netOf(pin)),
  );
}

/** An output port keeps its net, which bears its name, so the driver may be the one that gets a new net. */
export function replaceTree(bench: Workbench, rootNet: number, old: Branch, tree: Branch): void {
  const { editor } = bench;
  const driver = bench.driverOf(rootNet) as number;
  const staleNets = innerNets(bench, old);
  const branches = branchesOf(tree);
  const keeper = branches.find(({ sinks }) => sinks.some(({ pin }) => bench.isPort(pin))) ?? tree;
  const nets = new Map(
    branches.map((branch) => [branch, branch === keeper ? rootNet : bench.addNetLike(rootNet, 'buffer')]),
  );
  if (keeper !== tree) editor.reconnect(driver, nets.get(tree) as number);
  for (const [{ sinks, children }, net] of nets) {
    for (const { pin } of sinks) if (bench.netOf(pin) !== net) editor.reconnect(pin, net);
    for (const child of children) {
      if (!child.type) continue;
      const { pins, inputs, outputs } = child.type;
      const cell = bench.add(child.type, child, 'buffer');
      editor.connect(cell, pins[inputs[0]].name, net);
      editor.connect(cell, pins[outputs[0]].name, nets.get(child) as number);
    }
  }
  for (const cell of repeatersOf(old)) editor.removeCell(cell);
  for (const net of staleNets) editor.removeNet(net);
}
