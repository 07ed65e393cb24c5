import { CellwrightError } from '@cellwright/design';
import { asPlugin } from './declaration.js';
import type { Plugin } from './plugin.js';
import { didYouMean } from './suggest.js';

/** Plugins that are known by id, and loaded only when a flow names them. */
export interface Catalog {
  readonly ids: readonly string[];
  /** Those of `ids` that no added plugin may take over. By default, all. */
  readonly reserved?: readonly string[];
  /** The default export of the package behind one of `ids`. */
  load(id: string): Promise<unknown>;
  /** A better error for an id that nobody has, such as a package that is installed but not listed. */
  explainMissing?(id: string): CellwrightError | undefined;
}

const EMPTY_CATALOG: Catalog = { ids: [], load: async () => [] };

/** Every plugin that a run may use. Built-in and outside plugins pass the same checks. */
export class Registry {
  private readonly entries = new Map<string, { plugin: Plugin; origin: string }>();
  private readonly loading = new Map<string, Promise<void>>();
  private readonly listed: Plugin[] = [];

  constructor(private readonly catalog: Catalog = EMPTY_CATALOG) {}

  /** Adds a plugin or an array of them. `origin` names the package or file in errors. */
  add(exported: unknown, origin = 'An inline plugin'): this {
    for (const value of [exported].flat()) {
      const plugin = asPlugin(value, origin);
      const { ids, reserved = ids } = this.catalog;
      if (reserved.includes(plugin.id)) throw duplicate(plugin.id, 'a built-in plugin', origin);
      this.register(plugin, origin);
      this.listed.push(plugin);
    }
    return this;
  }

  /** The plugins given to `add`, in order. */
  added(): readonly Plugin[] {
    return this.listed;
  }

  async get(id: string): Promise<Plugin> {
    const [packageId] = id.split('/');
    if (this.catalog.ids.includes(packageId)) await this.load(packageId);
    const entry = this.entries.get(id);
    if (entry) return entry.plugin;
    throw (
      this.catalog.explainMissing?.(id) ??
      new CellwrightError({
        code: 'unknown-plugin',
        message: `There is no plugin "${id}".`,
        remedy:
          didYouMean(id, [...this.catalog.ids, ...this.entries.keys()]) +
          '"cellwright plugins" lists them; others must be named under "plugins" in the config.',
      })
    );
  }

  /** Loads the whole catalog. */
  async all(): Promise<Plugin[]> {
    await Promise.all(this.catalog.ids.map((id) => this.load(id)));
    return [...this.entries.values()].map(({ plugin }) => plugin).sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  private load(id: string): Promise<void> {
    const origin = `Built-in plugin "${id}"`;
    const loading =
      this.loading.get(id) ??
      this.catalog.load(id).then((exported) => {
        for (const plugin of [exported].flat().map((value) => asPlugin(value, origin)))
          if (!this.listed.some((own) => own.id === plugin.id)) this.register(plugin, origin);
      });
    this.loading.set(id, loading);
    return loading;
  }

  private register(plugin: Plugin, origin: string): void {
    const earlier = this.entries.get(plugin.id);
    if (earlier) throw duplicate(plugin.id, earlier.origin, origin);
    this.entries.set(plugin.id, { plugin, origin });
  }
}

function duplicate(id: string, first: string, second: string): CellwrightError {
  return new CellwrightError({
    code: 'duplicate-id',
    message: `Two plugins have the id "${id}": ${first} and ${second}.`,
    remedy: 'Give one of them another id, or take it out of "plugins".',
  });
}
