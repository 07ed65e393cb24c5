// What is judged is what is written: `check` on a run's files gives the run's verdict and figures.
import { join } from 'node:path';
import { check, isCellwrightError, run } from 'cellwright';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../src/paths.js';
import { presetNames } from '../src/workspaces.js';
import { bookshelfFiles, SMALL } from '../support/bookshelf.js';
import { readText, tempFolder } from '../support/folders.js';
import { smallInputs } from '../support/inputs.js';

/** Long searches tell nothing about the files. */
const QUICK = { remove: ['report'], timeLimit: 0.3 };
const RESULTS = ['routed.def', 'placement.def', 'placement.pl'];

async function expectJudgedAsWritten(files: string[], config) {
  const out = tempFolder();
  const result = await run({ files, config, out, threads: 1 });
  const { analysis, legal, hpwl, violations, design, routing, failure } = result.metrics;
  const written = RESULTS.find((name) => result.metrics.files.includes(name));
  if (analysis || written === undefined) return result;
  const checked = await check({ files, placement: join(out, written) });
  const label = `${files.at(-1)}: ${written}`;
  // A .pl file has no way to say that a cell is nowhere.
  if (written === 'placement.pl' && violations.some(({ kind }) => kind === 'unplaced')) {
    expect.soft(checked.legal, label).toBe(false);
    return result;
  }
  const kinds = (found) => found.map(({ kind, count }) => `${count} ${kind}`);
  expect.soft(kinds(checked.violations), label).toEqual(kinds(violations));
  // A stage may also fail for what no file shows, such as overflow.
  if (!failure) expect.soft(checked.legal, label).toBe(legal);
  expect.soft(checked.hpwl, label).toBeCloseTo(hpwl, 6);
  expect
    .soft(checked.design, label)
    .toEqual({ ...design, utilisation: design.utilisation && expect.closeTo(design.utilisation, 9) });
  if (checked.routing ?? routing?.opens !== undefined)
    expect.soft(routing, label).toMatchObject(checked.routing);
  return result;
}

test.each(presetNames())('%s, on every format that it takes', async (preset) => {
  for (const files of smallInputs()) {
    await expectJudgedAsWritten(files, { extends: preset, ...QUICK }).catch((error) => {
      // A refusal of the input writes nothing. One from `check` names the output.
      if (!isCellwrightError(error) || RESULTS.some((name) => error.file?.endsWith(name))) throw error;
      expect(error.exitCode, error.message).toBe(2);
    });
  }
});

describe('a stage that edits the netlist without the editor', () => {
  const folder = join(ROOT, 'test/cases/netlist-edits');
  const files = ['t.lef', 't.def'].map((name) => join(folder, name));
  const defAfter = async (config: string) => {
    const { files: outputs } = await expectJudgedAsWritten(files, join(folder, `${config}.yaml`));
    return Buffer.from(outputs.find(({ name }) => name === 'placement.def')!.content).toString();
  };
  const given = readText(folder, 't.def');
  const words = (text: string) => text.replace(/\s+/g, ' ');

  test.each([
    ['upsize', [['- a INV1', '- a INV4']]],
    [
      'rewire',
      [
        ['( a Y ) ( b A )', '( a Y ) ( d A )'],
        ['( c Y ) ( d A )', '( c Y ) ( b A )'],
      ],
    ],
    [
      'addnet',
      [
        ['NETS 2', 'NETS 3'],
        ['END NETS', '- extra ; END NETS'],
      ],
    ],
  ])('has its edit in the DEF, and all else as it was: %s', async (config, changes) => {
    const expected = changes.reduce((text, [was, is]) => text.replace(was, is), given);
    expect(words(await defAfter(config))).toBe(words(expected));
  });

  test('cannot use parasitics from before a move', async () => {
    await expect(run({ files, config: join(folder, 'stale.yaml') })).rejects.toMatchObject({
      code: 'unmet-requirement',
      message: expect.stringContaining('parasitics'),
    });
  });

  test("is judged on the input's nets where the output cannot hold the edit", async () => {
    const sketch = bookshelfFiles(SMALL);
    const large = `NetDegree : 9 large\n${SMALL.cells
      .slice(0, 9)
      .map(({ name }) => `${name} B\n`)
      .join('')}`;
    const cwd = tempFolder({
      ...sketch,
      'd.nets': sketch['d.nets'].replace(/^Num(Nets|Pins).*\n/gm, '') + large,
    });
    const config = join(ROOT, 'test/cases/pruned-nets/prune.yaml');
    const { metrics } = await expectJudgedAsWritten([join(cwd, 'd.aux')], config);
    expect(metrics).toMatchObject({
      edits: '1 net removed',
      caveats: [expect.stringContaining('cannot hold')],
    });
  });
});
