import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Offer } from '../../../src/layout/protocol.js';
import { api } from '../api.js';
import { continueWith, likelyPreset } from '../state/continuing.js';
import { active } from '../state/desk.js';
import { announce, complain } from '../state/notices.js';
import { dialog } from '../state/settings.js';
import { counted } from './parts.js';

/** The presets that can run on the edited layout, what the chosen one would throw away, and why the others cannot. */
export function ContinueForm(): VNode {
  const pane = active.value;
  const work = pane.work.value;
  const offers = useSignal<readonly Offer[] | undefined>(undefined);
  const chosen = useSignal(likelyPreset(pane));
  const checked = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (!work) return;
    api.offers(work.run, work.edits()).then(
      (found) => (offers.value = found),
      (error: unknown) => ((dialog.value = undefined), complain(error)),
    );
  }, [work]);
  useEffect(() => checked.current?.focus(), [offers.value]);
  if (!offers.value) return <p class="muted">Finding the presets that fit this layout…</p>;

  const offer = offers.value.find(({ name }) => name === chosen.value);
  const losses = offer?.losses.join(', and ');
  const start = (event: Event): void => {
    event.preventDefault();
    dialog.value = undefined;
    continueWith(pane, chosen.value).then(() => losses && announce(`${chosen.value} ${losses}.`), complain);
  };
  return (
    <form onSubmit={start}>
      <div class="presets">
        {offers.value
          .filter(({ refusal }) => !refusal)
          .map(({ name, summary }) => (
            <label key={name}>
              <input
                type="radio"
                name="preset"
                aria-label={name}
                ref={chosen.value === name ? checked : undefined}
                checked={chosen.value === name}
                onChange={() => (chosen.value = name)}
              />
              <strong>{name}</strong>
              <span class="muted">{summary}</span>
            </label>
          ))}
        <Refusals offers={offers.value.filter(({ refusal }) => refusal)} />
      </div>
      {(offer?.refusal || losses) && (
        <p class="caution bad" role="note">
          <strong>{chosen.value}</strong> {offer?.refusal ? `cannot run. ${offer.refusal}` : `${losses}.`}
        </p>
      )}
      <footer>
        <span class="muted">
          A new run starts from your edits, in a folder of its own, with{' '}
          {counted(work?.editor.scene.locks.size ?? 0, 'locked cell')}.
        </span>
        <button class="labelled primary" disabled={!offer || offer.refusal !== undefined}>
          Run
        </button>
      </footer>
    </form>
  );
}

/** Presets that are refused for one reason stand together. */
function Refusals({ offers }: { offers: readonly Offer[] }): VNode | null {
  const reasons = new Set(offers.map(({ refusal }) => refusal));
  const namesFor = (reason?: string): string[] =>
    offers.filter(({ refusal }) => refusal === reason).map(({ name }) => name);
  if (offers.length === 0) return null;
  return (
    <details>
      <summary class="muted">{counted(offers.length, 'preset')} cannot run on this layout</summary>
      {Array.from(reasons, (reason) => (
        <p key={reason}>
          {reason} <span class="muted">({namesFor(reason).join(', ')})</span>
        </p>
      ))}
    </details>
  );
}
