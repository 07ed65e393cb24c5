import { rowHeight, TRANSITIONS } from '@cellwright/model';
import type { Transition } from '@cellwright/model';
import { driverLimits, slewLimit } from '../pricing/limits.js';
import type { Prices, Response } from '../pricing/prices.js';
import type { Survey } from '../pricing/survey.js';
import { worthUsing } from '../repeater.js';
import type { Repeater } from '../repeater.js';
import type { Workbench } from '../workbench.js';
import { BufferSearch } from './search.js';
import { topologies } from './topology.js';
import { appraise, overdrawn } from './tree.js';
import type { Appraisal, Branch, Sink, TreeProblem } from './tree.js';

export interface BufferingRules {
  /** How much slack one change may overdraw, in nanoseconds. */
  readonly tolerance: number;
  /** Whether to leave alone the trees that break no limit. */
  readonly limitsOnly?: boolean;
  readonly slewPerTimeConstant: number;
  readonly proceed: () => Promise<boolean>;
}

/** A new tree must gain this share of the smallest gate's area. */
const LEAST_GAIN = 0.2;
/** A row height of wire costs this share of that area. */
const WIRE_PRICE = 0.02;
/** Repeaters may stand this many row heights apart along a wire. */
const PITCH = 15;
/** How often the search is run again, with more urgency for the sinks whose slack it overdrew. */
const RETRIES = 2;
const NETS_PER_TURN = 256;

/** Builds each signal's tree of buffers and inverters anew, and keeps the cheaper. Returns how many changed. */
export async function rebuffer(prices: Prices, rules: BufferingRules): Promise<number> {
  const { survey } = prices;
  const { bench } = survey;
  const repeaters = worthUsing(bench.catalogue.repeaters);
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
  const roots = [...ports, ...driven].filter((net) => survey.driver[net] >= 0 && !inner.has(net));
  let changed = 0;
  for (const [at, net] of roots.entries()) {
    if (at % NETS_PER_TURN === 0 && !(await rules.proceed())) break;
    if (!bench.mayReconnect(survey.driver[net])) continue;
    const problem = problemOf(prices, net, rules);
    const tree = presentTree(survey, net);
    const better = improve(problem, tree, repeaters, rules);
    if (!better) continue;
    replace(bench, net, tree, better);
    changed++;
  }
  return changed;
}

function improve(
  problem: TreeProblem,
  tree: Branch,
  repeaters: readonly Repeater[],
  rules: BufferingRules,
): Branch | undefined {
  const { prices, root } = problem;
  const { bench, goals, slack } = prices.survey;
  const old = appraise(problem, tree);
  const sinks = [...old.times.keys()];
  const free = sinks.filter(({ pinned }) => !pinned);
  const urgencies = new Map(
    sinks.map((sink) => [sink, prices.delay[2 * sink.pin] + prices.delay[2 * sink.pin + 1]]),
  );
  const urgency = (sink: Sink): number => urgencies.get(sink) ?? 0;
  if (free.length === 0 || repeaters.length === 0) return undefined;
  if (old.penalty === 0 && (rules.limitsOnly || (tree.children.length === 0 && !couldGain(problem, old))))
    return undefined;

  const pitch = Math.min(PITCH * rowHeight(bench.editor.design), goals.maxReach / 3);
  const search = new BufferSearch(problem, repeaters, urgency, pitch);
  let best: Branch | undefined;
  let least = old.cost - LEAST_GAIN * prices.unit;
  for (let attempt = 0; attempt <= RETRIES; attempt++) {
    const short = new Set<Sink>();
    for (const shape of topologies(root, free, urgency)) {
      const trial = search.solve(
        shape,
        sinks.filter(({ pinned }) => pinned),
      );
      const appraisal = trial && appraise(problem, trial);
      if (!appraisal || appraisal.cost >= least) continue;
      const late = overdrawn(problem, old, appraisal, rules.tolerance);
      for (const sink of late) short.add(sink);
      if (late.length > 0 && appraisal.penalty >= old.penalty) continue;
      best = trial;
      least = appraisal.cost;
    }
    if (short.size === 0) break;
    for (const sink of short) {
      const spare = Math.max(
        bench.catalogue.usualSlew,
        Math.min(slack[2 * sink.pin], slack[2 * sink.pin + 1]),
      );
      urgencies.set(sink, 3 * urgency(sink) + prices.unit / spare / Math.sqrt(short.size));
    }
  }
  return best;
}

/** Whether a bare net would pay for a repeater even if that took away all of its load, and at no delay. */
function couldGain({ prices, respond }: TreeProblem, { cost, times }: Appraisal): boolean {
  let least = prices.unit;
  for (const transition of TRANSITIONS) {
    const { delay, slew } = respond(transition, 0);
    for (const { pin } of times.keys())
      least +=
        prices.delay[2 * pin + transition] * delay +
        prices.slew[2 * pin + transition] * Math.min(slew, prices.survey.bench.catalogue.usualSlew);
  }
  return cost > least + prices.unit;
}

function problemOf(prices: Prices, net: number, { slewPerTimeConstant }: BufferingRules): TreeProblem {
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
    wirePrice: (WIRE_PRICE * prices.unit) / rowHeight(bench.editor.design),
    slewPerTimeConstant,
  };
}

function presentTree(survey: Survey, rootNet: number): Branch {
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
      const name = bench.editor.masterOf(cell)?.pins[bench.editor.pin(pin).masterPin]?.name;
      const model = type?.pins.find((own) => own.name === name);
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

/** An output port keeps its net, which bears its name, so the driver may be the one that gets a new net. */
function replace(bench: Workbench, rootNet: number, old: Branch, tree: Branch): void {
  const { editor } = bench;
  const driver = bench.driverOf(rootNet) as number;
  const stale = branchesOf(old).flatMap(({ cell }) => cell ?? []);
  const staleNets = stale.flatMap((cell) =>
    editor
      .pinsOfCell(cell)
      .filter((pin) => bench.timer.drives(pin))
      .map((pin) => bench.netOf(pin)),
  );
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
  for (const cell of stale) editor.removeCell(cell);
  for (const net of staleNets) editor.removeNet(net);
}
