import { MAX_QUEUE } from '../src/layout';

// A binary heap of 64-bit items, each a priority above a value. The first item is at index 1.
let items: usize = 0;
let size: usize = 0;

export function resetQueue(address: usize): void {
  items = address;
  size = 0;
}

export function queueIsEmpty(): bool {
  return size == 0;
}

export function push(priority: i32, value: i32): void {
  if (size + 2 >= <usize>MAX_QUEUE) return;
  const item = ((<u64>priority) << 32) | (<u64>(<u32>value));
  const base = items;
  let at = ++size;
  while (at > 1) {
    const parent = load<u64>(base + ((at >> 1) << 3));
    if (parent <= item) break;
    store<u64>(base + (at << 3), parent);
    at >>= 1;
  }
  store<u64>(base + (at << 3), item);
}

export function pop(): i32 {
  const base = items;
  const top = load<u64>(base, 8);
  const last = load<u64>(base + (size << 3));
  // A sentinel spares the test for a second child.
  store<u64>(base + (size << 3), u64.MAX_VALUE);
  const count = --size;
  let at: usize = 1;
  for (let child: usize = 2; child <= count; child = at << 1) {
    const left = load<u64>(base + (child << 3));
    const right = load<u64>(base + (child << 3), 8);
    const least = min(left, right);
    if (last <= least) break;
    store<u64>(base + (at << 3), least);
    at = child + <usize>(right < left);
  }
  store<u64>(base + (at << 3), last);
  return <i32>top;
}
