import { join } from 'node:path';
import { NetlistEditor, pinName } from '@cellwright/model';
import { createService } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import { readWith } from '../../../../test/support/readers.js';
import { TIMING_READERS } from '../../../../test/support/timing.js';
import sta from '../src/index.js';

const engine = await createService('timing-engine', sta);

/** The setup slacks by both timers, which must agree. */
async function timed(...files: string[]) {
  const paths = files.map((file) => join(import.meta.dirname, '../../../../test/cases', file));
  const { design, placement, state, warnings } = await readWith(TIMING_READERS, paths);
  const signOff = engine.openSignOff(new NetlistEditor(design, placement), state.artifacts, {
    wires: 'none',
  });
  const forPlacement = engine.open(design, state.artifacts);
  forPlacement.update();
  const [slacks, others] = [signOff.endpoints('setup'), forPlacement.endpoints()].map((endpoints) =>
    Object.fromEntries(endpoints.map(({ pin, slack }) => [pinName(design, pin), Number(slack.toFixed(3))])),
  );
  expect(others).toEqual(slacks);
  return { slacks, warnings };
}

// The slacks are those of OpenSTA 2.0.17.
it.each([
  ['fp-q', { 'r2/D': 9.305 }, /No path starts at "r1\/Q"/],
  ['gen-nomaster', { 'r3/D': 9.57, 'r4/D': 3.59 }],
  ['gen-redefine', { 'r3/D': 2.57, 'r4/D': 1.59 }],
  ['groups-late', { 'r1/D': undefined, 'r2/D': 9.305 }],
  ['ign-lat', { 'r2/D': -0.252 }],
  ['lat-minmax', { 'r2/D': 7.848 }],
  ['lat-rf', { 'r2/D': 8.048 }],
  ['maxdelay-mid', { 'g2/Z': -0.042, 'r2/D': undefined }, /All paths end at "g2\/Z"/],
  ['maxdelay-twice', { 'r2/D': 3.548 }],
  ['multipulse', { 'r2/D': 3.305 }, /only the first is timed/],
  ['redefine', { 'r2/D': 6.048 }],
])('times the constraints of %s', async (name, expected, warning = undefined) => {
  const { slacks, warnings } = await timed('sdc-common/d.v', 'sdc-common/tiny.lib', `sdc-${name}/d.sdc`);
  expect(Object.keys(expected).map((pin) => slacks[pin])).toEqual(Object.values(expected));
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

it.each([
  ['caprange', 9.57],
  ['include', 9.738],
  ['kfactor', 9.607],
])('times the library of %s', async (name, y) => {
  expect(await timed('lib-common/d.v', 'lib-common/d.sdc', `lib-${name}/t.lib`)).toEqual({
    slacks: { y },
    warnings: [],
  });
});
