import type { ComponentChildren, VNode } from 'preact';
import { formatValue } from '../../../src/draw/format.js';
import { zonesOf } from '../../../src/draw/zones.js';
import { cellColour } from '../paint/cells.js';
import { addedKinds, DENSITY, figuresOf, overlayLayers, overlaysOf } from '../paint/figures.js';
import { layerLooks, layersInSight } from '../paint/layer-looks.js';
import type { CellStyle } from '../paint/painting.js';
import { groupKey, layerKey } from '../scene/scene.js';
import type { Scene } from '../scene/scene.js';
import { active } from '../state/desk.js';
import { appearance, cellStyle, heatmap, hidden, overlays, toggleIn, tool } from '../state/settings.js';
import { Section } from './parts.js';

const STYLES: Readonly<Record<CellStyle, string>> = {
  filled: 'Filled',
  outlines: 'Outlines',
  masks: 'Masks',
};

interface SwitchProps {
  readonly label: string;
  readonly on: boolean;
  readonly colour?: string;
  readonly onToggle: () => void;
  readonly children?: ComponentChildren;
}

/** An entry of the legend that is also its filter. */
function Switch({ label, on, colour, onToggle, children }: SwitchProps): VNode {
  return (
    <label class="switch">
      <input
        type="checkbox"
        class={colour && 'swatch'}
        style={{ '--swatch': colour }}
        checked={on}
        onChange={onToggle}
      />
      <span class="name">{label}</span>
      <span class="muted" aria-hidden="true">
        {children}
      </span>
    </label>
  );
}

function Filter({ id, ...rest }: { id: string } & Omit<SwitchProps, 'on' | 'onToggle'>): VNode {
  return <Switch {...rest} on={!hidden.value.has(id)} onToggle={() => toggleIn(hidden, id)} />;
}

export function Layers(): VNode {
  const scene = active.value.scene.value;
  void active.value.revision.value;
  if (!scene) return <aside />;
  const { design, looks } = scene;
  const hasMasks = design.library.masters.length > 0;
  const { theme } = appearance.value;
  return (
    <aside aria-label="Layers">
      <Section title="Cells">
        <div class="segments">
          {Object.entries(STYLES).map(([style, label]) => (
            <button
              key={style}
              aria-pressed={cellStyle.value === style}
              disabled={style === 'masks' && !hasMasks}
              onClick={() => (cellStyle.value = style as CellStyle)}
            >
              {label}
            </button>
          ))}
        </div>
        {looks.groups.map((group) => (
          <Filter
            key={group.label}
            id={groupKey(group.label)}
            label={group.label}
            colour={cellColour(scene, appearance.value, group)}
          >
            {formatValue(group.cells.length)}
          </Filter>
        ))}
      </Section>
      <MaskLayers scene={scene} />
      {!scene.isDrawing && <Figures scene={scene} />}
      <Added scene={scene} />
      <Section title="Show">
        {zonesOf(design).map(({ label, colour }) => (
          <Filter key={label} id={label} label={label} colour={colour} />
        ))}
        <Filter id="violations" label="Violations" colour={theme.fault} />
        {design.rows.length > 0 && <Filter id="rows" label="Rows and sites" />}
        <Filter id="names" label="Names" />
        <Filter id="pins" label="Pins" />
        <Filter id="grid" label="Grid" />
      </Section>
    </aside>
  );
}

function MaskLayers({ scene }: { scene: Scene }): VNode | null {
  const drawing = tool.value === 'wire' || tool.value === 'box';
  const layers = (drawing ? layerLooks : layersInSight)(scene, appearance.value);
  if (layers.length === 0) return null;
  const keys = scene.layerNames().map(layerKey);
  const showOnly = (shown: readonly string[]): void => {
    const others = [...hidden.value].filter((key) => !keys.includes(key));
    hidden.value = new Set([...others, ...keys.filter((key) => !shown.includes(key))]);
  };
  const all = keys.some((key) => hidden.value.has(key)) && (
    <button class="more" onClick={() => showOnly(keys)}>
      Show all
    </button>
  );
  return (
    <Section title="Mask layers" tools={all}>
      {layers.map(({ label, colour }) => (
        <div key={label} class="layer">
          <Filter id={layerKey(label)} label={label} colour={colour} />
          <button class="more" aria-label={`Only ${label}`} onClick={() => showOnly([layerKey(label)])}>
            only
          </button>
        </div>
      ))}
      {scene.metal.power.size > 0 && <Filter id="power" label="Power grid" />}
    </Section>
  );
}

function Added({ scene }: { scene: Scene }): VNode | null {
  const kinds = addedKinds(scene);
  if (kinds.length === 0) return null;
  return (
    <Section title="Repairs">
      {kinds.map(({ label, colour, cells }) => (
        <Switch
          key={label}
          label={label}
          colour={colour}
          on={overlays.value.has(label)}
          onToggle={() => toggleIn(overlays, label)}
        >
          {formatValue(cells.length)}
        </Switch>
      ))}
    </Section>
  );
}

function Figures({ scene }: { scene: Scene }): VNode {
  return (
    <Section title="Overlays">
      {[DENSITY, ...figuresOf(scene, 'heatmap').map(({ title }) => title)].map((title) => (
        <Switch
          key={title}
          label={title}
          on={heatmap.value === title}
          onToggle={() => (heatmap.value = heatmap.value === title ? undefined : title)}
        />
      ))}
      {overlaysOf(scene).map(({ title }) => {
        const layers = overlayLayers(scene, new Set([title]));
        const on = overlays.value.has(title);
        const colour = layers.length === 1 ? layers[0].colour : undefined;
        return (
          <div key={title}>
            <Switch label={title} on={on} colour={colour} onToggle={() => toggleIn(overlays, title)} />
            {on &&
              layers.length > 1 &&
              layers.toReversed().map(({ label, colour }) => (
                <p key={label} class="key muted">
                  <i style={{ background: colour }} />
                  {label}
                </p>
              ))}
          </div>
        );
      })}
    </Section>
  );
}
