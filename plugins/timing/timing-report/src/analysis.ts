import { canSignOff, CONSTRAINTS, NetlistEditor, PROPAGATED_CLOCKS } from '@cellwright/model';
import type {
  CheckKind,
  Layout,
  LimitViolation,
  RcTree,
  SignOffEngine,
  SignOffOptions,
  TimingEndpoint,
  TimingEngine,
  TimingPath,
  TimingSummary,
} from '@cellwright/model';

export interface Slacks {
  readonly summary: TimingSummary;
  /** `corner` is an index into the analysis's `corners`. */
  readonly endpoints: readonly (TimingEndpoint & { readonly corner?: number })[];
  readonly paths: readonly (TimingPath & { readonly corner?: number })[];
  /** The worst of the paths through a pin. */
  slackAt(pin: number): number;
}

/** What an engine found. One that only follows moves has nothing to say of hold, limits and skew. */
export interface Analysis {
  readonly setup: Slacks;
  readonly hold?: Slacks;
  readonly limits?: readonly LimitViolation[];
  /** Only where a clock is propagated. */
  readonly skew?: number;
  readonly corners: readonly string[];
  readonly warnings: readonly string[];
  readonly caveats: readonly string[];
  wire(net: number): RcTree;
}

export interface Request extends SignOffOptions {
  readonly paths: number;
}

export function analyse(engine: TimingEngine, layout: Layout, request: Request): Analysis {
  return canSignOff(engine) ? signOff(engine, layout, request) : setupOnly(engine, layout, request);
}

function signOff(engine: SignOffEngine, layout: Layout, request: Request): Analysis {
  const { design, placement, artifacts } = layout;
  const timer = engine.openSignOff(new NetlistEditor(design, placement), artifacts, request);
  const slacksOf = (check: CheckKind): Slacks => ({
    summary: timer.summary(check),
    endpoints: timer.endpoints(check),
    paths: timer.worstPaths(check, request.paths),
    slackAt: (pin) => timer.slack(check, pin),
  });
  const stated =
    PROPAGATED_CLOCKS.of(layout) ?? CONSTRAINTS.of(layout)?.clocks.some(({ propagated }) => propagated);
  const propagated = request.clocks ? request.clocks === 'propagated' : stated;
  return {
    setup: slacksOf('setup'),
    hold: slacksOf('hold'),
    limits: timer.limitViolations(),
    skew: propagated ? timer.skew() : undefined,
    corners: timer.corners,
    warnings: timer.warnings,
    caveats: timer.caveats,
    wire: (net) => timer.wire(net),
  };
}

function setupOnly(
  engine: TimingEngine,
  { design, placement, artifacts }: Layout,
  request: Request,
): Analysis {
  const timer = engine.open(design, artifacts);
  timer.update(request.wires === 'none' ? undefined : placement);
  const pinSlacks = timer.pinSlacks();
  return {
    setup: {
      summary: timer.summary(),
      endpoints: timer.endpoints(),
      paths: timer.worstPaths(request.paths),
      slackAt: (pin) => pinSlacks[pin],
    },
    corners: [],
    warnings: timer.warnings,
    caveats: ['This timing engine checks setup alone, on estimated wires. Hold and limits were not checked.'],
    wire(net) {
      // Half of each edge's capacitance goes to either end.
      const { parent, resistance, capacitance } = timer.wire(placement, net);
      const grounded = capacitance.map((own) => own / 2);
      parent.forEach((above, node) => above >= 0 && (grounded[above] += capacitance[node] / 2));
      return { parent, resistance, capacitance: grounded, couplings: [] };
    },
  };
}
