import { ExitCode, interrupted, isCellwrightError, rulesOf } from '@cellwright/kernel';
import type { Snapshot, StagePlugin } from '@cellwright/kernel';
import {
  checkFixedCells,
  checkPlacement,
  describeViolations,
  followPlacement,
  hpwl,
  netlistEditBetween,
} from '@cellwright/model';
import { Bench, differingKeys } from '../bench.js';
import type { Prepared, Trial } from '../bench.js';
import { degenerateDesigns } from '../degenerate.js';
import type { SampleOptions } from '../sample-options.js';
import { sampleDesign } from '../sample.js';
import { check, ensure, explain, near, once } from '../setup.js';
import type { Check, NamedDesign, Setup } from '../setup.js';
import { ensurePictures, owesPictures, watch } from './pictures.js';

const VARIETIES: Record<string, SampleOptions> = {
  'plain rows': { cells: 150, utilisation: 0.7 },
  'subrows, gaps and rails': { subrows: true, rowGaps: true, alternateRows: true },
  'padding, blockages and halos': { padding: true, blockages: true, halos: true },
  'double-height cells': { doubleHeight: true, alternateRows: true },
  'movable macros': { macros: 2 },
  fences: { fences: true },
};

export function stageChecks(plugin: StagePlugin, setup: Setup): Check[] {
  const bench = new Bench(plugin, setup);
  const runAll = async (inputs: readonly NamedDesign[]): Promise<Trial[]> => {
    const trials = [];
    for (const input of inputs) trials.push(await bench.run(await bench.prepare(input)));
    return trials;
  };
  const trials = once(() => runAll(inputsFor(bench, setup)));
  const onEach = (judge: (trial: Trial) => void) => async () => (await trials()).forEach(judge);
  const first = async (): Promise<Trial> => (await trials())[0];
  const watched = once(async () => watch(bench, await first()));
  const refines = plugin.kind === 'refiner';
  const improves = plugin.kind === 'detailed-placer' || (refines && plugin.objective !== undefined);
  const ensureSound = (trial: Trial): void => {
    ensureResults(trial);
    ensureUnchanged(trial);
    if (improves) ensureNoWorse(trial, plugin, setup);
  };

  const checks = [
    check('results', 'provides what it declares', onEach(ensureResults)),
    check('inputs', 'does not change its inputs', onEach(ensureUnchanged)),
    check('determinism', 'gives the same bytes for the same seed, on one thread and on two', async () =>
      ensureRepeatable(bench, await first(), await watched()),
    ),
    check('abort', 'stops when aborted', async () => ensureAborts(bench, await first(), plugin, setup)),
    check('time-limit', 'still provides what it declares when time is up', async () => {
      for (const turns of [0, 2]) ensureSound(await runOutOfTime(bench, await first(), turns));
    }),
  ];
  if (!plugin.changes?.includes('fixed-cells')) {
    checks.push(check('fixed-cells', 'leaves fixed cells where they are', onEach(ensureFixedStay)));
  }
  if (owesPictures(plugin)) {
    checks.push(
      check('pictures', 'shows its work, if that is long', async () =>
        ensurePictures(await watched(), plugin),
      ),
    );
  }
  if (improves) {
    const judge = onEach((trial) => ensureNoWorse(trial, plugin, setup));
    checks.push(
      check('objective', `${refines ? '' : 'keeps legality and '}never worsens its objective`, judge),
    );
  }
  if (refines) {
    checks.push(
      check('no-move', 'returns its input when it makes no move', async () => {
        const idle =
          setup.idle && new Bench(plugin, { ...setup, options: { ...setup.options, ...setup.idle } });
        for (const trial of await trials()) {
          ensureUnmoved(await runOutOfTime(bench, trial, 0));
          if (idle) ensureUnmoved(await idle.run({ ...trial, name: `${trial.name}, idle` }));
        }
      }),
    );
  }
  if (setup.degenerate ?? !setup.designs) {
    checks.push(
      check('degenerate', 'survives degenerate designs', async () => {
        for (const trial of await runAll(degenerateDesigns(bench.start))) {
          if (!isRefusal(trial, setup)) ensureSound(trial);
        }
      }),
    );
  }
  return checks;
}

function inputsFor(bench: Bench, { designs }: Setup): NamedDesign[] {
  ensure(designs?.length !== 0, 'The setup\'s "designs" is empty.');
  if (designs) return designs.map((input) => ({ name: input.design.name, ...input }));
  return Object.entries(VARIETIES)
    .map(([name, variety], seed) => ({
      name,
      ...sampleDesign({ cells: 100, seed, start: bench.start, ...variety }),
    }))
    .filter((input) => bench.supports(input));
}

function ensureEnded({ name, error }: Trial): void {
  if (error) throw new Error(`On "${name}": ${explain(error)}`, { cause: error });
}

