import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { formatValue } from '../../../src/draw/format.js';
import { findByName, selectionOf } from '../scene/search.js';
import type { Hit } from '../scene/search.js';
import { active } from '../state/desk.js';
import { Icon } from './icons.js';

const AT_FIRST = 12;
const MORE = 100;

export function Search(): VNode {
  const text = useSignal('');
  const chosen = useSignal(0);
  const most = useSignal(AT_FIRST);
  const list = useRef<HTMLUListElement>(null);
  const open = useSignal(false);
  const design = active.value.scene.value?.design;
  const { hits, total } = useMemo(
    () => (design ? findByName(design, text.value, most.value) : { hits: [], total: 0 }),
    [design?.cells.names, design?.cells.master, text.value, most.value],
  );
  useEffect(
    () => void list.current?.children[chosen.value]?.scrollIntoView({ block: 'nearest' }),
    [chosen.value],
  );
  const shown = open.value && text.value.trim() !== '';

  const take = (hit: Hit): void => {
    if (design) active.value.find(selectionOf(design, hit));
    (document.activeElement as HTMLElement | null)?.blur();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: hits.length - 1 }[event.key];
    const atEnd = event.key === 'ArrowDown' && chosen.value === hits.length - 1;
    if (atEnd && total > hits.length) {
      most.value += MORE;
      chosen.value++;
    } else if (step !== undefined) chosen.value = (chosen.value + step) % (hits.length || 1);
    else if (event.key === 'Enter' && hits[chosen.value]) take(hits[chosen.value]);
    else if (event.key === 'Escape') (event.target as HTMLElement).blur();
    else return;
    event.preventDefault();
  };
  return (
    <div class="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label="Find a cell, net or master"
        aria-activedescendant={shown ? `hit-${chosen.value}` : undefined}
        placeholder="Find a cell, net or master"
        spellcheck={false}
        onInput={({ currentTarget }) => {
          text.value = currentTarget.value;
          chosen.value = 0;
          most.value = AT_FIRST;
        }}
        onFocus={() => (open.value = true)}
        onBlur={() => (open.value = false)}
        onKeyDown={onKeyDown}
      />
      <kbd>/</kbd>
      {shown && (
        <ul ref={list} role="listbox" aria-label="Matches" onMouseDown={(event) => event.preventDefault()}>
          {hits.map((hit, at) => (
            <li
              key={at}
              id={`hit-${at}`}
              role="option"
              aria-selected={at === chosen.value}
              onClick={() => take(hit)}
            >
              <span class="name">{hit.name}</span>
              <span class="muted">{hit.kind}</span>
            </li>
          ))}
          {total > hits.length && (
            <li class="more" onClick={() => (most.value += MORE)}>
              {formatValue(total - hits.length)} more
            </li>
          )}
          {hits.length === 0 && <li class="muted">Nothing has that name.</li>}
        </ul>
      )}
    </div>
  );
}
