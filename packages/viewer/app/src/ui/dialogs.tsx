import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { COMMANDS } from '../state/commands.js';
import type { Command } from '../state/commands.js';
import { dialog } from '../state/settings.js';
import { ContinueForm } from './continue-form.js';
import { Icon } from './icons.js';
import { Facts, Section } from './parts.js';
import type { Fact } from './parts.js';

const POINTER: readonly Fact[] = [
  ['Pan, or move what you clicked', 'Drag'],
  ['Zoom', 'Wheel'],
  ['Add to the selection', 'Shift click'],
  ['Select an area', 'Shift drag'],
  ['Give up, or deselect', <kbd>Esc</kbd>],
];

export function Dialogs(): VNode | null {
  if (dialog.value !== 'continue') return dialog.value === 'help' ? <Help /> : null;
  return (
    <Dialog title="Continue with a preset">
      <ContinueForm />
    </Dialog>
  );
}

function Dialog({ title, children }: { title: string; children: ComponentChildren }): VNode {
  const element = useRef<HTMLDialogElement>(null);
  useEffect(() => element.current?.showModal(), []);
  return (
    <dialog ref={element} aria-label={title} onClose={() => (dialog.value = undefined)}>
      <header>
        <h3>{title}</h3>
        <button aria-label="Close" onClick={() => (dialog.value = undefined)}>
          <Icon name="close" />
        </button>
      </header>
      {children}
    </dialog>
  );
}

function Help(): VNode {
  const groups = new Map<string, Map<string, VNode[]>>();
  for (const { group, label, keys } of Object.values<Command>(COMMANDS)) {
    const labels = groups.get(group) ?? new Map<string, VNode[]>();
    if (keys.length > 0)
      groups.set(group, labels.set(label, [...(labels.get(label) ?? []), <kbd>{keys[0]}</kbd>]));
  }
  return (
    <Dialog title="Shortcuts">
      <div class="columns">
        {Array.from(groups, ([title, labels]) => (
          <Section key={title} title={title}>
            <Facts facts={[...labels]} />
          </Section>
        ))}
        <Section title="Pointer">
          <Facts facts={POINTER} />
        </Section>
      </div>
    </Dialog>
  );
}
