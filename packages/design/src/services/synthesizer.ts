import type { Master } from '../library.js';
import type { TimingLibrary } from '../timing/library.js';

export interface SynthesisJob {
  /** Behavioural Verilog, as the user named the files. */
  readonly paths: readonly string[];
  /** By default, the module at the top of the deepest hierarchy. */
  readonly top?: string;
  readonly library: TimingLibrary;
  /** The masters that `library` lacks, such as a macro that has only a LEF. The design may instantiate them. */
  readonly blocks?: readonly Master[];
  /** Whether logic may be mapped to the cell of that name. The design may instantiate any. */
  readonly usable: (cell: string) => boolean;
  readonly signal: AbortSignal;
  readonly warn: (warning: { message: string; file?: string; line?: number; caveat?: boolean }) => void;
}

export interface Synthesis {
  /** One flat gate-level Verilog module. */
  readonly netlist: string;
  /** The files that were read besides `paths`. */
  readonly sources: readonly string[];
}

/** The `synthesizer` service, to which the Verilog reader hands what is no gate-level netlist. */
export interface Synthesizer {
  /** What the user must do before it can work, as a sentence; undefined if it is ready. */
  missing(): string | undefined;
  synthesize(job: SynthesisJob): Promise<Synthesis>;
}
