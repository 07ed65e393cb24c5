import { defineArtifact } from '@cellwright/design';

/** One structure of a GDSII file. It stays in the file's own records, so that nothing a foundry drew is lost. */
export interface CellLayout {
  readonly name: string;
  readonly file: string;
  /** Its units to the micron. */
  readonly scale: number;
  /** From the record that begins the structure to the one that ends it. */
  readonly records: Uint8Array;
  /** The names of the structures that it uses. */
  readonly references: readonly string[];
}

/** The real layouts of masters, and of what those are made of. */
export const CELL_LAYOUTS = defineArtifact<readonly CellLayout[]>({ name: 'cell-layouts' });
