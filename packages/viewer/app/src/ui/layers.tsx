import type { ComponentChildren, VNode } from 'preact';
import { formatValue } from '../../../src/draw/format.js';
import { zonesOf } from '../../../src/draw/zones.js';
import { DENSITY, figuresOf, overlayLayers } from '../paint/figures.js';
import type { CellStyle } from '../paint/painting.js';
import { layerColours } from '../paint/theme.js';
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
    <label class="switch" title={label}>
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
  const { design, looks, marks } = scene;
  const hasMasks = design.library.masters.length > 0;
  const drawing = tool.value === 'wire' || tool.value === 'box';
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
        {looks.groups.map(({ label, colour, cells }) => (
          <Filter key={label} id={groupKey(label)} label={label} colour={colour}>
            {formatValue(cells.length)}
          </Filter>
        ))}
      </Section>
      <Figures scene={scene} />
      {(marks.length + scene.metal.shapes.length > 0 ||
        drawing ||
        (hasMasks && cellStyle.value === 'masks')) && (
        <Section title="Mask layers">
          {Array.from(layerColours(scene), ([name, colour]) => (
            <Filter key={name} id={layerKey(name)} label={name} colour={colour} />
          ))}
        </Section>
      )}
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
      {figuresOf(scene, 'overlay').map(({ title }) => {
        const layers = overlayLayers(scene, new Set([title]));
        const on = overlays.value.has(title);
        const colour = layers.length === 1 ? layers[0].colour : undefined;
        return (
          <div key={title}>
            <Switch label={title} on={on} colour={colour} onToggle={() => toggleIn(overlays, title)} />
            {on &&
              layers.length > 1 &&
              layers.map(({ label, colour }) => (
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
