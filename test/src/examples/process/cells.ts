// The cells of a process that is made up for the example and the tests. Lengths are in microns.
import type { Rect } from '@cellwright/model';
import { GATES } from '../gates.js';

export const PITCH = 0.5;
export const CELL_HEIGHT = 10 * PITCH;

export interface DemoCell {
  readonly name: string;
  /** In sites, each one track wide. */
  readonly width: number;
  readonly lefClass?: string;
  readonly inputs?: readonly string[];
  /** Each output's function, as Liberty spells it. */
  readonly outputs?: Readonly<Record<string, string>>;
  /** How many times stronger than the weakest gate it is. */
  readonly drive?: number;
}

const gate = (name: keyof typeof GATES, outputs: Record<string, string>): DemoCell => ({
  name,
  ...GATES[name],
  outputs,
});
const sizes = (stem: string, logic: string, width: number): DemoCell[] =>
  [1, 2, 4, 8].map((drive) => ({
    name: `${stem}${drive}`,
    width: width + drive - 1,
    inputs: ['A'],
    outputs: { Y: logic },
    drive,
  }));

export const DEMO_CELLS: readonly DemoCell[] = [
  gate('AND2', { Y: 'A&B' }),
  gate('XOR2', { Y: 'A^B' }),
  gate('AO21', { Y: '(A&B)|C' }),
  gate('HA', { S: 'A^B', CO: 'A&B' }),
  gate('FA', { S: 'A^B^CI', CO: '(A&B)|(A&CI)|(B&CI)' }),
  gate('DFF', { Q: 'IQ' }),
  ...sizes('BUF', 'A', 3),
  ...sizes('INV', '!A', 2),
  { name: 'TIEHI', width: 2, outputs: { Y: '1' }, lefClass: 'TIEHIGH' },
  { name: 'TIELO', width: 2, outputs: { Y: '0' }, lefClass: 'TIELOW' },
  { name: 'DIODE', width: 2, inputs: ['A'], lefClass: 'ANTENNACELL' },
  { name: 'TAP', width: 1, lefClass: 'WELLTAP' },
  { name: 'FILL1', width: 1, lefClass: 'SPACER' },
  { name: 'FILL2', width: 2, lefClass: 'SPACER' },
  { name: 'DECAP', width: 4, lefClass: 'SPACER' },
];

export interface DemoPin extends Rect {
  readonly name: string;
  readonly role: 'input' | 'output' | 'power' | 'ground';
}

/** All are on m1: upright bars under tracks of m2, and the two rails. */
export function pinsOf({ width, inputs = [], outputs = {} }: DemoCell): DemoPin[] {
  const names = [...inputs, ...Object.keys(outputs)];
  const signals = names.map((name, index): DemoPin => {
    const x = (Math.floor(((index + 0.5) * width) / names.length) + 0.5) * PITCH;
    return { name, role: index < inputs.length ? 'input' : 'output', x0: x - 0.1, y0: 1, x1: x + 0.1, y1: 4 };
  });
  const rail = (y: number): Rect => ({ x0: 0, y0: y - 0.3, x1: width * PITCH, y1: y + 0.3 });
  return [
    ...signals,
    { name: 'VDD', role: 'power', ...rail(CELL_HEIGHT) },
    { name: 'VSS', role: 'ground', ...rail(0) },
  ];
}
