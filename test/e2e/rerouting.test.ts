import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { movableCells } from '@cellwright/model';
import { check } from 'cellwright';
import { expect, test } from 'vitest';
import { judge } from '../../packages/viewer/app/src/edit/verdict.js';
import { readText } from '../support/folders.js';
import { poseOf, UNEDITED, viewed } from '../support/workbench.js';

const counts = ({ violations }) => Object.fromEntries(violations.map(({ kind, count }) => [kind, count]));

test('an edited chip is saved as the page judges it, and is rerouted, filled and signed off again', async () => {
  const { files, out, bench, layout, continued } = await viewed('tapeout');
  const { design } = layout;
  const moving = (cell: number, sites: number) => {
    const pose = poseOf(layout, design.cells.names[cell]);
    return { ...UNEDITED, cells: [{ ...pose, cell, x: pose.x + sites * design.rows[0].siteWidth }] };
  };
  const [a, b, c] = movableCells(design);
  for (const edits of [UNEDITED, moving(a, 1), moving(b, -7), moving(c, 0.5), moving(a, 1000)]) {
    const [placement] = await bench.save(0, edits);
    expect(counts(await check({ files, placement }))).toEqual(counts(judge(layout, edits)));
  }

  // The narrowest cell is locked on top of the widest, which has to give way.
  const byWidth = movableCells(design).sort(
    (one, other) => design.cells.width[one] - design.cells.width[other],
  );
  const [cell, under] = [byWidth[0], byWidth.at(-1)!];
  const edits = {
    ...UNEDITED,
    cells: [{ cell, ...poseOf(layout, design.cells.names[under]) }],
    locks: [cell],
  };
  expect(counts(judge(layout, edits))).toHaveProperty('open');
  const mended = await continued(edits, 'reroute');
  expect(edits.cells[0]).toMatchObject(poseOf(mended, design.cells.names[cell]));
  expect(mended.locks.map((lock) => mended.design.cells.names[lock])).toEqual([design.cells.names[cell]]);
  const folder = join(out, 'continued-reroute');
  const { signOff, routing } = JSON.parse(readText(folder, 'metrics.json'));
  expect(signOff).toEqual(
    JSON.parse(readText(out, 'metrics.json')).signOff.map(({ name, status }) =>
      expect.objectContaining({ name, status }),
    ),
  );
  expect(routing.keptNets).toBeGreaterThan(design.nets.count / 4);
  expect(existsSync(join(folder, 'layout.gds'))).toBe(true);
  expect(await check({ files, placement: join(folder, 'routed.def') })).toMatchObject({ legal: true });
});
