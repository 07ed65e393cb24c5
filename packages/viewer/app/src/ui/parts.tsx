import type { ComponentChildren, VNode } from 'preact';
import { formatValue } from '../../../src/draw/format.js';
import { COMMANDS, isEnabled, perform } from '../state/commands.js';
import type { Command } from '../state/commands.js';
import { active } from '../state/desk.js';
import { Icon } from './icons.js';
import type { IconName } from './icons.js';

type CommandName = keyof typeof COMMANDS;

interface ButtonProps {
  readonly name: CommandName;
  readonly icon?: IconName;
  readonly class?: string;
  /** Text in place of the command's icon. */
  readonly children?: ComponentChildren;
}

export function CommandButton({ name, icon, children, class: style }: ButtonProps): VNode {
  const command: Command = COMMANDS[name];
  return (
    <button
      class={children ? `labelled ${style ?? ''}` : style}
      aria-label={command.label}
      title={command.keys.length > 0 ? `${command.label} (${command.keys[0]})` : command.label}
      aria-pressed={command.on?.(active.value)}
      disabled={!isEnabled(command)}
      onClick={() => perform(command)}
    >
      {children ?? <Icon name={icon ?? (name as IconName)} />}
    </button>
  );
}

export function CommandButtons({ names }: { names: readonly (CommandName & IconName)[] }): VNode {
  return (
    <div class="buttons">
      {names.map((name) => (
        <CommandButton key={name} name={name} />
      ))}
    </div>
  );
}

interface SectionProps {
  readonly title: string;
  /** Controls that stand beside the title. */
  readonly tools?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Section({ title, tools, children }: SectionProps): VNode {
  return (
    <section aria-label={title}>
      <div class="section-head">
        <h2>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}

export type Fact = readonly [term: string, value: ComponentChildren];

/** Facts without a value are left out. */
export function Facts({ facts }: { facts: readonly Fact[] }): VNode {
  return (
    <dl>
      {facts
        .filter(([, value]) => value !== undefined)
        .map(([term, value]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{typeof value === 'number' ? formatValue(value) : value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function counted(count: number, noun: string): string {
  return `${formatValue(count)} ${noun}${count === 1 ? '' : 's'}`;
}
