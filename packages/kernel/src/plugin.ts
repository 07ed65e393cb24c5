import type { ArtifactDefinition, Fact, Feature, FeatureDefinition, MetricInfo } from '@cellwright/design';
import type { z } from 'zod';
import { construct } from './injection.js';
import { NO_RULES, STAGE_KINDS } from './kinds.js';
import type { FactReference, KindDefinition, KindRules, StageKind } from './kinds.js';
import { SERVICE_KINDS } from './services.js';
import type { ServiceKind, ServiceKindDefinition, ServiceLookup } from './services.js';
import type { ServiceOf, ServiceReference } from './services.js';
import type { Reader, Stage } from './stage.js';

/** Rises only when plugins written for the last version would break. */
export const API_VERSION = 1;

export type Definition = ArtifactDefinition | FeatureDefinition | KindDefinition | ServiceKindDefinition;

/** What every plugin says of itself. It drives validation, help, the docs and the config's JSON Schema. */
export interface Declaration<Schema extends z.ZodObject> {
  /** Lower-case words joined by hyphens. A package's further plugins are `id/part`. */
  readonly id: string;
  /** One line. */
  readonly summary: string;
  /** The paper or the specification behind it. */
  readonly reference?: string;
  /** Give each option a default, and `.meta({ description, unit })`. */
  readonly options?: Schema;
  /** The services that it looks up. Those that a class injects are found without this. */
  readonly services?: readonly ServiceKind[];
  readonly metrics?: Readonly<Record<string, MetricInfo>>;
  /** Its own artifacts, features and kinds. `definePlugin` adds those that stand in other fields in place of names. */
  readonly defines?: readonly Definition[];
  /** Whether the files that it writes hold edits of the netlist. If no plugin's do, the input's netlist is judged. */
  readonly holdsNetlist?: boolean;
  /** Files and folders that it reads by itself. No stored result is reused once one has changed. */
  readonly files?: readonly string[];
  /** The program that it starts. A worker takes it only if its operator allowed these words. */
  readonly command?: readonly string[];
  /** Whether it needs `context.format`, for which a comparison must send the readers along. */
  readonly usesFormat?: boolean;
  /** The fields of its declaration that depend on its options. */
  declare?(options: z.output<Schema>): Partial<Declaration<z.ZodObject> & StageDeclaration>;
}

export interface StageDeclaration {
  readonly kind: StageKind;
  /** Both default to what is usual for the kind. */
  readonly requires?: readonly Fact[];
  readonly provides?: readonly Fact[];
  /** Facts that still hold after it, although it changes what they depend on. */
  readonly keeps?: readonly Fact[];
  /** Features of a design that it cannot handle. */
  readonly unsupported?: readonly Feature[];
  /** Features that the design no longer has afterwards, such as `unplaced-ports`. */
  readonly resolves?: readonly Feature[];
  /** What it may alter beyond the rights of its kind. Only with `netlist` may it remove or renumber cells. */
  readonly changes?: readonly ('design' | 'netlist' | 'placement' | 'fixed-cells')[];
  /** What it never makes worse. A detailed placer's default is `hpwl`, and a refiner has none. */
  readonly objective?: string;
}

export interface ReaderDeclaration {
  readonly kind: 'reader';
  /** In lower case, with the dot and without `.gz`. */
  readonly extensions: readonly string[];
  /** The flow that suits its inputs, for a run that chooses none: a preset, or the absolute path of a config. */
  readonly preset?: string;
  /** For a format that holds several kinds of design: a quick look at the files, whose answer overrides `preset`. */
  readonly presetFor?: (paths: readonly string[]) => Promise<string | undefined>;
  /** The artifacts that it may make, so that a config's `when` and `unless` can name them. */
  readonly provides?: readonly Fact[];
}

/** A class that the container builds, with `@inject(token(...))` on every constructor parameter. */
export interface ClassOf<Instance> {
  readonly useClass: new (...parameters: never[]) => Instance;
}

export interface ServiceFactory<Kind extends ServiceReference, Options> {
  create(context: { readonly options: Options; readonly service: ServiceLookup }): ServiceOf<Kind>;
}

export type StageDefinition<Schema extends z.ZodObject = z.ZodObject> = Declaration<Schema> &
  StageDeclaration &
  (Stage<z.output<Schema>> | ClassOf<Stage<z.output<Schema>>>);

export type ReaderDefinition<Schema extends z.ZodObject = z.ZodObject> = Declaration<Schema> &
  ReaderDeclaration &
  (Reader<z.output<Schema>> | ClassOf<Reader<z.output<Schema>>>);

export type ServiceDefinition<
  Schema extends z.ZodObject = z.ZodObject,
  Kind extends ServiceReference = ServiceKind,
> = Declaration<Schema> & { readonly kind: Kind } & (
    ServiceFactory<Kind, z.output<Schema>> | ClassOf<ServiceOf<Kind>>
  );

