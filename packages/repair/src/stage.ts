import { CellwrightError, z } from '@cellwright/kernel';
import type { StageContext, StageResult, TimingEngine } from '@cellwright/kernel';
import {
  canSignOff,
  CONSTRAINTS,
  displacement,
  followPlacement,
  INPUT_NETLIST,
  LEGALIZER_METRICS,
  NetlistEditor,
  PARASITICS,
  plainName,
  PROCESS,
  TIMING_CONSTRAINTS,
  TIMING_LIBRARY,
} from '@cellwright/model';
import type { SignOffOptions } from '@cellwright/model';
import { matcherOf } from '@cellwright/text';
import { Catalogue } from './catalogue.js';
import { changesTable, REPAIRS } from './ledger.js';
import { legalizeEdits } from './legalize.js';
import { Workbench } from './workbench.js';

/** The options that every repair has. */
export const repairOptions = z.object({
  dontUse: z.array(z.string()).default([]).meta({
    description:
      'Masters that may not be added, beside those of the library, the SDC and the process. `*` matches any text.',
  }),
  dontTouch: z.array(z.string()).default([]).meta({
    description:
      'Cells and nets that must stay as they are, beside those of the library and the SDC. `*` matches any text.',
  }),
});
export type RepairOptions = z.output<typeof repairOptions>;

/** What every repair declares. */
export const REPAIR_STAGE = {
  kind: 'editor',
  requires: ['rows', 'legal-placement', TIMING_LIBRARY, TIMING_CONSTRAINTS],
  provides: ['legal-placement', INPUT_NETLIST, REPAIRS],
  changes: ['netlist', 'placement'],
  metrics: {
    ...LEGALIZER_METRICS,
    'cells.area': { unit: 'µm²', better: 'lower', description: 'Of the logic cells after this stage.' },
    'slack.setup': {
      unit: 'ns',
      better: 'higher',
      description:
        'The worst after this stage, with estimated wires for the nets that have no extracted ones.',
    },
    'slack.hold': { unit: 'ns', better: 'higher', description: 'The same for hold.' },
  },
} as const;

/**
 * The frame of a repair: it opens an editor and a timer, lets `work` edit, legalizes, and hands back the edited
 * design with what is needed to prove its logic and to say what was added.
 */
export async function runRepair(
  context: StageContext<RepairOptions>,
  engine: TimingEngine,
  { title, clocks }: { readonly title: string } & Pick<SignOffOptions, 'clocks'>,
  work: (bench: Workbench) => Promise<void>,
): Promise<StageResult> {
  const { design, state, options, proceed } = context;
  if (!canSignOff(engine)) {
    throw new CellwrightError({
      code: 'no-sign-off-timer',
      message: `${title} needs a timer that follows edits of the netlist, and the chosen timing-engine does not.`,
      remedy: 'Set services.timing-engine to sta.',
    });
  }
  const editor = new NetlistEditor(design, state.placement);
  const artifacts = { ...CONSTRAINTS.holding(NO_CONSTRAINTS), ...state.artifacts };
  // After routing, the timer must find what sign-off will. Before, wires are a guess and the quicker delays do.
  const routed = PARASITICS.of(state) !== undefined;
  const timer = engine.openSignOff(editor, artifacts, { clocks, delays: routed ? 'effective' : 'lumped' });
  const banned = matcher([...options.dontUse, ...(PROCESS.of(state)?.cells?.dontUse ?? [])]);
  const dontUse = (master: number): boolean =>
    timer.dontUse(master) || banned(design.library.masters[master].name);
  const catalogue = new Catalogue(design, (master) => timer.timingCell(master), dontUse);
  const bench = new Workbench(editor, timer, catalogue, matcher(options.dontTouch), routed);
  await proceed();
  await work(bench);
  const failure = await legalizeEdits(bench, proceed);

  const edited = editor.commit();
  const moves = displacement(edited.design, followPlacement(state.placement, edited.edit), edited.placement);
  const slacks = { 'slack.setup': timer.summary('setup').wns, 'slack.hold': timer.summary('hold').wns };
  timer.close();
  const ledger = new Map([...(REPAIRS.of(state) ?? []), ...bench.added]);
  const table = changesTable(title, design, edited.design, ledger);
  return {
    ...edited,
    failure,
    artifacts: { ...INPUT_NETLIST.holding(INPUT_NETLIST.of(state) ?? design), ...REPAIRS.holding(ledger) },
    figures: table ? [table] : [],
    metrics: {
      'displacement.total': moves.total,
      'displacement.mean': moves.mean,
      'displacement.max': moves.max,
      'cells.area': bench.area(),
      ...Object.fromEntries(Object.entries(slacks).filter(([, slack]) => Number.isFinite(slack))),
    },
  };
}

function matcher(patterns: readonly string[]): (name: string) => boolean {
  const matchers = patterns.map(matcherOf);
  return (name) => matchers.some((matches) => matches(name) || matches(plainName(name)));
}

/** Tie cells and limits need no SDC. */
const NO_CONSTRAINTS = {
  clocks: [],
  uncertainties: [],
  gatingSetup: [0, 0],
  ports: new Map(),
  exceptions: [],
  cases: [],
  disabled: [],
} as const;
