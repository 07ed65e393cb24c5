import type { Executor, MilpSolver, Partitioner, TimingEngine, WirelengthModel } from '@cellwright/design';
import type { ServicePlugin } from './plugin.js';

/** The interface behind each default kind of service. The keys are also those of `services` in a config. */
export interface Services {
  partitioner: Partitioner;
  'wirelength-model': WirelengthModel;
  'timing-engine': TimingEngine;
  'milp-solver': MilpSolver;
  executor: Executor;
}
export type ServiceKind = keyof Services;

export const SERVICE_KINDS = [
  'partitioner',
  'wirelength-model',
  'timing-engine',
  'milp-solver',
  'executor',
] as const satisfies readonly ServiceKind[];

export interface ServiceKindDefinition<Service = unknown> {
  readonly defines: 'service';
  readonly name: string;
  /** The plugin that serves where the config names none. */
  readonly fallback?: () => ServicePlugin;
  /** Never set: it carries the interface. */
  readonly interface?: Service;
}

/** A new kind of service: the `kind` of its plugins, and what its users give to `token` or `services`. */
export function defineService<Service>(
  service: Pick<ServiceKindDefinition, 'name' | 'fallback'>,
): ServiceKindDefinition<Service> {
  return { ...service, defines: 'service' };
}

export type ServiceReference = ServiceKind | ServiceKindDefinition;

export type ServiceOf<Kind extends ServiceReference> =
  Kind extends ServiceKindDefinition<infer Service> ? Service : Services[Kind & ServiceKind];

/** Gives the configured service of a kind that the plugin declared in `services`. */
export interface ServiceLookup {
  <Service>(kind: ServiceKindDefinition<Service>): Service;
  <K extends ServiceKind>(kind: K): Services[K];
}

export function nameOf(reference: string | { readonly name: string }): string {
  return typeof reference === 'string' ? reference : reference.name;
}

/** What each token stands for. A constructor's tokens are all that is known of the services that it needs. */
export const TOKENS = new Map<symbol, ServiceReference | 'options'>();

/** For `@inject(...)`: a service by its kind, or the plugin's own parsed options. */
export function token(name: ServiceReference | 'options'): symbol {
  const symbol = Symbol.for(`cellwright.${nameOf(name)}`);
  if (typeof name !== 'string' || !TOKENS.has(symbol)) TOKENS.set(symbol, name);
  return symbol;
}
for (const name of [...SERVICE_KINDS, 'options'] as const) token(name);