/** A plugin written as a bare object states `apiVersion` itself; `definePlugin` adds it. */
export interface Stamp {
  readonly apiVersion: number;
  /** The address of the kernel that the plugin was defined with. */
  readonly kernel?: string;
}

export type StagePlugin = StageDefinition & Stamp;
export type ReaderPlugin = ReaderDefinition & Stamp;
export type ServicePlugin = ServiceDefinition & Stamp;
export type Plugin = StagePlugin | ReaderPlugin | ServicePlugin;

export const KERNEL_ADDRESS = import.meta.url;

/** The fields in which `definePlugin` takes definitions as well as names. */
interface References extends Record<'requires' | 'provides' | 'keeps', readonly FactReference[]> {
  readonly services: readonly ServiceReference[];
  readonly unsupported: readonly (Feature | FeatureDefinition)[];
  readonly resolves: readonly (Feature | FeatureDefinition)[];
}
type Written<Fields, Kind> = {
  [Key in keyof Fields]: Key extends 'kind'
    ? Kind
    : Key extends keyof References
      ? References[Key]
      : Fields[Key];
};

/** Gives a plugin its types and its API version. A package's default export is one, or an array of them. */
export function definePlugin<Schema extends z.ZodObject>(
  definition: Written<Declaration<Schema> & StageDeclaration, StageKind | KindDefinition> &
    (Stage<z.output<Schema>> | ClassOf<Stage<z.output<Schema>>>),
): StagePlugin;
export function definePlugin<Schema extends z.ZodObject>(
  definition: Written<Declaration<Schema> & ReaderDeclaration, 'reader'> &
    (Reader<z.output<Schema>> | ClassOf<Reader<z.output<Schema>>>),
): ReaderPlugin;
export function definePlugin<Schema extends z.ZodObject, Kind extends ServiceReference>(
  definition: Written<Declaration<Schema>, never> & { readonly kind: Kind } & (
      ServiceFactory<Kind, z.output<Schema>> | ClassOf<ServiceOf<Kind>>
    ),
): ServicePlugin;
export function definePlugin(definition: object): Stamp {
  const plugin = { apiVersion: API_VERSION, kernel: KERNEL_ADDRESS, ...withNames(definition) } as Plugin;
  if (!('useClass' in plugin) || !isStagePlugin(plugin)) return plugin;
  // A stage that is a class can be called, or have its `run` replaced, like any other.
  const run: Stage['run'] = function (this: ClassOf<Stage> | undefined, context) {
    return construct(this ?? plugin, context.options, context.service).run(context);
  };
  return Object.assign({ run }, plugin);
}

/** Puts names in place of definitions, and gathers those in `defines`. Fields that hold none come back as they are. */
export function withNames<Fields extends object>(given: Fields): Fields {
  const found = new Set<Definition>();
  const named = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(named);
    const definition = value as Definition | undefined;
    if (!definition?.defines) return value;
    found.add(definition.defines === 'kind' ? { ...definition, ...namesIn(definition) } : definition);
    return definition.name;
  };
  const namesIn = (fields: object): object => {
    const keys = ['kind', 'requires', 'provides', 'keeps', 'services', 'unsupported', 'resolves'];
    const entries = Object.entries(fields).filter(([key]) => keys.includes(key));
    return Object.fromEntries(entries.map(([key, value]) => [key, named(value)]));
  };
  const names = namesIn(given);
  if (found.size === 0) return given;
  named((given as Partial<Plugin>).defines);
  return { ...given, ...names, defines: [...found] };
}

/** A kind that is no default and that nothing defines is told by the method that the plugin has. */
export function roleOf(plugin: Plugin): 'reader' | 'stage' | 'service' {
  if (plugin.kind === 'reader') return 'reader';
  if (Object.hasOwn(STAGE_KINDS, plugin.kind)) return 'stage';
  if (SERVICE_KINDS.some((kind) => kind === plugin.kind)) return 'service';
  const own = plugin.defines?.find(
    ({ name, defines }) => name === plugin.kind && ['kind', 'service'].includes(defines),
  );
  const runs = own
    ? own.defines === 'kind'
    : 'run' in ('useClass' in plugin ? Object(plugin.useClass?.prototype) : plugin);
  return runs ? 'stage' : 'service';
}

export function isStagePlugin(plugin: Plugin): plugin is StagePlugin {
  return roleOf(plugin) === 'stage';
}

/** The rules of the plugin's kind, with its own declarations laid over them. */
export function rulesOf(plugin: StagePlugin): KindRules {
  const own = plugin.defines?.find(
    (one): one is KindDefinition => one.defines === 'kind' && one.name === plugin.kind,
  );
  const kind: KindRules =
    own ?? (Object.hasOwn(STAGE_KINDS, plugin.kind) ? STAGE_KINDS[plugin.kind] : NO_RULES);
  return {
    requires: plugin.requires ?? kind.requires,
    provides: plugin.provides ?? kind.provides,
    moves: kind.moves || (plugin.changes?.includes('placement') ?? false),
    optional: kind.optional,
  };
}
