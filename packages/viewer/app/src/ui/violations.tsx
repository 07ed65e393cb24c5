import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { formatValue } from '../../../src/draw/format.js';
import { listedFaults, visitedIndex, visitFault } from '../state/faults.js';
import type { Pane } from '../state/pane.js';
import { LongList } from './long-list.js';
import { CommandButtons, Section } from './parts.js';

const AT_FIRST = 4;

/** Every violation, kind by kind, to click or to step through. */
export function Violations({ pane }: { pane: Pane }): VNode | null {
  const verdict = pane.verdict.value;
  const faults = useMemo(() => listedFaults(pane), [verdict]);
  if (!verdict?.violations.length) return null;
  const visited = visitedIndex(pane, faults);
  const stepper = (
    <>
      <output>{visited >= 0 && `${formatValue(visited + 1)} of ${formatValue(faults.length)}`}</output>
      <CommandButtons names={['previousFault', 'nextFault']} />
    </>
  );
  return (
    <Section title="Violations" tools={stepper}>
      <div class="faults">
        {verdict.violations.map(({ kind, count, capped }) => {
          const own = faults.filter((fault) => fault.kind === kind);
          return (
            <div key={kind}>
              <h4 class="bad">
                {formatValue(count)}
                {capped && '+'} {kind}
              </h4>
              <LongList label={kind} items={own} atFirst={AT_FIRST} current={faults[visited]}>
                {(fault) => (
                  <button onClick={() => visitFault(pane, fault)}>
                    <span class="name">{fault.label}</span>
                  </button>
                )}
              </LongList>
              {count > own.length && <p class="muted">The first {formatValue(own.length)} are listed.</p>}
            </div>
          );
        })}
      </div>
    </Section>
  );
}
