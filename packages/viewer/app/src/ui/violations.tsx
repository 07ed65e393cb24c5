import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { formatValue } from '../../../src/draw/format.js';
import { listedFaults, visitedIndex, visitFault } from '../state/faults.js';
import type { Pane } from '../state/pane.js';
import { Icon } from './icons.js';
import { LongList } from './long-list.js';
import { CommandButtons, Section } from './parts.js';

const AT_FIRST = 4;

/** Every violation, to click or to step through. One kind is open at a time, so that all kinds stay in sight. */
export function Violations({ pane }: { pane: Pane }): VNode | null {
  const verdict = pane.verdict.value;
  const faults = useMemo(() => listedFaults(pane), [verdict]);
  if (!verdict?.violations.length) return null;
  const visited = visitedIndex(pane, faults);
  const openKind = faults[Math.max(0, visited)].kind;
  const stepper = (
    <>
      <output>{visited >= 0 && `${formatValue(visited + 1)} of ${formatValue(faults.length)}`}</output>
      <CommandButtons names={['previousFault', 'nextFault']} />
    </>
  );
  return (
    <Section title="Violations" tools={stepper}>
      {verdict.violations.map(({ kind, count, capped }) => {
        const own = faults.filter((fault) => fault.kind === kind);
        return (
          <div key={kind}>
            <button
              class="kind bad"
              aria-expanded={kind === openKind}
              onClick={() => visitFault(pane, own[0])}
            >
              <Icon name="nextFault" />
              {`${formatValue(count)}${capped ? '+' : ''} ${kind}`}
            </button>
            {kind === openKind && (
              <div class="faults">
                <LongList label={kind} items={own} atFirst={AT_FIRST} current={faults[visited]}>
                  {(fault) => (
                    <button onClick={() => visitFault(pane, fault)}>
                      <span class="name">{fault.label}</span>
                    </button>
                  )}
                </LongList>
                {count > own.length && <p class="muted">The first {formatValue(own.length)} are listed.</p>}
              </div>
            )}
          </div>
        );
      })}
    </Section>
  );
}
