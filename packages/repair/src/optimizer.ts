import { z } from '@cellwright/kernel';
import type { StageContext } from '@cellwright/kernel';
import { CONSTRAINTS, TIMING_LIBRARY } from '@cellwright/model';
import type { TimingConstraints, TimingLibrary } from '@cellwright/model';
import { rebuffer } from './buffering/rebuffer.js';
import type { BufferingRules } from './buffering/rebuffer.js';
import { criticalities, legalizeEdits } from './legalize.js';
import { Multipliers } from './pricing/multipliers.js';
import { Prices } from './pricing/prices.js';
import { Survey } from './pricing/survey.js';
import type { Goals } from './pricing/survey.js';
import { sizeGates } from './sizing.js';
import type { SizingRules } from './sizing.js';
import { repairOptions } from './stage.js';
import type { Workbench } from './workbench.js';

/** The options of the stages that size and buffer. */
export const optimizerOptions = repairOptions.extend({
  limitMargin: z.number().min(0).max(0.9).default(0.35).meta({
    unit: 'share of each limit',
    description:
      'How far to stay under the limits on slew, capacitance and length, since routed wires differ from estimates.',
  }),
  maxFanout: z
    .int()
    .min(2)
    .optional()
    .meta({ unit: 'pins', description: "For any net, beside the library's and the SDC's." }),
  maxWireLength: z
    .number()
    .positive()
    .optional()
    .meta({ unit: 'µm', description: 'From a driver to its farthest sink.' }),
});

/** The clock period of a design that has no clock, in the library's usual slews. */
const GATES_IN_A_CYCLE = 30;

/** Sizing and buffering at the prices that Lagrangian relaxation finds. Each step starts from a fresh timing. */
export class Optimizer {
  /** Of the fastest clock. */
  readonly period: number;
  readonly goals: Goals;
  readonly multipliers: Multipliers;
  private readonly constraints: TimingConstraints | undefined;
  private readonly settled = new Map<number, number>();
  private last?: { readonly mark: number; readonly survey: Survey };

  /** `effort` is how many per cent of area one per cent of the period is worth. */
  constructor(
    readonly bench: Workbench,
    private readonly context: StageContext<z.output<typeof optimizerOptions>>,
    { effort, margin }: { readonly effort: number; readonly margin: number },
  ) {
    const { limitMargin, maxFanout = Infinity, maxWireLength = Infinity } = context.options;
    this.constraints = CONSTRAINTS.of(context.state);
    const periods = this.constraints?.clocks.map(({ period }) => period) ?? [];
    this.period =
      periods.length > 0 ? Math.min(...periods) : GATES_IN_A_CYCLE * bench.catalogue.usualSlew || 1;
    this.goals = {
      margin: margin * this.period,
      limitShare: 1 - limitMargin,
      maxFanout,
      maxReach: (1 - limitMargin) * maxWireLength * bench.scale,
    };
    this.multipliers = new Multipliers(this.period, (effort * bench.area()) / this.period);
  }

  /** Raises the multipliers where slack is short, and lowers the others. */
  reprice(): void {
    this.multipliers.update(this.survey());
  }

  /** Returns how many gates changed. */
  size(rules: SizingRules): number {
    return sizeGates(this.prices(), rules);
  }

  /** Returns how many trees changed. */
  buffer(rules: Pick<BufferingRules, 'tolerance' | 'limitsOnly'>): Promise<number> {
    const { slewPerTimeConstant } = this.context.state.artifacts[TIMING_LIBRARY] as TimingLibrary;
    return rebuffer(this.prices(), {
      ...rules,
      slewPerTimeConstant,
      settled: this.settled,
      proceed: this.context.proceed,
    });
  }

  /** Makes some edits and then legalizes. Returns whether there was room for all cells. */
  async legally(edit: () => unknown): Promise<boolean> {
    const weights = criticalities(this.bench);
    await edit();
    return !(await legalizeEdits(this.bench, this.context.proceed, weights));
  }

  /** A step writes in its survey, so the next one needs another. */
  private prices(): Prices {
    const prices = new Prices(this.survey(), this.multipliers);
    this.last = undefined;
    return prices;
  }

  private survey(): Survey {
    const mark = this.bench.editor.mark();
    if (this.last?.mark !== mark)
      this.last = { mark, survey: new Survey(this.bench, this.goals, this.constraints) };
    return this.last.survey;
  }
}
