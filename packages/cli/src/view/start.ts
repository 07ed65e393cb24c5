// What a run that continues an edited layout starts from.
import { definitionsOf, rulesOf, stepsFor } from '@cellwright/kernel';
import type { Input, Plan, Snapshot, Step } from '@cellwright/kernel';
import { Definitions, EARLIER_ROUTES, LAYOUT_STYLE, lockCells, ROUTES, WIRES } from '@cellwright/model';
import type { Artifacts, PlacedDesign } from '@cellwright/model';
import { netOf, NO_NET } from '@cellwright/viewer/server';
import type { Edited } from './edited.js';
import { checkFit, isSure, unfit } from './fit.js';
import { HAND_WORK } from './hand-work.js';
import { wiresFile } from './save.js';
import { onRowsOf, UNROUTED_INPUT, unroutedInputOf, withoutFeedCells } from './unroute.js';

/** What a flow does to the wires that it is given. */
type Fate = 'kept' | 'remade' | 'dropped';

export interface Start {
  readonly input: Omit<Input, 'sources'>;
  /** What the run will throw away, in words that follow the preset's name. */
  readonly losses: readonly string[];
}

const LOSSES = {
  dropped: 'drops the wires, so the result is not routed',
  remade: 'replaces all wires with new ones',
  drawn: 'drops the wires that were drawn by hand',
};

/** `first` is the first stage of the run that was edited. Throws if the plan cannot run on this layout. */
export function startFor(plan: Plan, edited: Edited, first: Snapshot): Start {
  const { layout, snapshot, locks, marks, moved } = edited;
  const definitions = definitionsOf([...plan.readers, ...plan.steps]);
  const channels = layout.wires && fateOf(WIRES, plan.steps.filter(isSure));
  const unrouted = layout.wires && unroutedInputOf(first);
  const given = { design: lockCells(snapshot.design, locks), placement: snapshot.state.placement };
  const { design, placement } =
    channels && channels !== 'kept' ? withoutChannels(given, edited, channels, unrouted) : given;

  const { [WIRES]: wires, [LAYOUT_STYLE]: style, ...others } = snapshot.state.artifacts;
  const artifacts: Artifacts = {
    ...(layout.routes && EARLIER_ROUTES.holding(layout.routes)),
    ...definitions.carry(others, { moved: moved || design !== given.design, keeps: [ROUTES.name] }),
    ...(channels === 'kept' && { [WIRES]: wires }),
    ...(style !== undefined && channels !== 'dropped' && { [LAYOUT_STYLE]: style }),
    ...(unrouted && UNROUTED_INPUT.holding(unrouted)),
    ...HAND_WORK.holding({ locks: locks.map((cell) => snapshot.design.cells.names[cell]), marks: [] }),
  };
  const files = channels === 'kept' ? wiresFile(edited) : [];
  const input = { ...snapshot, design, state: { placement, artifacts }, files };

  const steps = stepsFor(plan.steps, design, input.state, definitions);
  checkFit(steps, input);
  const losses = [
    (channels === 'dropped' || (layout.routes && fateOf(ROUTES.name, steps) === 'dropped')) && LOSSES.dropped,
    channels === 'remade' && LOSSES.remade,
    !layout.wires && marks.some((mark) => netOf(mark) !== NO_NET) && LOSSES.drawn,
  ];
  return { input, losses: losses.filter((loss) => typeof loss === 'string') };
}

function fateOf(artifact: string, steps: readonly Step[]): Fate {
  const definitions = new Definitions();
  return steps.reduce<Fate>((fate, { plugin }) => {
    const { moves, provides } = rulesOf(plugin);
    if (provides.includes(artifact)) return 'remade';
    const changed = [...(moves ? ['placement'] : []), ...(plugin.changes ?? [])];
    return definitions.lostBy(changed, plugin.keeps ?? []).includes(artifact) ? 'dropped' : fate;
  }, 'kept');
}

/** Only the file of the wires can hold rows that have moved apart, so a flow that ends without wires gets the input's. */
function withoutChannels(
  given: PlacedDesign,
  { layout, snapshot, locks }: Edited,
  fate: Fate,
  input: PlacedDesign | undefined,
): PlacedDesign {
  if (!input) {
    throw unfit(
      'This run does not have the design as it was before routing.',
      "Open the design's own files, with the saved layout as --placement.",
    );
  }
  const isGateArray = layout.wires?.channels.some(({ capacity }) => capacity !== undefined);
  if (fate === 'remade' && isGateArray && !(LAYOUT_STYLE in snapshot.state.artifacts))
    throw unfit(
      "A saved layout does not describe its gate array's base.",
      'Open the folder of the run that made it.',
    );
  if (fate === 'remade' || input.design.rows.length === 0) return withoutFeedCells(given, input.design);
  if (locks.length > 0)
    throw unfit('It closes the channels, which would move the locked cells.', 'Unlock them, or route again.');
  return onRowsOf(input, given);
}
