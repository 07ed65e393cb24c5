import type { VNode } from 'preact';
import { formatPercent, formatValue } from '../../../src/draw/format.js';
import type { Progress } from '../../../src/layout/protocol.js';
import { api } from '../api.js';
import { complain } from '../state/notices.js';
import type { Pane } from '../state/pane.js';
import { catalog, lost } from '../state/runs.js';
import { Icon } from './icons.js';
import { counted } from './parts.js';

/** How the run goes or ended, and whether the layout on screen is legal. */
export function Status({ pane }: { pane: Pane }): VNode | null {
  const { progress, stopped } = pane.summary.value ?? {};
  if (progress && lost.value) return <Ending text="Viewer stopped" />;
  if (progress)
    return <Running progress={progress} onStop={() => api.stop(pane.run.value).catch(complain)} />;
  const ending = problemOf(pane) && <Ending text={stopped ? 'Stopped' : 'Failed'} />;
  // A layout that a run left half done must not look like its result.
  if (ending && !pane.verdict.value?.violations.length) return ending;
  return (
    <>
      {ending}
      <Legality pane={pane} />
    </>
  );
}

/** Why the run ended badly, while its last layout is shown as it left it. */
function problemOf({ summary, stage, lastStage, work }: Pane): string | undefined {
  return stage.value === lastStage.value && !work.value?.history.value.done
    ? summary.value?.problem
    : undefined;
}

function Ending({ text }: { text: string }): VNode {
  return (
    <span class="badge bad" role="status" aria-label="Ending">
      {text}
    </span>
  );
}

function Running({ progress: { values }, onStop }: { progress: Progress; onStop: () => void }): VNode {
  const { overflow, violations, hpwl } = values;
  // A placer's overflow is a share of the cells' area, and a router's a number of wires.
  const excess =
    overflow !== undefined && (hpwl === undefined ? formatValue(overflow) : formatPercent(overflow, 0));
  return (
    <span class="figure">
      {excess && <span class="muted">overflow {excess}</span>}
      {violations !== undefined && <span class="muted">{counted(violations, 'violation')}</span>}
      <span class="badge live" role="status">
        Running
      </span>
      <button class="labelled" onClick={onStop}>
        Stop
      </button>
    </span>
  );
}

function Legality({ pane }: { pane: Pane }): VNode | null {
  const [scene, violations] = [pane.scene.value, pane.verdict.value?.violations];
  if (!scene) return null;
  if (!violations && pane.judging.value) return <span class="badge">Checking</span>;
  const count = violations?.reduce((sum, violation) => sum + violation.count, 0) ?? 0;
  const more = violations?.some(({ capped }) => capped) ? 'Over ' : '';
  // Masks have no nets and no rules to be judged by.
  const judged = violations && (!scene.layout.masks || scene.design.nets.count > 0);
  const tone = count > 0 ? 'bad' : judged && 'good';
  return (
    <span class={`badge ${tone || ''}`} role="status" aria-label="Legality" aria-busy={pane.judging.value}>
      {tone && <Icon name={tone} />}
      {count > 0 ? more + counted(count, 'violation') : judged ? 'Legal' : 'Not checked'}
    </span>
  );
}

/** Says why there is nothing to see. */
export function Remark({ pane }: { pane: Pane }): VNode | null {
  const problem = problemOf(pane);
  if (problem) return <p class="remark bad">{problem}</p>;
  if (!pane.scene.value)
    return catalog.value && !lost.value ? <p class="remark">Reading the design…</p> : null;
  const unplaced = pane.verdict.value?.violations.find(({ kind }) => kind === 'unplaced');
  return unplaced ? <p class="remark">Not placed yet: {counted(unplaced.count, 'cell')}</p> : null;
}
