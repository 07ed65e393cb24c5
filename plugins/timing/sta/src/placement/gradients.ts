import { lookUp } from '@cellwright/model';
import type { LookupTable } from '@cellwright/model';
import type { Analysis } from './analysis.js';

/** In nanoseconds or picofarads: small beside the spacing of any table's points. */
const NUDGE = 1e-6;

function slopeInX(table: LookupTable, x: number, y: number): number {
  return (lookUp(table, x + NUDGE, y) - lookUp(table, x, y)) / NUDGE;
}

function slopeInY(table: LookupTable, x: number, y: number): number {
  return (lookUp(table, x, y + NUDGE) - lookUp(table, x, y)) / NUDGE;
}

/** More wire loads the driver, and puts more resistance before the load: before half of it, on average. */
export function netSensitivities(analysis: Analysis): Float64Array {
  const { design, network, values, loads } = analysis;
  const { resistance, capacitance } = analysis.wires.constants;
  const sensitivities = new Float64Array(design.nets.count);
  network.pin.forEach((pin, vertex) => {
    const net = design.pins.net[pin];
    for (let step = network.stepStart[vertex]; step < network.stepStart[vertex + 1]; step++) {
      const model = network.stepModel[step];
      if (!model) continue;
      const load = values[loads + 2 * net + network.stepTransition[step]];
      const drive = slopeInY(model.delay, analysis.inputSlew(step), load);
      sensitivities[net] = Math.max(sensitivities[net], drive * capacitance + (resistance * load) / 2);
    }
  });
  return sensitivities;
}

/**
 * Differentiates the weighted sum of the endpoints' slacks backwards, by the chain rule. Wire delays a signal
 * in three ways: it loads the driver, it resists, and it slows the slew that the next gates see.
 */
export function netGradients(analysis: Analysis, weights: ArrayLike<number>, softness: number): Float64Array {
  const { design, network, values, loads, slews } = analysis;
  const { stepStart, stepModel, stepTransition, stepInput } = network;
  const { resistance, capacitance } = analysis.wires.constants;
  const { nodeFlows, slewCosts } = endpointCosts(analysis, weights, softness);
  const flows = stepFlows(analysis, nodeFlows, softness);
  const gradients = new Float64Array(design.nets.count);
  for (let vertex = network.pin.length - 1; vertex >= 0; vertex--) {
    const net = design.pins.net[network.pin[vertex]];
    for (let step = stepStart[vertex]; step < stepStart[vertex + 1]; step++) {
      const own = 2 * vertex + stepTransition[step];
      if (flows[step] === 0 && slewCosts[own] === 0) continue;
      const model = stepModel[step];
      const slew = analysis.inputSlew(step);
      const load = values[loads + 2 * net + stepTransition[step]];
      // The step that gives the worst slew takes all of the slew's cost.
      const slewCost =
        !model || lookUp(model.slew, slew, load) > values[slews + own] - NUDGE ? slewCosts[own] : 0;
      slewCosts[own] -= slewCost;
      gradients[net] += model
        ? capacitance *
          (flows[step] * slopeInY(model.delay, slew, load) + slewCost * slopeInY(model.slew, slew, load))
        : (flows[step] * resistance * load) / 2;
      if (stepInput[step] < 0) continue;
      slewCosts[stepInput[step]] += model
        ? flows[step] * slopeInX(model.delay, slew, load) + slewCost * slopeInX(model.slew, slew, load)
        : slewCost;
    }
  }
  return gradients;
}

/** Shares each endpoint's weight among its checks. A setup time makes the endpoint's slew cost something too. */
function endpointCosts(
  analysis: Analysis,
  weights: ArrayLike<number>,
  softness: number,
): { nodeFlows: Float64Array; slewCosts: Float64Array } {
  const { network, values, slews, scoreboard } = analysis;
  const nodeFlows = new Float64Array(network.nodeVertex.length);
  const slewCosts = new Float64Array(2 * network.pin.length);
  network.endpoints.forEach(({ vertex, checks }, endpoint) => {
    const shares = checks.map((check) =>
      Math.exp((scoreboard.slack(endpoint) - analysis.slackOf(vertex, check)) / softness),
    );
    const total = shares.reduce((sum, share) => sum + share, 0);
    checks.forEach(({ node, transition, margin, clockSlew }, at) => {
      const [flow, own] = [(weights[endpoint] * shares[at]) / total, 2 * vertex + transition];
      nodeFlows[node] += flow;
      if (margin) slewCosts[own] += flow * slopeInY(margin, clockSlew, values[slews + own]);
    });
  });
  return { nodeFlows, slewCosts };
}

/** The weights flow back along the paths. Where those part, a way that is `softness` earlier takes 1/e as much. */
function stepFlows(analysis: Analysis, nodeFlows: Float64Array, softness: number): Float64Array {
  const { network, values, arrivals } = analysis;
  const { linkStart, linkFrom, linkStep } = network;
  const flows = new Float64Array(network.stepModel.length);
  const shareOf = (link: number, node: number): number =>
    Math.exp((analysis.arrivalBy(link) - values[arrivals + node]) / softness);
  for (let node = nodeFlows.length - 1; node >= 0; node--) {
    if (nodeFlows[node] === 0) continue;
    let total = 0;
    for (let link = linkStart[node]; link < linkStart[node + 1]; link++) total += shareOf(link, node);
    for (let link = linkStart[node]; link < linkStart[node + 1]; link++) {
      const flow = (nodeFlows[node] * shareOf(link, node)) / total;
      flows[linkStep[link]] += flow;
      if (linkFrom[link] >= 0) nodeFlows[linkFrom[link]] += flow;
    }
  }
  return flows;
}
