import type { Outcome, Problem, StageRecord } from '@cellwright/kernel';
import { describeNetlistChanges, Fixity, movableCells, SIGN_OFF, utilisation } from '@cellwright/model';
import type { Design, Placement, RoutingMeasures, SignOffCheck, Violation } from '@cellwright/model';

export const METRICS_VERSION = 1;

export interface DesignSummary {
  readonly name: string;
  readonly cells: number;
  readonly movable: number;
  readonly fixed: number;
  readonly nets: number;
  readonly pins: number;
  readonly rows: number;
  /** Movable cell area over free row area; null where no row has room. */
  readonly utilisation: number | null;
}

/** What `metrics.json` holds. */
export interface Metrics {
  readonly version: typeof METRICS_VERSION;
  readonly legal: boolean;
  /** Whether the flow only looked at its input, which `legal` and `hpwl` then describe. */
  readonly analysis: boolean;
  readonly hpwl: number;
  readonly units: string;
  readonly seconds: number;
  readonly timedOut: boolean;
  readonly violations: readonly Violation[];
  readonly failure: Problem | null;
  readonly warnings: readonly string[];
  /** What was left out or not checked, and could make the result look better than it is. */
  readonly caveats?: readonly string[];
  /** How the flow changed the netlist, if it did. */
  readonly edits?: string;
  /** Of a flow that ends in `sign-off`. */
  readonly signOff?: readonly SignOffCheck[];
  readonly design: DesignSummary;
  /** The names of the other files of this run. */
  readonly files: readonly string[];
  readonly stages: readonly Omit<StageRecord, 'curve'>[];
  /** Of a layout with wires, what the check of their geometry found. Stages may add further values. */
  readonly routing?: RoutingMeasures;
  /** The last value of each metric of the stages. A dotted name is nested. */
  readonly [metric: string]: unknown;
}

/** The locks and the padding that stages work with are in no output, and so are left out. */
export function summariseDesign(final: Design, placement: Placement): DesignSummary {
  const fixed = final.cells.fixed.map((fixity) => (fixity === Fixity.Locked ? Fixity.Movable : fixity));
  const padding = final.cells.padding.map((sites, cell) => {
    const master = final.library.masters[final.cells.master[cell]];
    return master ? Math.min(sites, master.padding ?? 0) : sites;
  });
  const design = { ...final, cells: { ...final.cells, fixed, padding } };
  const movable = movableCells(design).length;
  const share = design.rows.length > 0 ? utilisation(design, placement) : NaN;
  return {
    name: design.name,
    cells: design.cells.count,
    movable,
    fixed: design.cells.count - movable,
    nets: design.nets.count,
    pins: design.pins.count,
    rows: design.rows.length,
    utilisation: Number.isFinite(share) ? share : null,
  };
}

export function metricsOf(
  outcome: Outcome,
  run: Pick<Metrics, 'seconds' | 'files' | 'warnings' | 'caveats'>,
): Metrics {
  const { design, state, history } = outcome;
  const kept = history.filter(({ discarded }) => !discarded);
  const caveats = [...new Set([...kept, outcome, run].flatMap((source) => source.caveats ?? []))];
  const signOff = SIGN_OFF.of(state);
  const own: Metrics = {
    version: METRICS_VERSION,
    legal: outcome.legal,
    analysis: outcome.analysis,
    hpwl: outcome.hpwl,
    units: design.units.name,
    seconds: run.seconds,
    timedOut: outcome.timedOut,
    violations: outcome.violations,
    failure: outcome.failure ?? null,
    warnings: run.warnings,
    ...(caveats.length > 0 && { caveats }),
    ...(outcome.edit?.changes.length && { edits: describeNetlistChanges(outcome.edit.changes) }),
    ...(signOff && { signOff }),
    design: summariseDesign(design, state.placement),
    files: run.files,
    stages: history.map(
      (record) =>
        Object.fromEntries(Object.entries(record).filter(([key]) => key !== 'curve')) as StageRecord,
    ),
  };
  const claimed = kept.flatMap(({ metrics }) =>
    Object.entries(metrics).map(([name, { value }]) => [name, value] as const),
  );
  const tracks = outcome.routing && { tracks: outcome.routing.tracks };
  // What was measured from the layout comes first, and no plugin's claim replaces it.
  return { ...own, ...nested([...claimed, ...Object.entries(outcome.measures ?? {})]), ...own, ...tracks };
}

interface Tree {
  [name: string]: number | Tree;
}

/** Dotted names become objects. A later value replaces an earlier one. */
export function nested(values: readonly (readonly [string, number])[]): Tree {
  const root: Tree = {};
  for (const [name, value] of values) {
    const keys = name.split('.');
    if (keys.includes('__proto__')) continue;
    let node = root;
    for (const key of keys.slice(0, -1)) {
      const child = node[key];
      node = node[key] = typeof child === 'object' ? child : {};
    }
    node[keys[keys.length - 1]] = value;
  }
  return root;
}
