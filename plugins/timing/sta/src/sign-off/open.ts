import { PARASITICS, PROPAGATED_CLOCKS } from '@cellwright/model';
import type { Artifacts, NetlistEditor, SignOffOptions, SignOffTimer, Thresholds } from '@cellwright/model';
import { Circuit } from '../graph/circuit.js';
import type { Inputs } from '../inputs.js';
import { EffectiveLoad } from './effective-load.js';
import { Nets } from './nets.js';
import { Passes } from './passes.js';
import { EditTimer } from './timer.js';

const USUAL: Thresholds = { low: 0.2, middle: 0.5, high: 0.8, derate: 1 };

export function openForSignOff(
  editor: NetlistEditor,
  artifacts: Artifacts,
  { library, constraints, figures, wireLoad, warnings }: Inputs,
  { clocks, wires = 'extracted', delays = 'effective', figures: own }: SignOffOptions,
): SignOffTimer {
  const circuit = new Circuit(editor, library, constraints);
  const parasitics = wires === 'extracted' ? PARASITICS.of({ artifacts }) : undefined;
  const placed = wires !== 'none';
  const nets = new Nets(circuit, { placed, figures: own ?? figures, parasitics, wireLoad });
  const thresholds = library.thresholds ?? USUAL;
  const usable = delays === 'effective' && thresholds.low < thresholds.middle && thresholds.middle < 1;
  const calculator = new EffectiveLoad(library.slewPerTimeConstant, usable ? thresholds : undefined);
  const all = clocks ? clocks === 'propagated' : PROPAGATED_CLOCKS.of({ artifacts }) || undefined;
  const propagated = constraints.clocks.map(
    (clock) => clock.sources.length > 0 && (all ?? clock.propagated === true),
  );
  const estimates = placed && !own && !parasitics;
  return new EditTimer(new Passes(circuit, nets, calculator, propagated), estimates ? warnings : []);
}
