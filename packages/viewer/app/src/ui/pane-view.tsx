import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { formatValue } from '../../../src/draw/format.js';
import { rampColour } from '../../../src/draw/palette.js';
import { shadedMap } from '../paint/figures.js';
import { active, split } from '../state/desk.js';
import type { Pane } from '../state/pane.js';
import { catalog } from '../state/runs.js';
import { appearance } from '../state/settings.js';
import { Board } from './board.js';
import { Remark, Status } from './status.js';

const RAMP = `linear-gradient(90deg, ${[0, 0.2, 0.4, 0.6, 0.8, 1].map(rampColour).join()})`;

export function PaneView({ pane }: { pane: Pane }): VNode {
  return (
    <div
      class={`pane ${split.value && active.value === pane ? 'active' : ''}`}
      onFocusIn={() => (active.value = pane)}
    >
      <div class="pane-head">
        <div class="pane-title">
          <RunChoice pane={pane} />
          <span class="stage" aria-label="Stage">
            {pane.stageName.value}
          </span>
        </div>
        <Wirelength pane={pane} />
        <Status pane={pane} />
      </div>
      <div class="board">
        <Board pane={pane} />
        <Ramp pane={pane} />
        <Remark pane={pane} />
        <Readout pane={pane} />
      </div>
    </div>
  );
}

function RunChoice({ pane }: { pane: Pane }): VNode {
  const runs = catalog.value?.runs ?? [];
  const byPointer = useRef(false);
  if (runs.length < 2) return <strong class="run">{pane.summary.value?.label}</strong>;
  return (
    <select
      class="run"
      aria-label="Run"
      value={pane.run.value}
      title={pane.summary.value?.label}
      onPointerDown={() => (byPointer.current = true)}
      onKeyDown={() => (byPointer.current = false)}
      onChange={({ currentTarget }) => {
        pane.show(Number(currentTarget.value));
        // The arrow keys go back to panning, unless they made the choice.
        if (byPointer.current) currentTarget.blur();
      }}
    >
      {runs.map(({ label }, index) => (
        <option key={index} value={index}>
          {label}
        </option>
      ))}
    </select>
  );
}

function Wirelength({ pane }: { pane: Pane }): VNode | null {
  const [scene, work] = [pane.scene.value, pane.work.value];
  void pane.revision.value;
  const given = pane.progress.value?.values.hpwl ?? pane.summary.value?.stages[pane.stage.value]?.hpwl;
  const sum = work?.editor.hpwlChange ?? 0;
  // The editor's running sum stands in until the whole layout has been measured again.
  const exact = pane.judging.value ? undefined : pane.verdict.value?.hpwl;
  const value = exact ?? (given === undefined ? undefined : given + sum);
  if (!scene || value === undefined || scene.design.nets.count === 0) return null;
  const change = Math.abs(sum) > 1e-12 * value ? sum : 0;
  return (
    <span class="figure">
      <span class="muted">HPWL</span>
      <data aria-label="HPWL" value={value} title={String(value)}>
        {formatValue(value)}
      </data>
      <span class="muted">{scene.design.units.name}</span>
      {change !== 0 && (
        <span class={change < 0 ? 'good' : 'bad'}>
          {change < 0 ? '−' : '+'}
          {formatValue(Math.abs(change))}
        </span>
      )}
    </span>
  );
}

function Ramp({ pane }: { pane: Pane }): VNode | null {
  void pane.revision.value;
  const shaded = pane.scene.value && shadedMap(pane.scene.value, appearance.value);
  if (!shaded) return null;
  return (
    <p class="ramp">
      <strong>{shaded.map.title}</strong>
      {formatValue(shaded.low)}
      <i style={{ background: RAMP }} />
      {formatValue(shaded.high)} {shaded.map.unit}
    </p>
  );
}

/** What is under the pointer, and where it is. */
function Readout({ pane }: { pane: Pane }): VNode | null {
  const [scene, point] = [pane.scene.value, pane.pointer.value];
  if (!scene || !point) return null;
  const { cells, nets, units } = scene.design;
  const {
    cells: [cell],
    marks: [index],
    net,
  } = pane.hover.value;
  const mark = scene.marks.at(index ?? Infinity);
  const name = mark ? (mark.kind === 'shape' ? mark.shape.layer : nets.names[mark.net]) : cells.names[cell];
  return (
    <p class="readout">
      <strong>{net === undefined ? name : nets.names[net]}</strong> {formatValue(point.x / units.scale)},{' '}
      {formatValue(point.y / units.scale)}
    </p>
  );
}
