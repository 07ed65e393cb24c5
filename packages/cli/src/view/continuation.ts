import { isDeepStrictEqual } from 'node:util';
import { isCellwrightError } from '@cellwright/kernel';
import type { OptionValues, Plan, Snapshot } from '@cellwright/kernel';
import { reroutingPreset } from '@cellwright/viewer/server';
import type { Offer } from '@cellwright/viewer/server';
import { listPresets } from '../config/presets.js';
import { openProject } from '../project.js';
import type { RunJob } from '../supervisor/messages.js';
import type { Edited } from './edited.js';
import type { Origin } from './source.js';
import { startFor } from './start.js';

/** The runs that could go on from an edited layout. */
export class Continuation {
  /** `first` is the first stage of the run that was edited. */
  constructor(
    private readonly edited: Edited,
    private readonly first: Snapshot,
    private readonly origin: Origin,
  ) {}

  async offers(): Promise<Offer[]> {
    const offers: Offer[] = [];
    for (const { name, summary } of listPresets()) {
      try {
        const { losses } = startFor(await this.plan(name), this.edited, this.first);
        offers.push({ name, summary, losses });
      } catch (error) {
        if (!isCellwrightError(error)) throw error;
        // The kernel's remedies are for the author of a flow.
        const remedy = ['illegal-lock', 'unfit-preset'].includes(error.code) ? ` ${error.remedy}` : '';
        offers.push({ name, summary, losses: [], refusal: error.message + remedy });
      }
    }
    return offers;
  }

  /** Throws if the preset cannot run on this layout. */
  async job(preset: string): Promise<RunJob> {
    const { files, format, sources, config, cwd } = this.origin;
    const plan = await this.plan(preset);
    const start = { ...startFor(plan, this.edited, this.first).input, sources };
    const earlier = preset === reroutingPreset(this.edited.layout) ? this.earlierOptions(plan) : {};
    const options = { ...earlier, ...config.options };
    return { files, format, cwd, config: { ...config, options, extends: preset }, start };
  }

  private async plan(preset: string): Promise<Plan> {
    const { origin } = this;
    return (await openProject({ ...origin, config: { ...origin.config, extends: preset } })).plan;
  }

  /** Rerouting keeps the run's choices, such as the number of layers, for each plugin that had just one set of them. */
  private earlierOptions({ steps }: Plan): Record<string, OptionValues> {
    const entries = steps.flatMap(({ plugin: { id } }) => {
      const given =
        this.origin.stages?.filter(({ use }) => use === id).map(({ options }) => options ?? {}) ?? [];
      return given.length > 0 && given.every((one) => isDeepStrictEqual(one, given[0]))
        ? [[id, given[0]]]
        : [];
    });
    return Object.fromEntries(entries);
  }
}
