import { relative } from 'node:path';
import type { DesignEntry, Recipe, Trial, VariantEntry } from '@cellwright/experiment';
import { CellwrightError } from '@cellwright/kernel';
import type { Problem } from '@cellwright/kernel';
import { resolveConfig } from '../config/resolved.js';
import type { DesignSpec } from './designs.js';
import { problemOf } from './recipes.js';
import type { Recipes } from './recipes.js';
import type { Variant } from './variants.js';

export interface MatrixSettings {
  readonly recipes: Recipes;
  /** The folder that the stored configs name their plugins from. */
  readonly out: string;
  readonly seeds: number;
}

type Cell = { readonly seed: number } & ({ readonly recipe: Recipe } | { readonly invalid: Problem });

/** Every design under every variant, read and checked. */
export class Matrix {
  readonly designs: DesignEntry[] = [];
  readonly variants = new Map<string, VariantEntry>();
  /** By design, then seed, then variant, so that a change in the machine's load hits all variants alike. */
  readonly trials: Trial[] = [];
  readonly invalid: { design: string; variant: string; problem: Problem }[] = [];

  constructor(private readonly settings: MatrixSettings) {}

  async add(design: DesignSpec, variants: readonly Variant[]): Promise<void> {
    const files = design.files.map((file) => relative(this.settings.out, file));
    this.designs.push({ name: design.name, files });
    const cells: Cell[] = [];
    for (const variant of variants) {
      if (!this.variants.has(variant.name))
        this.variants.set(variant.name, { name: variant.name, plugins: {} });
      const refuse = (error: unknown): Cell => {
        const problem = problemOf(error);
        this.invalid.push({ design: design.name, variant: variant.name, problem });
        return { seed: 1, invalid: problem };
      };
      cells.push(await this.cellOf(design, variant).catch(refuse));
    }
    for (let repeat = 0; repeat < this.settings.seeds; repeat++) {
      for (const [index, cell] of cells.entries()) {
        this.trials.push({
          ...cell,
          design: design.name,
          variant: variants[index].name,
          seed: cell.seed + repeat,
        });
      }
    }
  }

  private async cellOf(design: DesignSpec, variant: Variant): Promise<Cell> {
    const { seed, recipe, project, input } = await this.settings.recipes.of(design, variant);
    const cells = input.design.cells.count;
    Object.assign(this.designs[this.designs.length - 1], { units: input.design.units.name, cells });
    const entry = this.variants.get(variant.name);
    this.variants.set(variant.name, {
      name: variant.name,
      config: entry?.config ?? (await resolveConfig(project, this.settings.out)),
      plugins: { ...entry?.plugins, ...recipe.task.plugins },
    });
    return { seed, recipe };
  }
}

/** One error for all invalid combinations, with each cause told once. */
export function invalidMatrix({ invalid, designs, variants }: Matrix): CellwrightError {
  const causes = new Map<string, Matrix['invalid']>();
  for (const entry of invalid) {
    const key = JSON.stringify(entry.problem);
    if (!causes.get(key)?.push(entry)) causes.set(key, [entry]);
  }
  const groups = [...causes.values()].map((group) => {
    const list = (key: 'variant' | 'design'): string =>
      [...new Set(group.map((entry) => entry[key]))].join(', ');
    return { ...group[0].problem, where: `${list('variant')} on ${list('design')}` };
  });
  const total = designs.length * variants.size;
  const skip = invalid.length < total ? ' Nothing has run; --skip-invalid runs the valid combinations.' : '';
  if (groups.length === 1) {
    const [{ where, ...problem }] = groups;
    return new CellwrightError({
      ...problem,
      message: `${problem.message} (${where})`,
      remedy: problem.remedy + skip,
    });
  }
  const lines = groups.map(({ where, code, file, line, message, remedy }) => {
    const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
    return `${where}: [${code}] ${place}${message} ${remedy}`;
  });
  return new CellwrightError({
    code: 'invalid-combinations',
    message: [`${invalid.length} of ${total} combinations cannot run:`, ...lines].join('\n  '),
    remedy: `Correct them.${skip}`,
  });
}
