// Judges a routed layout from its geometry alone. Nothing here is shared with a router.
import type { Findings } from '../artifact.js';
import type { PlacedDesign } from '../builder.js';
import type { Design } from '../design.js';
import { ViolationLog } from '../violations.js';
import type { Violation } from '../violations.js';
import { wiringLength } from '../wiring-shapes.js';
import type { Wiring } from '../wiring.js';
import { AntennaCheck } from './antennas.js';
import { Connectivity } from './connectivity.js';
import { describeMetalFault, FaultLog } from './faults.js';
import type { MetalFault, MetalFaultKind } from './faults.js';
import { flattenMetal } from './metal.js';
import type { Metal } from './metal.js';
import { checkEnclosure, checkGridAndDie, checkNecks, checkPieces } from './shape-rules.js';
import { checkLineEnds, checkSpacing, checkWideSpacing } from './spacing.js';

export interface MetalReport {
  /** Broken rules, shorts, opens and antennas. */
  readonly faults: readonly MetalFault[];
  /** The supply pins that are cut off. They are kept apart, as a design may be routed before it has a power grid. */
  readonly supplyOpens: readonly MetalFault[];
  /** False if the library states no antenna rules, or no gate areas. */
  readonly checksAntennas: boolean;
  /** What could not be judged, as sentences. */
  readonly caveats: readonly string[];
}

/** Several stages and the verdict ask about the same layout, and none of its parts is ever changed in place. */
const lastReports = new WeakMap<Design, PlacedDesign & { routes?: Wiring; report: MetalReport }>();

/** Checks `routes` together with the design's fixed wires and power grid, against its cells, ports and blockages. */
export function checkMetal({ design, placement }: PlacedDesign, routes?: Wiring): MetalReport {
  const last = lastReports.get(design);
  if (last?.placement === placement && last.routes === routes) return last.report;

  const metal = flattenMetal({ design, placement }, routes);
  const log = new FaultLog(design, metal.owners);
  const connectivity = new Connectivity(metal, log);
  const antennas = new AntennaCheck(metal, connectivity, log);
  metal.layers.forEach((layer, index) => {
    const pieces = connectivity.addLayer(index);
    if (!layer.hasWires) return;
    antennas.checkLayer(layer);
    checkGridAndDie(design, layer, log);
    checkSpacing(design, layer, log);
    checkPieces(metal, layer, pieces, log);
    if (layer.layer.kind === 'cut') {
      const below = metal.layers[index - 1];
      const above = metal.layers[index + 1];
      if (below?.layer.kind === 'routing') checkEnclosure(layer, below, 'below', log);
      if (above?.layer.kind === 'routing') checkEnclosure(layer, above, 'above', log);
    } else {
      checkNecks(layer, log);
      checkWideSpacing(layer, pieces, log);
      checkLineEnds(layer, pieces, log);
    }
  });
  connectivity.logOpens(placement);

  const found = log.list();
  const report = {
    faults: found.filter(({ kind }) => kind !== 'supply-open'),
    supplyOpens: found.filter(({ kind }) => kind === 'supply-open'),
    checksAntennas: antennas.applies,
    caveats: caveatsOf(design, metal, antennas.applies),
  };
  lastReports.set(design, { design, placement, routes, report });
  return report;
}

function caveatsOf({ library, nets }: Design, metal: Metal, checksAntennas: boolean): string[] {
  const used = metal.layers.filter(({ hasWires }) => hasWires).map(({ layer }) => layer);
  const layersByRule = new Map<string, string[]>();
  const named = (library.nonDefaultRules ?? []).filter((_, rule) => nets.rule?.includes(rule));
  for (const { name, unkeptRules = [] } of [...used, ...named])
    for (const rule of unkeptRules) layersByRule.set(rule, [...(layersByRule.get(rule) ?? []), name]);
  const unkept = [...layersByRule].map(([rule, layers]) => `${rule} (${layers.join(', ')})`);
  const caveats =
    unkept.length > 0
      ? [`These rules of the process were neither kept nor checked: ${unkept.join('; ')}.`]
      : [];
  if (!checksAntennas && used.some(({ antennas }) => antennas?.length))
    caveats.push('Antennas were not checked: the layers have antenna rules, but no cell states a gate area.');
  return caveats;
}

/** Faults by kind, as a verdict lists them. */
export function metalViolations(design: Design, faults: readonly MetalFault[]): Violation[] {
  const log = new ViolationLog();
  for (const fault of faults) log.add(fault.kind, describeMetalFault(design, fault));
  return log.list();
}

/** The check of the `routes` artifact. `routing.violations` counts every fault but the antennas. */
export function judgeRoutes(routes: Wiring, layout: PlacedDesign): Findings {
  const { design } = layout;
  const { faults, caveats } = checkMetal(layout, routes);
  const count = (kind: MetalFaultKind): number => faults.filter((fault) => fault.kind === kind).length;
  const wirings = design.fixedWiring ? [routes, design.fixedWiring] : [routes];
  return {
    violations: metalViolations(design, faults),
    measures: {
      'routing.violations': faults.length - count('antenna'),
      'routing.opens': count('open'),
      'routing.shorts': count('short'),
      'routing.antennas': count('antenna'),
      'routing.wirelength':
        wirings.reduce((sum, wiring) => sum + wiringLength(wiring), 0) / design.units.scale,
      'routing.vias': wirings.reduce((sum, { vias }) => sum + vias.count, 0),
    },
    caveats,
  };
}
