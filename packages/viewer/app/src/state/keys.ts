import { COMMANDS, perform } from './commands.js';
import type { Command } from './commands.js';
import { notice } from './notices.js';
import { dialog } from './settings.js';

const SPELLINGS: Readonly<Record<string, string>> = {
  ' ': 'Space',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
};

/** Those that work a button or a list. */
const CONTROL_KEYS = ['Space', '←', '→', '↑', '↓'];

/** Such as `F` or `Ctrl Shift Z`. The command key counts as Ctrl. */
function keyName({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  const name = SPELLINGS[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  // AltGr comes as Ctrl and Alt, and many keyboards need it for brackets.
  if (ctrlKey && altKey) return name;
  return [
    (ctrlKey || metaKey) && 'Ctrl',
    altKey && /^[A-Z←→]$/.test(name) && 'Alt',
    (ctrlKey || metaKey) && shiftKey && 'Shift',
    name,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Has a field hand in what was typed, and says whether that was accepted. */
function enter(field: HTMLElement): boolean {
  const before = notice.value;
  field.blur();
  return notice.value === before || !notice.value?.bad;
}

export function onKeyDown(event: KeyboardEvent): void {
  const name = keyName(event);
  const target = event.target as Element;
  const typing = target.matches('input:not([type=checkbox], [type=radio])');
  const pressing =
    target.matches('button, input') && CONTROL_KEYS.includes(name) && target.matches(':focus-visible');
  if (target.matches('select') && !dialog.value) {
    if (CONTROL_KEYS.includes(name)) return;
    // A list would take a letter as the start of one of its entries.
    if (name.length === 1) event.preventDefault();
  }
  if (dialog.value || pressing || (typing && name !== 'Ctrl S')) return;
  const command = Object.values<Command>(COMMANDS).find(({ keys }) => keys.includes(name));
  if (!command) return;
  event.preventDefault();
  if (typing && !enter(target as HTMLElement)) return;
  void perform(command);
}
