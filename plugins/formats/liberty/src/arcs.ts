import { constantTable, FALL, logicSense, RISE, Sense } from '@cellwright/model';
import type { DelayModel, Logic, TimingArc, TimingCheck, Transition } from '@cellwright/model';
import { quote } from '@cellwright/text';
import { logicOf } from './logic.js';
import type { Group } from './syntax.js';
import type { Tables } from './tables.js';

const SENSES = new Map<string, Sense>([
  ['positive_unate', Sense.Positive],
  ['negative_unate', Sense.Negative],
  ['non_unate', Sense.Both],
]);

/** The checks that bound a path from above, and from below. */
export const LATE_CHECK = /^(setup|recovery)_(?:rising|falling)$/;
export const EARLY_CHECK = /^(hold|removal)_(?:rising|falling)$/;

/** What reading a `timing` group needs to know of its pin and cell. */
export interface ArcSetting {
  readonly tables: Tables;
  readonly function?: Logic;
  /** The pins whose values pass through the cell's latch while it is open. */
  readonly latched: ReadonlySet<string>;
}

/** The delay arc that a `timing` group describes, if it describes one. */
export function arcOf(timing: Group, from: string, setting: ArcSetting): TimingArc | undefined {
  const type = timing.text('timing_type') ?? 'combinational';
  const model = (edge: string): DelayModel | undefined => {
    const delay = setting.tables.read(timing, `cell_${edge}`);
    return delay && { delay, slew: setting.tables.read(timing, `${edge}_transition`) ?? constantTable(0) };
  };
  const only = /_(rise|fall)$/.exec(type)?.[1];
  const models = [
    only === 'fall' ? undefined : model('rise'),
    only === 'rise' ? undefined : model('fall'),
  ] as const;
  if (!models[RISE] && !models[FALL]) return undefined;
  const arc = { from, models, when: logicOf(timing, 'when'), sense: Sense.Both };
  if (type === 'rising_edge' || type === 'falling_edge')
    return { ...arc, kind: 'launch', trigger: triggerOf(type) };
  const sense = senseOf(timing);
  // The sense of these says which transition of the enable turns the output on or off, to either value.
  if (type.startsWith('three_state')) {
    const trigger = sense === Sense.Positive ? RISE : sense === Sense.Negative ? FALL : undefined;
    return { ...arc, kind: 'tristate', trigger };
  }
  if (type === 'clear' || type === 'preset') return { ...arc, kind: 'set-reset', sense: sense ?? Sense.Both };
  if (!type.startsWith('combinational')) return undefined;
  return {
    ...arc,
    kind: setting.latched.has(from) ? 'transparent' : 'logic',
    sense: sense ?? (setting.function === undefined ? Sense.Both : logicSense(setting.function, from)),
  };
}

/** The check that a `timing` group describes, if it describes one of those types. */
export function checkOf(
  timing: Group,
  clock: string,
  tables: Tables,
  types: RegExp,
): TimingCheck | undefined {
  const type = timing.text('timing_type') ?? '';
  const name = types.exec(type)?.[1];
  if (name === undefined) return undefined;
  return {
    clock,
    trigger: triggerOf(type),
    when: logicOf(timing, 'when'),
    margins: [
      tables.read(timing, 'rise_constraint', `${name}_rise`),
      tables.read(timing, 'fall_constraint', `${name}_fall`),
    ],
  };
}

function triggerOf(type: string): Transition {
  return type.includes('rising') ? RISE : FALL;
}

function senseOf(timing: Group): Sense | undefined {
  const word = timing.text('timing_sense');
  if (word === undefined || SENSES.has(word)) return SENSES.get(word ?? '');
  const remedy = `Write one of ${[...SENSES.keys()].join(', ')}.`;
  throw timing.error('timing_sense', 'bad-syntax', `${quote(word)} is not a timing sense.`, remedy);
}
