/// <reference types="reflect-metadata" />
import { createRequire } from 'node:module';
import { CellwrightError } from '@cellwright/design';
import type * as Tsyringe from 'tsyringe';
import type { DependencyContainer } from 'tsyringe';
import { blamedOn } from './errors.js';
import type { ClassOf, Plugin, ServicePlugin } from './plugin.js';
import { nameOf, token, TOKENS } from './services.js';
import type { ServiceKind, ServiceLookup, ServiceReference } from './services.js';

// Both are CommonJS. An `import` would first scan their source for its exports, which takes longer than running it.
const load = createRequire(import.meta.url);
load('reflect-metadata/lite');
const tsyringe: typeof Tsyringe = load('tsyringe');
const { container, instanceCachingFactory } = tsyringe;

export const inject: typeof Tsyringe.inject = tsyringe.inject;
export const injectable: typeof Tsyringe.injectable = tsyringe.injectable;

type Parameter = Parameters<typeof token>[0];

/** A plugin together with its parsed options. */
export interface Configured<P extends Plugin = Plugin> {
  readonly plugin: P;
  readonly options: Record<string, unknown>;
  /** The plugin as it was loaded, before `declare`; null for a service's fallback, which is in no registry. */
  readonly loaded?: Plugin | null;
}

/** The services that a plugin declares or injects, by their definitions where it gave those. */
export function serviceReferencesOf(plugin: Plugin): ServiceReference[] {
  const defined = plugin.defines?.filter((definition) => definition.defines === 'service');
  const declared = plugin.services?.map((kind) => defined?.find(({ name }) => name === kind) ?? kind) ?? [];
  const injected = 'useClass' in plugin ? parametersOf(plugin.id, plugin.useClass) : [];
  return [...declared, ...injected.filter((one) => one !== 'options')];
}

export function servicesOf(plugin: Plugin): ServiceKind[] {
  return [...new Set(serviceReferencesOf(plugin).map(nameOf))] as ServiceKind[];
}

/** Lets the container build a stand-in that has the class's decorations, from tokens that resolve to their names. */
function parametersOf(id: string, type: ClassOf<unknown>['useClass']): Parameter[] {
  const found: Parameter[] = [];
  // A class without parameters has its parent's.
  const parent =
    type.length === 0 && Reflect.getOwnMetadataKeys(type).length === 0 && Object.getPrototypeOf(type);
  if (parent && parent !== Function.prototype) return parametersOf(id, parent);
  class StandIn {
    readonly count: number;
    constructor(...parameters: Parameter[]) {
      this.count = found.push(...parameters);
    }
  }
  for (const key of Reflect.getOwnMetadataKeys(type))
    if (key !== 'design:paramtypes') Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, type), StandIn);
  injectable()(StandIn);
  const scope = container.createChildContainer();
  for (const [symbol, parameter] of TOKENS) scope.registerInstance(symbol, parameter);
  scope.resolve(StandIn);
  const bare = Array.from({ length: type.length }).findIndex((_, position) => found[position] === undefined);
  if (bare < 0) return found;
  throw new CellwrightError({
    code: 'invalid-plugin',
    message: `Parameter ${bare + 1} of the constructor of plugin "${id}" has no @inject.`,
    remedy:
      "Put @inject(token('...')) on every constructor parameter, and set experimentalDecorators in tsconfig.json.",
  });
}

/** The container of one run. Each service is built when it is first asked for, and then shared. */
export class Injector {
  private readonly scope: DependencyContainer = container.createChildContainer();

  constructor(services: Iterable<Configured<ServicePlugin>>) {
    for (const { plugin, options } of services) {
      const build = (): unknown => {
        try {
          if ('useClass' in plugin) return construct(plugin, options, this.resolve);
          return plugin.create({ options, service: this.lookupFor(plugin) });
        } catch (error) {
          throw blamedOn(plugin.id, error);
        }
      };
      this.scope.register(token(plugin.kind), { useFactory: instanceCachingFactory(build) });
    }
  }

  readonly resolve: ServiceLookup = (kind: ServiceReference) => this.scope.resolve<never>(token(kind));

  /** The object that has the plugin's methods: an instance of its class, or the plugin itself. */
  instantiate<T extends object>(plugin: T | ClassOf<T>, options: Record<string, unknown>): T {
    return 'useClass' in plugin && !('run' in plugin)
      ? construct(plugin, options, this.resolve)
      : (plugin as T);
  }

  lookupFor(plugin: Plugin): ServiceLookup {
    const declared: string[] = servicesOf(plugin);
    return (kind: ServiceReference) => {
      if (declared.includes(nameOf(kind))) return this.scope.resolve<never>(token(kind));
      throw new CellwrightError({
        code: 'invalid-plugin',
        message: `Plugin "${plugin.id}" asked for the service "${nameOf(kind)}", which it does not declare.`,
        remedy: `Add services: ['${nameOf(kind)}'] to its declaration.`,
      });
    };
  }
}

/** Parameters are resolved one by one, as tsyringe would flatten a service's error into its own text. */
export function construct<T>({ useClass }: ClassOf<T>, options: unknown, service: ServiceLookup): T {
  const resolve = (one: Parameter): unknown => (one === 'options' ? options : service(one as ServiceKind));
  return new useClass(...(parametersOf(useClass.name, useClass).map(resolve) as never[]));
}
