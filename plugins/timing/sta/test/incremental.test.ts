import { CHECK_KINDS } from '@cellwright/model';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  clockedNetlist,
  editedDesign,
  RANDOM_SDC,
  SIGN_OFF_LIB,
  SLOW_LIB,
} from '../../../../test/support/timing.js';

const SDC = `${RANDOM_SDC}
create_generated_clock -name h -source ck -divide_by 2 divider/Y
set_output_delay 0.1 -clock h -add_delay o1
set_multicycle_path 2 -through g20/Y
set_false_path -from r1 -to r2
set_max_delay 1 -from i2
set_driving_cell -lib_cell INV {i1 ck}
`;
const VARIATION = 'set_timing_derate -early 0.9\nset_timing_derate -late 1.1\n';
const ALIKE = [
  ['INV', 'BUF'],
  ['NAND', 'XOR'],
  ['DFF', 'DFFN'],
];

const living = (editor, part) =>
  [...Array(editor.count(part)).keys()].filter((index) => editor.has(part, index));
const pick = (list, number) => list[number % list.length];
const instances = (editor) => living(editor, 'cell').filter((cell) => editor.masterOf(cell));
const inputs = (editor, net) =>
  editor
    .pinsOfNet(net)
    .filter((pin) => editor.pin(pin).direction === editor.design.library.masters[0].pins[0].direction);

/** Each takes the editor and three numbers to choose with. */
const EDITS = {
  move: (editor, a, x, y) => editor.updateCell(pick(living(editor, 'cell'), a), { x, y }),
  swap(editor, a, b) {
    const cell = pick(instances(editor), a);
    const alike = ALIKE.find((names) => names.includes(editor.masterOf(cell).name));
    if (alike) editor.swapMaster(cell, pick(alike, b));
  },
  buffer(editor, a, x, y) {
    const net = pick(living(editor, 'net'), a);
    const cell = editor.addInstance(editor.freshName('buffer'), 'BUF', { x, y });
    const behind = editor.addNet(editor.freshName('behind'));
    for (const [at, pin] of inputs(editor, net).entries()) if ((x >> at) & 1) editor.reconnect(pin, behind);
    editor.connect(cell, 'A', net);
    editor.connect(cell, 'Y', behind);
  },
  remove: (editor, a) => editor.removeCell(pick(instances(editor), a)),
  /** This also makes loops, ties inputs to constants, and turns clocks into data and data into clocks. */
  reconnect(editor, a, b) {
    const pins = living(editor, 'net').flatMap((net) => inputs(editor, net));
    editor.reconnect(pick(pins, a), pick(living(editor, 'net'), b));
  },
};

function answers(timer, editor) {
  const byPin = (pin) => [
    CHECK_KINDS.map((check) => [timer.slack(check, pin), timer.arrival(check, pin)]),
    [timer.slew(pin), timer.constant(pin), timer.clockArrivals(pin)],
  ];
  const byCheck = (check) => [timer.summary(check), timer.endpoints(check), timer.worstPaths(check, 2)];
  return [CHECK_KINDS.map(byCheck), living(editor, 'pin').map(byPin), timer.limitViolations(), timer.caveats];
}

/** Loops through latches and clock gates are solved by going round them, so the last digits may differ. */
function expectSame(ours, theirs, tolerance: number) {
  const [a, b] = [ours, theirs].map((all) => {
    const numbers = [];
    const shape = JSON.stringify(all, (_, value) =>
      typeof value === 'number' ? numbers.push(value) && 0 : value,
    );
    return { numbers, shape };
  });
  expect(a.shape).toBe(b.shape);
  const differs = (value, at) =>
    !Object.is(value, b.numbers[at]) && !(Math.abs(value - b.numbers[at]) <= tolerance);
  if (a.numbers.some(differs)) expect(ours).toEqual(theirs);
}

const number = fc.nat(500_000);
const step = fc.tuple(
  fc.constantFrom(...Object.keys(EDITS), 'mark', 'undo', 'slew', 'setup', 'hold'),
  fc.noBias(fc.tuple(number, number, number)),
);

it.each([
  { clocks: 'ideal', latchEvery: Infinity, more: '', tolerance: 0 },
  { clocks: 'propagated', latchEvery: Infinity, more: VARIATION, tolerance: 1e-5 },
  { clocks: 'propagated', latchEvery: 2, more: VARIATION, tolerance: 1e-4 },
])(
  'equals a full update after any edits and undos: $clocks clocks, case %#',
  async ({ clocks, latchEvery, more, tolerance }) => {
    const libs = { 'a.lib': SIGN_OFF_LIB, 'b.lib': SLOW_LIB };
    const { editor, timer, open } = await editedDesign(
      clockedNetlist(5, 30, latchEvery),
      SDC + more,
      { clocks },
      libs,
    );
    const before = answers(timer, editor);
    expect(timer.endpoints('hold').length).toBeGreaterThan(8);
    const property = fc.property(fc.array(step, { maxLength: 25, size: 'max' }), (steps) => {
      const marks = [];
      for (const [action, numbers] of steps) {
        if (action === 'mark') marks.push(editor.mark());
        else if (action === 'undo') editor.rollBack(marks.pop() ?? 0);
        else if (action === 'slew') timer.slew(0);
        else if (action in EDITS) EDITS[action](editor, ...numbers);
        else timer.slack(action, 0);
      }
      const fresh = open();
      const [ours, theirs] = [answers(timer, editor), answers(fresh, editor)];
      fresh.close();
      editor.rollBack(0);
      const undone = answers(timer, editor);
      expectSame(ours, theirs, tolerance);
      expectSame(undone, before, tolerance);
    });
    fc.assert(property, { seed: 1, numRuns: 15, endOnFailure: true });
  },
);
