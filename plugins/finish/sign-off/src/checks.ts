import type { StageContext } from '@cellwright/kernel';
import { checkMetal, evaluate, PARASITICS, POWER_GRID, ROUTES } from '@cellwright/model';
import type { SignOffCheck, Violation } from '@cellwright/model';

interface Check extends SignOffCheck {
  /** What to do if it failed. */
  readonly remedy: string;
}

type Finding = Pick<SignOffCheck, 'status' | 'detail'>;

/** The kinds of violation that have a line of their own. All others count as broken rules. */
const KINDS = {
  connectivity: ['open', 'short'],
  power: ['supply-open'],
  antennas: ['antenna'],
  logic: ['logic-changed'],
};
const MORE_ROOM =
  'Give the cells more room, with a larger die or a lower core.utilisation or nesterov.density.';

function skipped(detail: string): Finding {
  return { status: 'not checked', detail };
}

function judged(violations: readonly Violation[], ifNone: string): Finding {
  if (violations.length === 0) return { status: 'passed', detail: ifNone };
  return { status: 'failed', detail: violations.map(({ count, kind }) => `${count} ${kind}`).join(', ') };
}

export function checksOf(context: StageContext): Check[] {
  const { design, state } = context;
  const { violations, measures = {} } = context.verdict?.() ?? evaluate(design, state);
  const of = (kinds: readonly string[]): Violation[] => violations.filter(({ kind }) => kinds.includes(kind));
  const broken = violations.filter(({ kind }) => !Object.values(KINDS).flat().includes(kind));
  const routes = ROUTES.of(state);
  const unrouted = routes ? undefined : skipped('there are no routes');
  const noAntennaRules = routes && !checkMetal({ design, placement: state.placement }, routes).checksAntennas;
  const { setup, hold, limits } = timingOf(context);
  return [
    {
      name: 'rules',
      ...((broken.length === 0 && unrouted) ||
        judged(broken, "those of the LEF; the foundry's deck and metal density were not checked")),
      remedy: MORE_ROOM,
    },
    {
      name: 'connectivity',
      ...(unrouted ??
        judged(of(KINDS.connectivity), 'no open and no short between pins; transistors were not compared')),
      remedy: MORE_ROOM,
    },
    {
      name: 'power',
      ...(POWER_GRID.of(state)
        ? judged(of(KINDS.power), 'every supply pin is reached; voltage drop was not checked')
        : skipped('there is no power grid')),
      remedy: "Give power-grid.straps a layer above the macros' supply pins, or move the macros apart.",
    },
    {
      name: 'antennas',
      ...(unrouted ??
        (noAntennaRules
          ? skipped('the library has no antenna rules')
          : judged(of(KINDS.antennas), 'no gate is at risk'))),
      remedy: 'Name a diode in the process, and leave room for diodes beside the cells.',
    },
    { name: 'setup', ...setup, remedy: 'Lengthen the clock period, or shorten the paths in paths.txt.' },
    { name: 'hold', ...hold, remedy: 'Raise repair-hold.margin.' },
    {
      name: 'limits',
      ...limits,
      remedy:
        'See limits.csv. Raise repair-design.limitMargin, lower clock-tree.maxLoad for a clock net, or relax the SDC.',
    },
    {
      name: 'logic',
      ...('logic.changed' in measures
        ? judged(of(KINDS.logic), 'the netlist computes what the one that was read does')
        : skipped('no stage kept the netlist as it was read')),
      remedy: 'Take the stage that changed the logic out of the flow.',
    },
  ];
}

/** From the last stage that timed the layout, if it had the routed wires and nothing has been edited since. */
function timingOf({ history, state }: StageContext): Record<'setup' | 'hold' | 'limits', Finding> {
  const kept = history.filter(({ discarded }) => !discarded);
  const at = kept.findLastIndex(({ metrics }) => 'timing.endpoints' in metrics);
  const value = (name: string): number | undefined => kept[at].metrics[`timing.${name}`]?.value;
  const all = (finding: Finding): ReturnType<typeof timingOf> => ({
    setup: finding,
    hold: finding,
    limits: finding,
  });
  if (at < 0) return all(skipped('the layout was not timed; that takes an SDC and a Liberty file'));
  const isStale = kept.slice(at + 1).some(({ edits, metrics }) => edits || 'wires.capacitance' in metrics);
  if (!PARASITICS.of(state) || isStale) return all(skipped('the layout was not timed with its routed wires'));

  const slack = (worst: number | undefined): Finding => {
    if (worst === undefined || !Number.isFinite(worst) || value('endpoints') === 0)
      return skipped('no path is constrained');
    return { status: worst < 0 ? 'failed' : 'passed', detail: `worst slack ${worst.toFixed(3)} ns` };
  };
  const over = value('limits');
  const limits: Finding =
    over === undefined
      ? skipped('the timer does not report them')
      : {
          status: over > 0 ? 'failed' : 'passed',
          detail: `${over} pins exceed a limit on slew, capacitance or fanout`,
        };
  return { setup: slack(value('wns')), hold: slack(value('hold')), limits };
}
