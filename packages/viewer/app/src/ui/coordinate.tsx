import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { isPlaced } from '@cellwright/model';
import { formatValue } from '../../../src/draw/format.js';
import { placeAt, reachOf } from '../edit/steps.js';
import type { Scene } from '../scene/scene.js';
import { commit } from '../state/commands.js';
import { complain } from '../state/notices.js';
import type { Pane } from '../state/pane.js';

interface Props {
  readonly pane: Pane;
  readonly scene: Scene;
  readonly cell: number;
  readonly axis: 'x' | 'y';
}

/** A field for one coordinate of a cell. What is typed counts once it is entered, or the field is left. */
export function Coordinate({ pane, scene, cell, axis }: Props): VNode {
  void pane.revision.value;
  const { design, placement } = scene;
  const { scale } = design.units;
  /** Kept here, as the panel may be drawn again in the middle of a number. */
  const typed = useSignal<string | undefined>(undefined);
  const placed = isPlaced(placement, cell);

  const enter = ({ validity }: HTMLInputElement): void => {
    const text = typed.value?.trim();
    typed.value = undefined;
    if (text === undefined || (text === '' && !validity.badInput)) return;
    const value = validity.badInput ? NaN : Number(text) * scale;
    const [least, most] = reachOf(design, axis);
    if (!(value >= least && value <= most)) {
      const range = [least, most].map((end) => formatValue(end / scale)).join(' to ');
      return complain(`${axis} must be a number from ${range}. The cell stays where it was.`);
    }
    const now = placed
      ? { x: placement.x[cell], y: placement.y[cell] }
      : { x: design.die.x0, y: design.die.y0 };
    commit(pane, () => placeAt(scene, cell, { ...now, [axis]: value }, pane.snapping()));
  };
  return (
    <input
      type="number"
      step="any"
      aria-label={axis}
      disabled={design.cells.fixed[cell] > 0 || scene.locks.has(cell) || !pane.work.value}
      value={typed.value ?? (placed ? String(Number((placement[axis][cell] / scale).toFixed(4))) : '')}
      onInput={({ currentTarget }) => (typed.value = currentTarget.value)}
      onKeyDown={({ key, currentTarget }) =>
        key === 'Enter' ? enter(currentTarget) : key === 'Escape' && (typed.value = undefined)
      }
      onBlur={({ currentTarget }) => enter(currentTarget)}
    />
  );
}
