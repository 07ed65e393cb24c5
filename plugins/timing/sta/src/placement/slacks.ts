import type { TimingPath } from '@cellwright/kernel';
import { RISE } from '@cellwright/model';
import type { Analysis } from './analysis.js';
import type { Check } from './network.js';

/** Carries the required times backwards, and gives the worst slack of each pin. */
export function pinSlacks(analysis: Analysis): Float64Array {
  const { network, values, arrivals, delays } = analysis;
  const { linkStart, linkFrom, linkStep, nodeVertex, pin } = network;
  const required = new Float64Array(nodeVertex.length).fill(Infinity);
  for (const { vertex, checks } of network.endpoints)
    for (const check of checks)
      required[check.node] = Math.min(required[check.node], analysis.required(vertex, check));
  const slacks = new Float64Array(analysis.design.pins.count).fill(Infinity);
  for (let node = required.length - 1; node >= 0; node--) {
    const own = pin[nodeVertex[node]];
    slacks[own] = Math.min(slacks[own], required[node] - values[arrivals + node]);
    for (let link = linkStart[node]; link < linkStart[node + 1]; link++) {
      const from = linkFrom[link];
      if (from >= 0)
        required[from] = Math.min(required[from], required[node] - values[delays + linkStep[link]]);
    }
  }
  return slacks;
}

export function worstCheck(analysis: Analysis, endpoint: number): Check {
  const { vertex, checks } = analysis.network.endpoints[endpoint];
  return checks.reduce((worst, check) =>
    analysis.slackOf(vertex, check) < analysis.slackOf(vertex, worst) ? check : worst,
  );
}

/** Follows the latest links back from the endpoint. */
export function worstPathTo(analysis: Analysis, endpoint: number): TimingPath {
  const { network, values, arrivals } = analysis;
  const nodes: number[] = [];
  for (let node = worstCheck(analysis, endpoint).node; node >= 0;) {
    nodes.push(node);
    let latest = network.linkStart[node];
    for (let link = latest + 1; link < network.linkStart[node + 1]; link++)
      if (analysis.arrivalBy(link) > analysis.arrivalBy(latest)) latest = link;
    node = network.linkFrom[latest];
  }
  nodes.reverse();
  return {
    slack: analysis.scoreboard.slack(endpoint),
    pins: nodes.map((node) => network.pin[network.nodeVertex[node]]),
    arrivals: nodes.map((node) => values[arrivals + node]),
    rising: nodes.map((node) => network.nodeTransition[node] === RISE),
  };
}
