import { lockCells, movableCells } from '@cellwright/model';
import { channelSample, runPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import globalRouter from '../../channel-global-router/src/index.js';
import pinOrder from '../../pin-order-router/src/index.js';
import plugin from '../src/index.js';

const route = (input, cells: number[], router = globalRouter) =>
  runPlugin(
    plugin,
    { ...input, design: lockCells(input.design, cells) },
    { before: [router], options: { effort: 0 } },
  );
const placesOf = ({ x, y }, cells: number[]) => cells.map((cell) => [x[cell], y[cell]]);

test('the locked cells of a row stay put, and all is routed round them', async () => {
  const property = fc.asyncProperty(
    fc.nat(),
    fc.nat(),
    fc.nat(255),
    fc.constantFrom(globalRouter, pinOrder),
    async (seed, pick, mask, router) => {
      const input = channelSample({ seed, rows: 4, cellsPerRow: 7 });
      const free = [...movableCells(input.design)];
      const { y } = input.placement;
      const locked = free
        .filter((cell) => y[cell] === y[free[pick % free.length]])
        .filter((_, at) => (mask >> at) & 1);
      const { violations, state } = await route(input, locked, router);
      expect([violations, placesOf(state.placement, locked)]).toEqual([
        [],
        placesOf(input.placement, locked),
      ]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test('locks in two rows hold where there is room between them, and are refused where there is none', async () => {
  const input = channelSample({ rows: 3, cellsPerRow: 5 });
  const free = movableCells(input.design);
  const locked = [free[0], free[free.length - 1]];
  await expect(route(input, locked)).rejects.toMatchObject({ code: 'unsupported-design' });

  const { design, state } = await route(input, []);
  const artifacts = { 'layout-style': state.artifacts['layout-style'] };
  const withTopRowUp = (tracks: number) => {
    const [top, rise] = [design.rows.at(-1)!.y, tracks * artifacts['layout-style'].trackPitch];
    const up = (y: number) => (y >= top ? y + rise : y);
    const rows = design.rows.map((row) => ({ ...row, y: up(row.y) }));
    return {
      design: { ...design, rows },
      placement: { ...state.placement, y: state.placement.y.map(up) },
      artifacts,
    };
  };
  const roomy = withTopRowUp(10);
  const again = await route(roomy, locked);
  expect([again.violations, placesOf(again.state.placement, locked)]).toEqual([
    [],
    placesOf(roomy.placement, locked),
  ]);
  await expect(route(withTopRowUp(10.5), locked)).rejects.toMatchObject({ code: 'locked-rows' });
});
