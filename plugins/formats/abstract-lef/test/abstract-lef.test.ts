import { overlaps, placedShape, rectArea } from '@cellwright/model';
import core from '@cellwright/plugin-core';
import ioPins from '@cellwright/plugin-io-pins';
import powerGrid from '@cellwright/plugin-power-grid';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { readDemo, through } from '../../../../test/support/demo.js';
import plugin from '../src/index.js';

const block = await through(await readDemo(), [core, { die: [0, 0, 70, 60] }], ioPins, powerGrid);

testPlugin(plugin, { designs: [block] });

test('it reads back as a macro with the same pins, whose layers are blocked but round them', async () => {
  const { files } = await runPlugin(plugin, block);
  const { design } = await readDemo({ 'block.lef': files[0].content });
  const macro = design.library.masters.find(({ name }) => name === 'multiplier3');
  expect(macro).toMatchObject({ kind: 'block', width: 70_000, height: 60_000 });
  expect(macro?.pins.map(({ name, shapes }) => [name, shapes])).toEqual(
    [...(block.design.ports ?? [])].map(([cell, { shapes }]) => [
      block.design.cells.names[cell],
      shapes.map((shape) => placedShape(block.design, block.placement, cell, shape)),
    ]),
  );
  expect(macro?.pins.find(({ name }) => name === 'VSS')?.use).toBe('ground');
  expect(macro?.pins.find(({ name }) => name === 'a0')?.gateArea).toBe(250_000);
  const { obstructions = [], pins = [] } = macro ?? {};
  for (const pin of pins.flatMap(({ shapes }) => shapes))
    expect(obstructions.filter((box) => box.layer === pin.layer && overlaps(box, pin, -200))).toEqual([]);
  const onM3 = obstructions
    .filter(({ layer }) => layer === 'm3')
    .reduce((sum, box) => sum + rectArea(box), 0);
  expect(onM3).toBeGreaterThan(0.99 * rectArea(block.design.die));
});
