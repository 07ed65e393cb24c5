import { copyPlacement, designFeatures, hpwl, movableCells, rowHeight } from '@cellwright/design';
import type { Design, Placement } from '@cellwright/design';
import { tallCells } from '../detail/tall-cells.js';
import { fenceByFence } from './fences.js';

/** The parts of a stage's context and of its result that an adapter uses. */
export interface AdaptedContext {
  readonly design: Design;
  readonly state: { readonly placement: Placement; readonly artifacts: Readonly<Record<string, unknown>> };
  readonly emit: (event: { type: 'warning'; message: string }) => void;
}

export interface AdaptedResult {
  readonly design?: Design;
  readonly placement?: Placement;
  readonly artifacts?: Readonly<Record<string, unknown>>;
  readonly failure?: unknown;
}

export type RunStage<Context, Result> = (context: Context) => Result | Promise<Result>;

interface Declared {
  readonly kind: string;
  readonly requires?: readonly string[];
  readonly unsupported?: readonly string[];
}

const SPREADS = ['global-placer', 'refiner'];
const KEEPS_TO_ROWS = ['legalizer', 'detailed-placer'];

/** Which of the features that a plugin cannot handle are hidden from it by `adaptPlacers`. */
export function adaptedFeatures({ kind, requires, unsupported = [] }: Declared): string[] {
  const onRows = requires?.includes('rows') ?? kind !== 'floorplanner';
  return unsupported.filter((feature) =>
    feature === 'fences'
      ? onRows && [...SPREADS, ...KEEPS_TO_ROWS, 'floorplanner'].includes(kind)
      : feature === 'multi-row-cells' && SPREADS.includes(kind),
  );
}

/**
 * The plan in which placers that know no fences, or no tall cells, are shown a design without them,
 * and in which any legalizer warns if it costs much wire.
 */
export function adaptPlacers<Plan extends { readonly steps: readonly { readonly plugin: Declared }[] }>(
  plan: Plan,
): Plan {
  const steps = plan.steps.map((step) => {
    const features = adaptedFeatures(step.plugin);
    const legalizes = step.plugin.kind === 'legalizer';
    const wrap =
      (stage: RunStage<AdaptedContext, AdaptedResult>) =>
      async (context: AdaptedContext): Promise<AdaptedResult> => {
        const present = designFeatures(context.design, context.state.placement);
        const hides = (feature: 'fences' | 'multi-row-cells'): boolean =>
          features.includes(feature) && present.has(feature);
        const inner: typeof stage = hides('multi-row-cells') ? (seen) => laidFlat(seen, stage) : stage;
        const result = await (hides('fences') ? fenceByFence(context, inner) : inner(context));
        return legalizes ? warnOfLoss(context, result) : result;
      };
    return features.length > 0 || legalizes ? { ...step, adapter: { features, wrap } } : step;
  });
  return { ...plan, steps };
}

/** A legalizer that lengthens the wires by more than this share has lost what global placement won. */
const NOTABLE_LOSS = 0.15;
/** Among fewer cells, rounding to rows and sites alone often costs as much. */
const FEWEST_JUDGED = 100;

function warnOfLoss<Result extends AdaptedResult>(
  { design, state, emit }: AdaptedContext,
  result: Result,
): Result {
  if (!result?.placement || result.failure || movableCells(design).length < FEWEST_JUDGED) return result;
  const loss = hpwl(result.design ?? design, result.placement) / hpwl(design, state.placement) - 1;
  if (loss > NOTABLE_LOSS && loss < Infinity) {
    const message = `Legalization lengthened the wires by ${Math.round(100 * loss)}%. The cells overlapped too much, or the free rows are too broken up: try a lower target density.`;
    emit({ type: 'warning', message });
  }
  return result;
}

/** Shows the stage each tall cell as a one-row cell with the same area and the same centre. */
async function laidFlat<Context extends AdaptedContext, Result extends AdaptedResult>(
  context: Context,
  run: RunStage<Context, Result>,
): Promise<Result> {
  const { design, state } = context;
  const tall = tallCells(design);
  const oneRow = rowHeight(design);
  const width = design.cells.width.slice();
  const height = design.cells.height.slice();
  for (const cell of tall) {
    width[cell] *= height[cell] / oneRow;
    height[cell] = oneRow;
  }
  const recentred = (placement: Placement, way: number): Placement => {
    const copy = copyPlacement(placement);
    for (const cell of tall) {
      copy.x[cell] += (way * (design.cells.width[cell] - width[cell])) / 2;
      copy.y[cell] += (way * (design.cells.height[cell] - height[cell])) / 2;
    }
    return copy;
  };
  const result = await run({
    ...context,
    design: { ...design, cells: { ...design.cells, width, height } },
    state: { ...state, placement: recentred(state.placement, 1) },
  });
  const sizes = { width: design.cells.width, height: design.cells.height };
  return {
    ...result,
    design: result.design && { ...result.design, cells: { ...result.design.cells, ...sizes } },
    placement: result.placement && recentred(result.placement, -1),
  };
}
