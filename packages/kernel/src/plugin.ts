import type { Feature } from '@cellwright/design';
import type { z } from 'zod';
import type { Fact } from './facts.js';
import { STAGE_KINDS } from './kinds.js';
import type { KindRules, StageKind } from './kinds.js';
import type { ServiceKind, ServiceLookup, Services } from './services.js';
import type { Reader, Stage } from './stage.js';
import type { MetricInfo } from './state.js';

/** Rises only when plugins written for the last version would break. */
export const API_VERSION = 1;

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
}

export interface StageDeclaration {
  readonly kind: StageKind;
  /** Both default to what is usual for the kind. */
  readonly requires?: readonly Fact[];
  readonly provides?: readonly Fact[];
  /** Features of a design that it cannot handle. */
  readonly unsupported?: readonly Feature[];
  /** Features that the design no longer has afterwards, such as `unplaced-ports`. */
  readonly resolves?: readonly Feature[];
  /** What it may alter beyond the rights of its kind. */
  readonly changes?: readonly ('design' | 'placement' | 'fixed-cells')[];
  /** What a detailed placer never makes worse. The default is `hpwl`. */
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

export interface ServiceFactory<Kind extends ServiceKind, Options> {
  create(context: { readonly options: Options; readonly service: ServiceLookup }): Services[Kind];
}

export type StageDefinition<Schema extends z.ZodObject = z.ZodObject> = Declaration<Schema> &
  StageDeclaration &
  (Stage<z.output<Schema>> | ClassOf<Stage<z.output<Schema>>>);

export type ReaderDefinition<Schema extends z.ZodObject = z.ZodObject> = Declaration<Schema> &
  ReaderDeclaration &
  (Reader<z.output<Schema>> | ClassOf<Reader<z.output<Schema>>>);

export type ServiceDefinition<
  Schema extends z.ZodObject = z.ZodObject,
  Kind extends ServiceKind = ServiceKind,
> = Declaration<Schema> & { readonly kind: Kind } & (
    ServiceFactory<Kind, z.output<Schema>> | ClassOf<Services[Kind]>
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

/** Gives a plugin its types and its API version. A package's default export is one, or an array of them. */
export function definePlugin<Schema extends z.ZodObject>(definition: StageDefinition<Schema>): StagePlugin;
export function definePlugin<Schema extends z.ZodObject>(definition: ReaderDefinition<Schema>): ReaderPlugin;
export function definePlugin<Schema extends z.ZodObject, Kind extends ServiceKind>(
  definition: ServiceDefinition<Schema, Kind>,
): ServicePlugin;
export function definePlugin(definition: object): Stamp {
  return { apiVersion: API_VERSION, kernel: KERNEL_ADDRESS, ...definition };
}

export function isStagePlugin(plugin: Plugin): plugin is StagePlugin {
  return Object.hasOwn(STAGE_KINDS, plugin.kind);
}

/** The rules of the plugin's kind, with its own declarations laid over them. */
export function rulesOf(plugin: StagePlugin): KindRules {
  const kind: KindRules = STAGE_KINDS[plugin.kind];
  return {
    requires: plugin.requires ?? kind.requires,
    provides: plugin.provides ?? kind.provides,
    moves: kind.moves || (plugin.changes?.includes('placement') ?? false),
    optional: kind.optional,
  };
}
