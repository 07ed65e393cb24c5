import { expect, test } from 'vitest';
import { caveats, chooseMetric, Comparison, reportFiles, summarise } from '../src/index.js';
import { tempStore } from './support/flows.js';

const VARIANTS = ['base', 'a_b & <c>'];
const DESIGNS = ['[one]', '=two'];

/** The second variant halves the wire, doubles the area, and edits the netlist. */
function files() {
  const runs = DESIGNS.flatMap((design, size) =>
    [1, 2].flatMap((seed) =>
      VARIANTS.map((variant, rival) => ({
        ...{ design, variant, seed, status: 'ok', seconds: 1 + rival, stages: [], claims: {}, keys: {} },
        hpwl: (2000 * (size + 1)) / (1 + rival),
        area: 10 * (1 + rival),
        edit: rival ? '1 cell added' : undefined,
      })),
    ),
  );
  const named = (names) => names.map((name) => ({ name }));
  const findings = { complete: true, baseline: 'base', seeds: 2, confidence: 0.95, runs };
  Object.assign(findings, { designs: named(DESIGNS), variants: named(VARIANTS) });
  const [first, second] = ['hpwl', 'area']
    .map((name) => chooseMetric(name, []))
    .map((metric) => ({ metric, summary: summarise({ ...findings, metric }) }));
  const results = { ...findings, ...first, further: [second] };
  const made = reportFiles(new Comparison(results, tempStore()));
  return { results, ...Object.fromEntries(made.map(({ name, content }) => [name, content])) };
}

test('the table has designs by variants, with the metrics side by side', () => {
  const { 'table.md': markdown, 'table.csv': csv, 'table.tex': latex } = files();
  expect(markdown).toMatch(/\| =two +\| +4,000 \| +10 \| +2,000 \| +20 \|/);
  expect(csv.split('\r\n').slice(0, 4)).toEqual([
    'design,base: hpwl,base: area,a_b & <c>: hpwl,a_b & <c>: area',
    '[one],2000,10,1000,20',
    "'=two,4000,10,2000,20",
    expect.stringMatching(/^\(ratio\),1,1,0\.(5|49999)\d*,(2|1\.9999)/),
  ]);
  expect(latex).toContain('\\multicolumn{2}{c}{a\\_b \\& \\textless{}c\\textgreater{} \\dag{}}');
  expect(latex).toContain('{[}one] & 2,000 & \\textbf{10} & \\textbf{1,000} & 20 \\\\');
  expect(latex).toContain('Against base & 1.0000 & 1.0000 & 0.5000{*} & 2.0000{*} \\\\');
});

test('plots stand alone, and names stay text', () => {
  const made = files();
  for (const name of ['plot-hpwl.svg', 'plot-area.svg', 'pareto.svg']) {
    expect(made[name]).toMatch(/^<svg xmlns=[^]*a_b &#38; &#60;c&#62;[^]*<\/svg>\n$/);
    expect(made[name]).not.toMatch(/NaN|var\(|class=/);
  }
});

test('a variant that edits the netlist is marked', () => {
  expect(caveats(files().results).join()).toMatch(/† a_b & <c> ends with another netlist.*1 cell added/);
});
