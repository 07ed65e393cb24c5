import { Random } from '@cellwright/kernel';
import { loadConfig, run } from 'cellwright';
import { expect, test } from 'vitest';
import { cellwright } from '../support/cli.js';
import { smallInputs } from '../support/inputs.js';

/** Set SWAP_SEED for other swaps than the usual ones. */
const SEED = Number(process.env.SWAP_SEED ?? 1);

const listed = async (what: string) => JSON.parse((await cellwright([what, '--json'])).stdout);
const [presets, plugins] = await Promise.all([listed('presets'), listed('plugins')]);
const pluginOf = (use: string) => plugins.find(({ id }) => id === use);
const kindOf = (use: string) => pluginOf(use).kind;

/** False if the flow is refused before any placer has worked. After that it must reach its end. */
async function runs(files: string[], config, label: string): Promise<boolean> {
  const done = [];
  const onEvent = (event) => event.type === 'stage-end' && done.push(pluginOf(event.record.plugin));
  try {
    const { failure } = await run({ files, config, threads: 1, onEvent });
    const legalized = done.some(({ provides }) => provides.includes('legal-placement'));
    const faults = [
      'plugin-threw',
      'broken-contract',
      'unkept-promise',
      ...(legalized ? ['illegal-result'] : []),
    ];
    expect.soft(faults, `${label}: ${failure?.message}`).not.toContain(failure?.code);
    return true;
  } catch (error) {
    const placed = done.some(({ kind }) => kind === 'global-placer');
    expect.soft([placed, error.exitCode], `${label}: ${error.message}`).toEqual([false, 2]);
    return false;
  }
}

test.each(presets.map(({ name }, index) => [name, index]))(
  '%s runs or is refused at once, with a stage of each kind swapped for another',
  async (name, index) => {
    const random = new Random(SEED * presets.length + index);
    const { config } = await loadConfig({ config: name });
    const stages = [...config.setup, ...config.flow, ...config.finish];
    const candidates = smallInputs();
    expect.hasAssertions();
    for (const kind of new Set(stages.map(({ use }) => kindOf(use)))) {
      const own = stages.filter(({ use }) => kindOf(use) === kind);
      const { use, as } = own[random.int(own.length)];
      const others = plugins.filter((plugin) => plugin.kind === kind && plugin.id !== use);
      if (others.length === 0) continue;
      const other = others[random.int(others.length)].id;
      random.shuffle(candidates);
      for (const files of candidates) {
        const label = `${as ?? use} to ${other} on ${files.at(-1)}`;
        if (await runs(files, { extends: name, replace: { [as ?? use]: other } }, label)) break;
      }
    }
  },
);
