import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { formatPercent, formatValue } from '../../../src/draw/format.js';
import type { StageSummary, Turn } from '../../../src/layout/protocol.js';
import { active, playing } from '../state/desk.js';
import { CommandButton, counted } from './parts.js';

const BAR_PIXELS = 84;

interface Entry extends Pick<StageSummary, 'name' | 'within' | 'discarded'> {
  readonly figure: string;
  /** Of the bar. */
  readonly share: number;
  readonly isCurrent: boolean;
  readonly show: () => void;
}

/** The stages of the active run, each with its wirelength as a figure and as a bar. */
export function Timeline(): VNode {
  const pane = active.value;
  const { stages = [], progress } = pane.summary.value ?? {};
  const current = pane.progress.value ? stages.length : pane.stage.value;
  const longest = Math.max(...stages.map(({ hpwl = 0 }) => hpwl));
  const nav = useRef<HTMLElement>(null);
  useEffect(
    () => void nav.current?.querySelector('[aria-current=true]')?.scrollIntoView({ inline: 'nearest' }),
    [current, pane.run.value],
  );

  const entries = stages.map(({ hpwl = 0, ...stage }, index): Entry => ({
    ...stage,
    figure: hpwl ? formatValue(hpwl) : '–',
    share: hpwl / longest,
    isCurrent: index === current,
    show: () => pane.goTo(index),
  }));
  if (progress) {
    entries.push({
      name: progress.stage,
      figure: formatPercent(progress.fraction, 0),
      share: progress.fraction,
      isCurrent: current === stages.length,
      show: () => pane.show(pane.run.value),
    });
  }
  return (
    <nav ref={nav} aria-label="Stages">
      <CommandButton name="play" icon={playing.value ? 'pause' : 'play'} class="round" />
      <Sequence entries={entries} depth={0} />
    </nav>
  );
}

/** Neighbours with the same key. One without a key stands alone. */
function runsOf(entries: readonly Entry[], keyOf: (entry: Entry) => number | undefined): Entry[][] {
  const runs: Entry[][] = [];
  entries.forEach((entry, at) => {
    if (at > 0 && keyOf(entry) !== undefined && keyOf(entry) === keyOf(entries[at - 1]))
      runs.at(-1)?.push(entry);
    else runs.push([entry]);
  });
  return runs;
}

interface Props {
  readonly entries: readonly Entry[];
  /** How many loops and best-ofs lie round these. */
  readonly depth: number;
}

function Sequence({ entries, depth }: Props): VNode {
  return (
    <ol>
      {runsOf(entries, ({ within }) => within?.[depth]?.group).map((members, at) => {
        const turn = members[0].within?.[depth];
        return (
          <li key={at}>
            {turn ? <Group entries={members} depth={depth} turn={turn} /> : <Stage {...members[0]} />}
          </li>
        );
      })}
    </ol>
  );
}

function Group({ entries, depth, turn: { kind, until, by = 'hpwl' } }: Props & { turn: Turn }): VNode {
  const turns = runsOf(entries, ({ within }) => within?.[depth].index);
  const lost = turns.map((members) => members.every(({ discarded }) => discarded));
  // Until the last try has ended none has lost, and within a try that lost all have.
  const isDecided = kind === 'bestOf' && lost.includes(true) && lost.includes(false);
  const title =
    kind === 'bestOf'
      ? `Best of ${turns.length} by ${by}`
      : `Loop of ${counted(turns.length, 'round')}${until ? `, until ${until}` : ''}`;
  return (
    <div class="group" role="group" aria-label={title}>
      <strong>{title}</strong>
      <div class="turns">
        {turns.map((members, at) => {
          const outcome = !isDecided ? '' : lost[at] ? 'lost' : 'kept';
          const name = `${kind === 'bestOf' ? 'Try' : 'Round'} ${(members[0].within?.[depth].index ?? at) + 1}`;
          return (
            <div key={at} class={`turn ${outcome}`} role="group" aria-label={`${name} ${outcome}`.trim()}>
              <span>
                {name} <b>{outcome}</b>
              </span>
              <Sequence entries={members} depth={depth + 1} />
            </div>
          );
        })}
      </div>
    </div>
  );
}

function Stage({ name, figure, share, isCurrent, show }: Entry): VNode {
  return (
    <button aria-current={isCurrent} onClick={() => ((playing.value = false), show())}>
      <span class="name">{name}</span>
      <span class="muted">{figure}</span>
      <i style={{ width: `${BAR_PIXELS * (share || 0)}px` }} />
    </button>
  );
}
