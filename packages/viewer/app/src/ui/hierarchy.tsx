import { useSignal } from '@preact/signals';
import { boundingRect } from '@cellwright/model';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { formatValue } from '../../../src/draw/format.js';
import { partsOf, usesOf } from '../scene/hierarchy.js';
import type { Scene } from '../scene/scene.js';
import type { Stencil } from '../scene/stencils.js';
import type { Pane } from '../state/pane.js';
import { Icon } from './icons.js';
import { LongList } from './long-list.js';
import { Section } from './parts.js';

const AT_FIRST = 12;

interface Props {
  readonly pane: Pane;
  readonly scene: Scene;
}

/** The symbols of masks, as a tree. A click shows where one is used. */
export function Hierarchy({ pane, scene }: Props): VNode | null {
  if (!scene.isDrawing || scene.design.cells.count === 0) return null;
  return (
    <Section title="Hierarchy">
      <Parts pane={pane} scene={scene} />
    </Section>
  );
}

function Parts({ pane, scene, parent }: Props & { parent?: Stencil }): VNode {
  const parts = useMemo(() => partsOf(scene, parent), [scene.layout, parent]);
  return (
    <LongList label={parent?.name ?? scene.design.name} items={parts} atFirst={AT_FIRST}>
      {([stencil, count]) => <Part pane={pane} scene={scene} stencil={stencil} count={count} />}
    </LongList>
  );
}

function Part({ pane, scene, stencil, count }: Props & { stencil: Stencil; count: number }): VNode {
  const open = useSignal(false);
  const chosen = pane.symbol.value?.stencil === stencil;
  const choose = (): void => {
    pane.deselect();
    if (chosen) return;
    pane.symbol.value = usesOf(scene, stencil);
    pane.lookAt(boundingRect(pane.symbol.value.boxes), 1);
  };
  return (
    <div class="part">
      <button
        class="twisty"
        aria-label={`Parts of ${stencil.name}`}
        aria-expanded={open.value}
        disabled={stencil.uses.length === 0}
        onClick={() => (open.value = !open.value)}
      >
        <Icon name="nextFault" />
      </button>
      <button aria-pressed={chosen} onClick={choose}>
        <span class="name">{stencil.name}</span>
        <span class="muted">{formatValue(count)}</span>
      </button>
      {open.value && <Parts pane={pane} scene={scene} parent={stencil} />}
    </div>
  );
}
