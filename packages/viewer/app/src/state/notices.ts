import { signal } from '@preact/signals';

const SHOWN_MILLISECONDS = 6000;

export interface Notice {
  readonly text: string;
  readonly bad: boolean;
  readonly action?: { readonly label: string; run(): void };
}

export const notice = signal<Notice | undefined>(undefined);

/** Good news goes away by itself. */
export function announce(text: string): void {
  const shown = (notice.value = { text, bad: false });
  setTimeout(() => notice.value === shown && (notice.value = undefined), SHOWN_MILLISECONDS);
}

export function propose(text: string, action: Notice['action']): Notice {
  return (notice.value = { text, bad: false, action });
}

export function complain(error: unknown): void {
  notice.value = { text: error instanceof Error ? error.message : String(error), bad: true };
}
