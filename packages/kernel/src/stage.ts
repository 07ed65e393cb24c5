import type { Design, Evaluation, Figure, Layout, PlacedDesign, Placement } from '@cellwright/design';
import type { OutputFile, Problem, Random, StageEvent } from '@cellwright/design';
import type { ServiceLookup } from './services.js';
import type { StageRecord, State } from './state.js';

export interface StageContext<Options = Record<string, unknown>> {
  readonly design: Design;
  readonly state: State;
  readonly options: Options;
  /** Depends on the run's seed and this stage alone, so that editing the flow disturbs no other stage. */
  readonly random: Random;
  readonly signal: AbortSignal;
  /** How many threads the stage may use. Its result must not depend on this. */
  readonly threads: number;
  /** The stages before this one, and the figures that they made. */
  readonly history: readonly StageRecord[];
  readonly figures: readonly Figure[];
  /** Why an earlier stage failed. Only writers run after that. */
  readonly failure?: Problem;
  readonly service: ServiceLookup;
  readonly emit: (event: StageEvent) => void;
  /**
   * Await this in every long loop. It lets signals in, throws if the run was aborted, and resolves to false
   * once the time limit has passed: the stage should then return the best that it has.
   */
  readonly proceed: () => Promise<boolean>;
  /** Until the time limit; Infinity without one. */
  readonly secondsLeft: () => number;
  /** The verdict that the run would get if it ended here. An older kernel does not give it. */
  readonly verdict?: () => Evaluation;
  /** The layout in the input's own format, and the way back from such a file. Declare `usesFormat`. */
  readonly format?: {
    write(): Promise<readonly OutputFile[]>;
    read(path: string): Promise<(PlacedDesign & Partial<Layout>) | undefined>;
  };
}

/** Whatever is left out stays as it was. */
export interface StageResult {
  readonly placement?: Placement;
  /** Only from a plugin that declares `design` in `changes`, whose cells keep their indices, or `netlist`. */
  readonly design?: Design;
  readonly artifacts?: Readonly<Record<string, unknown>>;
  /** Each must be declared in the plugin's `metrics`. */
  readonly metrics?: Readonly<Record<string, number>>;
  readonly figures?: readonly Figure[];
  readonly files?: readonly OutputFile[];
  /** The stage could not provide what it declares. The rest of the result is saved as its best attempt. */
  readonly failure?: Problem;
}

export interface Stage<Options = Record<string, unknown>> {
  run(context: StageContext<Options>): StageResult | Promise<StageResult>;
}

/** `design` and `state` are what earlier readers made, such as the library that a netlist refers to. */
export interface ReaderContext<Options = Record<string, unknown>> extends StageContext<Options> {
  /** The input files that are this reader's, in the order given. */
  readonly paths: readonly string[];
}

export interface ReaderResult extends Pick<StageResult, 'design' | 'placement' | 'artifacts' | 'metrics'> {
  /** Files that were read besides `paths`. No output may overwrite them. */
  readonly sources?: readonly string[];
}

export interface Reader<Options = Record<string, unknown>> {
  read(context: ReaderContext<Options>): ReaderResult | Promise<ReaderResult>;
  /** Writes the final layout back in the input's format. */
  write?(context: StageContext<Options>): readonly OutputFile[] | Promise<readonly OutputFile[]>;
  /**
   * Reads another placement of the design in `context`, from a file such as `write` makes. If that file also
   * changes the design, as by giving soft blocks their sizes, it returns both, and any artifacts that the file holds.
   */
  readPlacement?(
    context: ReaderContext<Options>,
  ): Placement | PlacedDesign | Layout | Promise<Placement | PlacedDesign | Layout>;
}
