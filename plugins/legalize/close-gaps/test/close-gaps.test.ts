import { checkGaps, DesignBuilder } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';
import { shortfall } from '../src/lanes.js';

testPlugin(plugin, { designs: [sampleDesign({ start: 'legal', cells: 150 })] });

const strict = <T extends { design: Design }>(input: T): T => ({
  ...input,
  design: { ...input.design, rules: { ...input.design.rules, forbidOneSiteGaps: true } },
});

/** Rows drawn as text, the lowest first: a run of one letter is a cell, a capital is fixed, and a letter may span rows. */
function drawn(...lines: string[]) {
  const builder = new DesignBuilder();
  for (const name of new Set(lines.join('').replaceAll('.', ''))) {
    const rows = lines.filter((line) => line.includes(name));
    const x = rows[0].indexOf(name);
    const [width, fixed] = [rows[0].lastIndexOf(name) + 1 - x, name < 'a'];
    builder.addCell({ name, x, y: 4 * lines.indexOf(rows[0]), width, height: 4 * rows.length, fixed });
  }
  const rows = lines.map((line, at) => ({ x: 0, y: 4 * at, height: 4, siteWidth: 1, sites: line.length }));
  return strict(builder.build({ rows }));
}

function picture({ cells, rows }: Design, { x, y }: Placement) {
  const at = (site: number, level: number) =>
    cells.names.find(
      (_, cell) =>
        site >= x[cell] &&
        site < x[cell] + cells.width[cell] &&
        level >= y[cell] &&
        level < y[cell] + cells.height[cell],
    );
  return rows.map((row) => Array.from({ length: row.sites }, (_, site) => at(site, row.y) ?? '.').join(''));
}

test.each([
  [['aa.bb..'], 1],
  [['.aa..bb.'], 2],
  [['aa.T.U..'], 1],
  [['aabb..cc'], 0],
])('%j has %i gaps', (lines, count) => {
  const { design, placement } = drawn(...lines);
  expect(checkGaps(design, placement)[0]?.count ?? 0).toBe(count);
});

test('giving a cell away is progress for an overfull lane, even if it leaves one free site', () => {
  const { design } = drawn('aa..bb');
  const holding = (cells: number[]) =>
    shortfall(design, { segment: { sites: 3, row: design.rows[0] }, beyond: [0, 0], cells });
  expect([holding([0, 1]), holding([0]), holding([])]).toEqual([2, 1, 0]);
});

test.each([
  ['by shifting', ['aa.bb..CC'], ['aabb...CC']],
  ['by a trade between full rows', ['aa.bbb', 'cccc.d'], undefined],
  ['beside a tall cell', ['.ttaa...', '.tt..bb.'], ['ttaa....', 'tt..bb..']],
  ['between two tall cells', ['tt.uuaa..', 'tt.uu....'], undefined],
])('closes gaps %s', async (_, lines, wanted) => {
  const { design, state, legal } = await runPlugin(plugin, drawn(...lines));
  const result = picture(design, state.placement);
  expect(legal).toBe(true);
  expect(result.join('|')).not.toMatch(/(^|[^.])\.([^.]|$)/);
  if (wanted) expect(result).toEqual(wanted);
});

test('says so when a gap cannot be closed', async () => {
  expect((await runPlugin(plugin, drawn('aa.bb'))).failure?.code).toBe('one-site-gaps');
});

test.each([
  { utilisation: 0.97 },
  { subrows: true, obstacles: 3, alternateRows: true },
  { doubleHeight: true, alternateRows: true, utilisation: 0.8 },
  { fences: true, blockages: true },
  { padding: true, doubleHeight: true, macros: true, halos: true },
])('ends legal on samples with %j', async (variety) => {
  for (let seed = 1; seed <= 4; seed++) {
    const input = strict(sampleDesign({ start: 'legal', cells: 200, seed, ...variety }));
    const { violations, history } = await runPlugin(plugin, input);
    expect(violations).toEqual([]);
    expect(history[0].metrics.gaps.value).toBeGreaterThan(0);
  }
});