function ensureResults(trial: Trial): void {
  ensureEnded(trial);
  const { name, after } = trial;
  ensure(!after?.failure, `On "${name}": ${after?.failure?.message}`);
}

function ensureUnchanged({ name, changed }: Trial): void {
  ensure(changed.length === 0, `On "${name}", it changed the ${changed.join(' and ')} that it was given.`);
}

function ensureFixedStay({ name, before, result }: Trial): void {
  const { placement } = before.state;
  const { design = before.design, placement: now = placement } = result ?? {};
  const back = netlistEditBetween(design, before.design);
  const moved = checkFixedCells(before.design, placement, back ? followPlacement(now, back, placement) : now);
  ensure(moved.length === 0, `On "${name}": ${describeViolations(moved)}.`);
}

function ensureUnmoved(trial: Trial): void {
  ensureEnded(trial);
  const { name, before, result } = trial;
  const { placement } = before.state;
  const changed = differingKeys(placement, result?.placement ?? placement).join(' and ');
  ensure(!changed, `On "${name}", it had no move to make, and yet changed the placement's ${changed}.`);
}

function ensureNoWorse(trial: Trial, { kind, objective = 'hpwl' }: StagePlugin, setup: Setup): void {
  ensureEnded(trial);
  ensure(
    setup.objective || objective === 'hpwl',
    `Give the setup an "objective" that measures ${objective}.`,
  );
  const { name, before, after = before } = trial;
  const violations = kind === 'refiner' ? [] : checkPlacement(after.design, after.state.placement);
  ensure(violations.length === 0, `On "${name}", it broke legality: ${describeViolations(violations)}.`);
  const measure = ({ design, state }: Snapshot): number =>
    setup.objective?.(design, state) ?? hpwl(design, state.placement);
  const [was, is] = [measure(before), measure(after)];
  ensure(is <= was || near(is, was), `On "${name}", ${objective} rose from ${was} to ${is}.`);
}

function isRefusal({ name, error }: Trial, { refuses = [] }: Setup): boolean {
  if (!isCellwrightError(error) || error.exitCode !== ExitCode.BadInput) return false;
  return refuses.includes(name) || refuses.includes(error.code);
}

/** Being watched must make no difference either. */
async function ensureRepeatable(bench: Bench, first: Trial, watched: Trial): Promise<void> {
  ensureEnded(first);
  for (const threads of [1, 2]) {
    const again = threads === 1 ? watched : await bench.run(first, { threads });
    ensureEnded(again);
    const parts = differingKeys(first.result ?? {}, again.result ?? {}).join(' and ');
    ensure(
      !parts,
      `On "${first.name}", a run ${threads === 1 ? 'with the same seed' : 'on two threads'} gave other ${parts}.`,
    );
  }
}

/** Time runs out after `turns` calls of `proceed`. */
async function runOutOfTime(bench: Bench, input: Prepared, turns: number): Promise<Trial> {
  let calls = 0;
  const override = { proceed: async () => ++calls <= turns, secondsLeft: () => (calls < turns ? 60 : 0) };
  return bench.run({ ...input, name: `${input.name}, out of time` }, { override });
}

/** The abort comes after `turns` calls of `proceed`. The kernel is not told, so only the plugin can stop. */
async function runAborted(
  bench: Bench,
  input: Prepared,
  turns: number,
): Promise<{ told: boolean; stopped: boolean }> {
  const controller = new AbortController();
  if (turns === 0) controller.abort();
  let calls = 0;
  const proceed = async (): Promise<boolean> => {
    if (++calls <= turns) return true;
    controller.abort();
    throw interrupted();
  };
  const { result } = await bench.run(input, { override: { proceed, signal: controller.signal } });
  return { told: calls > turns, stopped: result === undefined };
}

async function ensureAborts(bench: Bench, input: Prepared, plugin: StagePlugin, setup: Setup): Promise<void> {
  const [atOnce, later] = [await runAborted(bench, input, 0), await runAborted(bench, input, 2)];
  for (const { told, stopped } of [atOnce, later]) {
    ensure(stopped || !told, 'It returned a result after context.proceed() threw; let that error pass.');
  }
  const onePass = ['analyzer', 'editor', 'writer'].includes(plugin.kind) && !rulesOf(plugin).moves;
  if (atOnce.stopped || onePass) return;
  // A loop that looks up only every few thousand cells needs a larger design to show it.
  const large = setup.designs ? undefined : sampleDesign({ cells: 5000, start: bench.start });
  const stopped =
    large && (await runAborted(bench, await bench.prepare({ name: 'large', ...large }), 0)).stopped;
  ensure(stopped, 'It ran to the end after an abort; await context.proceed() in its loops.');
}
