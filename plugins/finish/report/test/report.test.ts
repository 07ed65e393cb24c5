import { definePlugin } from '@cellwright/kernel';
import type { Plugin } from '@cellwright/kernel';
import { DesignBuilder, hpwl, movableCells } from '@cellwright/model';
import type { PlacedDesign } from '@cellwright/model';
import { degenerateDesigns, runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import report from '../src/index.js';

testPlugin(report);

async function reportOf(layout: PlacedDesign, before: Plugin[] = []) {
  const { files } = await runPlugin(report, layout, { before });
  return String(files.find(({ name }) => name === 'report.html')!.content);
}

/** A stage that shows `text` wherever a stage can. */
function showing(text: string) {
  return definePlugin({
    id: 'shower',
    kind: 'analyzer',
    summary: 'Makes one figure of each kind.',
    metrics: { moves: { unit: text, better: 'neither', description: text } },
    run({ design, emit }) {
      for (let iteration = 0; iteration < 9; iteration++) {
        emit({
          type: 'progress',
          fraction: 0,
          values: { iteration, hpwl: 9 - iteration, [text]: iteration },
        });
      }
      emit({ type: 'warning', message: `Mind ${text}` });
      const grid = { area: design.die, columns: 1, rows: 1, values: Float32Array.of(1) };
      return {
        metrics: { moves: 4321 },
        figures: [
          { kind: 'heatmap', title: `Heat ${text}`, unit: text, ...grid },
          {
            kind: 'overlay',
            title: `Wires ${text}`,
            layers: [{ label: text, lines: Float64Array.of(0, 0, 9, 9) }],
          },
          { kind: 'histogram', title: `Spread ${text}`, unit: text, samples: Float64Array.of(1, 2) },
          { kind: 'table', title: `List ${text}`, header: [text], rows: [[text]] },
        ],
      };
    },
  });
}

test('a legal layout is shown with its wirelength, stages, curves and figures', async () => {
  const layout = sampleDesign({ cells: 100, start: 'legal' });
  const page = await reportOf(layout, [showing('x')]);
  const wirelength = Math.round(hpwl(layout.design, layout.placement)).toLocaleString('en');
  const parts = ['✓ Legal', wirelength, 'Cell density', 'shower: wirelength', '4,321 x', 'Mind x'];
  for (const part of [...parts, 'Heat x', 'Wires x', 'Spread x', 'List x']) expect(page).toContain(part);
  for (const [, address] of page.matchAll(/(?:href=|src=|url\()"?(.{5})/g)) expect(address).toBe('data:');
});

test('an illegal layout is shown as such, with its offenders', async () => {
  const { design, placement } = sampleDesign({ cells: 100, start: 'legal' });
  const [a, b] = movableCells(design);
  [placement.x[a], placement.y[a]] = [placement.x[b], placement.y[b]];
  const page = await reportOf({ design, placement });
  expect(page).toContain('Not legal');
  expect(page).not.toContain('✓');
  expect(page).toContain(`${design.cells.names[a]} / ${design.cells.names[b]}`);
  expect(page).toContain('</i>First offenders');
});

test('names stay text', async () => {
  const name = '"><img src=x>';
  const builder = new DesignBuilder();
  for (const module of 'aabb')
    builder.addCell({ name: `${name}${module}/c`, width: 9, height: 9, x: 0, y: 0 });
  const page = await reportOf(builder.build({ name, units: { name, scale: 1 } }), [showing(name)]);
  expect(page).not.toContain('<img');
  expect(page).toContain('<h1>&#34;&#62;&#60;img src=x&#62;</h1>');
});

const unplaced = sampleDesign({ cells: 20, start: 'unplaced' });
test.each([
  { name: 'an empty design', ...new DesignBuilder().build() },
  { name: 'unplaced cells', ...unplaced },
  { name: 'no rows', ...unplaced, design: { ...unplaced.design, rows: [] } },
  ...degenerateDesigns(),
])('$name: the page has no holes', async (layout) => {
  const page = await reportOf(layout);
  expect(page).toContain('</html>');
  expect(page.replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|Infinity|undefined|null/);
});

test('a failed stage is not shown as a success, though the placement is legal', async () => {
  const failure = { code: 'no-route', message: 'Net n1 has no route.', remedy: 'Add tracks.' };
  const failing = definePlugin({
    id: 'failing',
    kind: 'analyzer',
    summary: 'Fails.',
    run: () => ({ failure }),
  });
  const page = await reportOf(sampleDesign({ cells: 20, start: 'legal' }), [failing]);
  expect(page).toContain('Net n1 has no route.');
  expect(page).not.toContain('✓');
});
