import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { formatValue } from '../../../src/draw/format.js';

/** How many more each click shows. */
const MORE = 100;

interface Props<Item> {
  readonly label: string;
  readonly items: readonly Item[];
  readonly atFirst: number;
  /** It is marked, and kept in sight. */
  readonly current?: Item;
  readonly children: (item: Item) => VNode;
}

/** Shows its first items, says how many more there are, and shows those on a click. */
export function LongList<Item>({ label, items, atFirst, current, children }: Props<Item>): VNode {
  const wanted = useSignal(atFirst);
  const list = useRef<HTMLUListElement>(null);
  const marked = current === undefined ? -1 : items.indexOf(current);
  useEffect(() => void list.current?.children[marked]?.scrollIntoView({ block: 'nearest' }), [marked]);
  const shown = items.slice(0, Math.max(wanted.value, marked + 1));
  return (
    <ul ref={list} class="list" aria-label={label}>
      {shown.map((item, at) => (
        <li key={at} aria-current={at === marked}>
          {children(item)}
        </li>
      ))}
      {items.length > shown.length && (
        <li>
          <button class="more" onClick={() => (wanted.value = shown.length + MORE)}>
            {formatValue(items.length - shown.length)} more
          </button>
        </li>
      )}
    </ul>
  );
}
