import type { Catalog, Frame, Layout, Offer } from '../layout/protocol.js';

/**
 * What the server shows and does. Runs and stages are indices into the catalog, already checked against it.
 * `edits` is as the browser sent it. An error's `message` and `remedy` are shown to the user.
 */
export interface Host {
  catalog(): Catalog;
  /** Resolves when the catalog next changes. */
  changed(): Promise<void>;
  layout(run: number, stage: number): Layout;
  /** The latest picture of the stage that is running. */
  frame(run: number): Frame | undefined;
  /** Returns the paths that it wrote. */
  save(run: number, edits: unknown): Promise<string[]>;
  /** Each preset, as it would do with the edited layout. Without this, all are offered. */
  offers?(run: number, edits: unknown): Promise<Offer[]>;
  /** Starts another run from the edited layout, and returns its index. */
  continueWith(run: number, edits: unknown, preset: string): Promise<number>;
  stop(run: number): void;
}
