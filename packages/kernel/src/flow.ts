import type { Feature } from '@cellwright/design';
import type { Fact } from './facts.js';
import type { ServiceKind } from './services.js';

export type OptionValues = Readonly<Record<string, unknown>>;

export interface PluginUse {
  /** A plugin's id. */
  readonly use: string;
  readonly options?: OptionValues;
}

export interface StageUse extends PluginUse {
  /** A name for this stage, where the id would not tell it from another. */
  readonly as?: string;
  /** Run only if the input has this feature or fact. */
  readonly when?: Feature | Fact;
  /** Skip if the input has this feature or fact. */
  readonly unless?: Feature | Fact;
}

/** A flow as the kernel takes it: presets, `extends` and command-line settings are already merged in. */
export interface FlowSpec {
  /** A bare string is short for `{ use: id }`. */
  readonly flow: readonly (string | StageUse)[];
  readonly services?: Readonly<Partial<Record<ServiceKind, string | PluginUse>>>;
  /** Reader ids by file extension, in the order in which they read. Readers added to the registry need no entry. */
  readonly readers?: Readonly<Record<string, string>>;
  /** Options by plugin id, for every use of that plugin. Those given at a use come first. */
  readonly options?: Readonly<Record<string, OptionValues>>;
}

export function asUse<Use extends PluginUse>(entry: string | Use): Use {
  return typeof entry === 'string' ? ({ use: entry } as Use) : entry;
}
