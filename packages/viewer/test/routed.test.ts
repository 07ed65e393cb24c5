import { movableCells, ROUTES } from '@cellwright/model';
import { run } from 'cellwright';
import { expect, test } from 'vitest';
import { multiplier } from '../../../test/src/examples/multiplier.js';
import { netlistFiles } from '../../../test/src/examples/netlist.js';
import { demoProcess } from '../../../test/src/examples/process/index.js';
import { saved } from '../../../test/support/readers.js';
import { judge } from '../app/src/edit/verdict.js';
import { routedMetalOf } from '../app/src/scene/routed-metal.js';

test("a detailed router's wires are shown, and a cell that leaves them is an open", async () => {
  const files = saved({ ...demoProcess(), ...netlistFiles(multiplier(2).design, 5) });
  const { design, state, metrics, files: outputs } = await run({ files, config: 'tapeout', threads: 1 });
  const layout = { design, placement: state.placement, routes: ROUTES.of(state), figures: [], locks: [] };
  const edits = { cells: [], locks: [], removed: [], added: [] };
  expect(judge(layout, edits).violations).toEqual([]);

  const metal = routedMetalOf(layout);
  const [net] = layout.routes.segments.net;
  expect(metal.shapesOf([net]).length).toBeGreaterThan(2);
  expect([...metal.power.keys()]).not.toEqual([]);

  const [cell] = movableCells(design);
  const moved = { ...edits, cells: [{ cell, x: -50_000, y: -50_000, orientation: 0 }] };
  expect(judge(layout, moved).violations.map(({ kind }) => kind)).toContain('open');

  // Fillers are no part of the utilisation.
  expect(metrics.design.utilisation).toBeLessThan(0.99);
  expect(String(outputs.find(({ name }) => name === 'report.html')!.content)).toContain(
    'placement and routing',
  );
});
