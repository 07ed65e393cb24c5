import { coordinateOf, isRange, valueAt } from '@cellwright/experiment';
import type { Dimension, Point } from '@cellwright/experiment';
import { CellwrightError, didYouMean } from '@cellwright/kernel';
import type { Origin } from '../compare/experiment.js';
import type { Planned } from '../compare/recipes.js';
import { isStageAxis, namesIn } from '../compare/variants.js';
import type { Choice } from '../compare/variants.js';
import { blamePlace } from '../config/place.js';
import type { Space } from './space-file.js';

/** The axes of a space, checked against the config that they vary. */
export class Axes {
  private constructor(
    private readonly names: readonly string[],
    readonly dimensions: readonly Dimension[],
    /** Where the base config lies, as far as it lies in the space. */
    readonly start: readonly (number | undefined)[],
  ) {}

  /** Plans each choice and the ends of each range, so that a slip is found before anything runs. */
  static async of(
    { space }: Space,
    { file }: Origin,
    plan: (choices: readonly Choice[]) => Promise<Planned>,
  ): Promise<Axes> {
    const base = await plan([]);
    const used = new Set(namesIn(base.merged));
    const note = ({ merged, plan: { services } }: Planned): void => {
      for (const name of [...namesIn(merged), ...services.map(({ plugin }) => plugin.id)]) used.add(name);
    };
    const dimensions: Dimension[] = [];
    for (const [axis, given] of Object.entries(space)) {
      const dimension: Dimension = given;
      await blamePlace({ file, path: ['space', axis] }, async () => {
        if (isRange(dimension) && isStageAxis(axis)) throw notAnOption(axis);
        const values = isRange(dimension) ? [dimension.min, dimension.max] : dimension;
        for (const value of values) note(await plan([[axis, value]]));
      });
      // An option that takes both ends, and no fraction between them, takes whole numbers.
      const takesFractions = (min: number): Promise<boolean> =>
        plan([[axis, min + 0.5]]).then(
          () => true,
          () => false,
        );
      const whole =
        isRange(dimension) &&
        !dimension.step &&
        dimension.max - dimension.min >= 1 &&
        !(await takesFractions(dimension.min));
      dimensions.push(whole ? { ...dimension, step: 1 } : dimension);
    }
    const names = Object.keys(space);
    for (const axis of names)
      await blamePlace({ file, path: ['space', axis] }, () => refuseUnused(axis, [...used]));
    return new Axes(
      names,
      dimensions,
      names.map((axis, at) => coordinateOf(dimensions[at], valueIn(base, axis))),
    );
  }

  choicesAt(point: Point): Choice[] {
    return this.names.map((axis, at) => [axis, valueAt(this.dimensions[at], point[at])]);
  }
}

function valueIn({ plan }: Planned, axis: string): unknown {
  const [, owner = axis, name] = /^([^.]+)\.(.+)$/.exec(axis) ?? [];
  if (owner === 'services') return plan.services.find(({ plugin }) => plugin.kind === name)?.plugin.id;
  const use =
    plan.steps.find((step) => step.name === owner) ??
    [...plan.steps, ...plan.services, ...plan.readers].find(({ plugin }) => plugin.id === owner);
  return name === undefined ? use?.plugin.id : use?.options[name];
}

function notAnOption(axis: string): CellwrightError {
  const message = `"${axis}" names a stage, which has no range.`;
  return new CellwrightError({
    code: 'bad-space',
    message,
    remedy: 'Write STAGE.OPTION, or list the stages that may take its place.',
  });
}

function refuseUnused(axis: string, used: readonly string[]): void {
  const [, owner] = /^([^.]+)\./.exec(axis) ?? [];
  if (owner === undefined || ['services', 'readers', ...used].includes(owner)) return;
  throw new CellwrightError({
    code: 'unused-option',
    message: `The space varies an option of "${owner}", which none of its flows uses.`,
    remedy: `${didYouMean(owner, used)}They use ${used.join(', ')}.`,
  });
}
