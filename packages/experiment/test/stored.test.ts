// What version 1 of each format wrote. These files must open in every release: never make them again.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hpwl } from '@cellwright/model';
import { expect, test } from 'vitest';
import { Comparison, reportPage, Store, summarise } from '../src/index.js';
import { cachedRun, logger, tempStore } from './support/flows.js';

const stored = (name: string) => fileURLToPath(new URL(`stored/v1/${name}`, import.meta.url));

test('a comparison opens whole: its summary, and the layout and the stages of each run', async () => {
  const comparison = await Comparison.open(stored('comparison'));
  const { runs, summary } = comparison.results;
  expect(runs).toHaveLength(4);
  // Its interval runs from 0.3 to 3.4, which version 1 took for no difference.
  const judged = JSON.stringify(summary).replaceAll('no measurable difference', 'inconclusive');
  expect(summarise(comparison.results)).toMatchObject(JSON.parse(judged));
  for (const run of runs) {
    const { design, placement } = comparison.layoutOf(run);
    expect(hpwl(design, placement)).toBe(run.hpwl);
    expect(comparison.stagesOf(run)).toMatchObject(run.stages);
  }
  expect(reportPage(comparison)).not.toContain('has lost');
});

test('checkpoints are taken in place of their stages', async () => {
  const calls: string[] = [];
  const { state } = await cachedRun(new Store(stored('checkpoints')), [
    logger('a', calls),
    logger('b', calls),
  ]);
  expect(calls).toEqual([]);
  expect(state.artifacts.log).toEqual(['a', expect.any(Number), 'b', expect.any(Number)]);
  expect(state.artifacts.extra).toEqual(new Map([[NaN, new Int32Array([1, -2])]]));
});

test('results that are torn, or from a later release, are a clear error', async () => {
  const { folder } = tempStore();
  const text = readFileSync(stored('comparison/results.json'), 'utf8');
  for (const content of [text.slice(0, 500), 'null', text.replace('"version": 1', '"version": 2')]) {
    writeFileSync(join(folder, 'results.json'), content);
    await expect(Comparison.open(folder)).rejects.toMatchObject({ code: 'bad-results' });
  }
});
