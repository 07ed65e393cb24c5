import { movableCells } from '@cellwright/model';
import { expect, test } from 'vitest';
import { FULL } from '../support/full.js';
import { poseOf, UNEDITED, viewed } from '../support/workbench.js';

test.runIf(FULL)(
  'every preset that the page offers succeeds, and leaves a locked cell where it is',
  async () => {
    const { bench, layout, continued } = await viewed('fast');
    const cell = movableCells(layout.design)[11];
    const [edits, name] = [{ ...UNEDITED, locks: [cell] }, layout.design.cells.names[cell]];
    const offered = (await bench.offers(0, edits))
      .filter(({ refusal }) => !refusal)
      .map((offer) => offer.name);
    expect(offered).toEqual(expect.arrayContaining(['default', 'tapeout', 'standard-cell']));
    for (const preset of offered)
      expect(poseOf(await continued(edits, preset), name), preset).toEqual(poseOf(layout, name));
  },
);
