import { CellwrightError } from '@cellwright/kernel';
import { CONSTRAINTS, TIMING_LIBRARY } from '@cellwright/model';
import type {
  Artifacts,
  Design,
  TimingConstraints,
  TimingLibrary,
  WireFigures,
  WireLoad,
} from '@cellwright/model';
import { wireFigures } from './technology.js';
import type { Options } from './technology.js';

export interface Inputs {
  readonly library: TimingLibrary;
  readonly constraints: TimingConstraints;
  readonly figures: WireFigures;
  /** For timing without a placement. */
  readonly wireLoad?: WireLoad;
  /** What to say of estimated wires, if there are any. */
  readonly warnings: readonly string[];
}

export function inputsOf(design: Design, artifacts: Artifacts, chosen: Options): Inputs {
  const library = artifacts[TIMING_LIBRARY] as TimingLibrary | undefined;
  const constraints = CONSTRAINTS.of({ artifacts });
  if (!library || !constraints) {
    throw new CellwrightError({
      code: 'missing-timing',
      message: `Timing needs ${library ? 'constraints' : 'a timing library'}, and the input has none.`,
      remedy: 'Name a Liberty file (.lib) and an SDC file (.sdc) among the inputs.',
    });
  }
  if (chosen.wireLoad && !library.wireLoad) {
    const message = 'sta.wireLoad is set, and the first library has no default wire-load model.';
    throw new CellwrightError({ code: 'missing-timing', message, remedy: 'Leave the option out.' });
  }
  const warnings: string[] = [];
  const figures = wireFigures(design, artifacts, chosen, (message) => warnings.push(message));
  return {
    library,
    constraints,
    figures,
    wireLoad: chosen.wireLoad ? library.wireLoad : undefined,
    warnings,
  };
}
