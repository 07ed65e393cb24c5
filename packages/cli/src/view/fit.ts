// Why a flow cannot run on an edited layout, beyond what its stages declare.
import { CellwrightError, checkInput, rulesOf } from '@cellwright/kernel';
import type { Snapshot, Step } from '@cellwright/kernel';
import { checkPlacement, describeViolations, FILLED_ROWS, Fixity, floorplanFault } from '@cellwright/model';
import { isGapFiller, POWER_GRID, PROCESS } from '@cellwright/model';

type Given = Pick<Snapshot, 'design' | 'state'>;

/** `steps` are those that apply to the input. */
export function checkFit(steps: readonly Step[], input: Snapshot): void {
  checkNeeds(steps, input);
  checkRoom(steps, input);
  checkInput(steps, input);
}

/** Whether it runs on any input. */
export function isSure({ when, unless }: Step): boolean {
  return (when ?? unless) === undefined;
}

/** What stages need without declaring it, and would find missing only when their turn came. */
function checkNeeds(steps: readonly Step[], { design, state }: Given): void {
  const provides = ({ plugin }: Step, fact: string): boolean => rulesOf(plugin).provides.includes(fact);
  const packsBlocks = steps.some(
    (step) => step.plugin.kind === 'floorplanner' && provides(step, 'legal-placement'),
  );
  const fault = packsBlocks ? floorplanFault(design) : undefined;
  if (fault?.code === 'not-a-floorplan') throw new CellwrightError(fault);
  if (steps.some((step) => provides(step, POWER_GRID.name)) && !PROCESS.of(state))
    throw unfit('It draws a power grid, which takes a process.', 'Open or run the design with --pdk.');
}

/** A stage must not be blamed for what it may not touch: fixed fillers, and cells that are locked in wrong places. */
function checkRoom(steps: readonly Step[], { design, state }: Given): void {
  const { fixed } = design.cells;
  const moves = ({ plugin }: Step): boolean => rulesOf(plugin).moves;
  const liftsFillers = steps.some(({ plugin }) =>
    plugin.resolves?.some((feature: string) => feature === FILLED_ROWS.name),
  );
  const isFull = (): boolean =>
    fixed.some((fixity, cell) => fixity && isGapFiller(design, cell)) &&
    FILLED_ROWS.detect({ design, ...state });
  if (steps.filter(isSure).some(moves) && !liftsFillers && isFull())
    throw unfit(
      'The rows are full of fillers, so no cell can move.',
      'Reroute takes them out, and puts them back.',
    );

  if (!steps.some(moves) || !fixed.includes(Fixity.Locked)) return;
  const stays = (cell: number): boolean =>
    fixed[cell] !== Fixity.Movable && !(liftsFillers && isGapFiller(design, cell));
  const x = state.placement.x.map((value, cell) => (stays(cell) ? value : NaN));
  const faults = checkPlacement(design, { ...state.placement, x }).filter(({ kind }) => kind !== 'unplaced');
  if (faults.length === 0) return;
  throw new CellwrightError({
    code: 'illegal-lock',
    message: `Cells are locked where they may not be: ${describeViolations(faults)}.`,
    remedy: 'Unlock them, or move them and lock them again.',
  });
}

export function unfit(message: string, remedy: string): CellwrightError {
  return new CellwrightError({ code: 'unfit-preset', message, remedy });
}
