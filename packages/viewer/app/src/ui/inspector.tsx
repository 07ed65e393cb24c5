import { wiringLength } from '@cellwright/model';
import type { Wiring } from '@cellwright/model';
import type { VNode } from 'preact';
import { formatSeconds, formatValue } from '../../../src/draw/format.js';
import type { Scene } from '../scene/scene.js';
import { active } from '../state/desk.js';
import type { Pane } from '../state/pane.js';
import { Details } from './details.js';
import { Hierarchy } from './hierarchy.js';
import { Facts, Section } from './parts.js';
import type { Fact } from './parts.js';
import { Timing } from './timing.js';
import { Violations } from './violations.js';

export function Inspector(): VNode {
  const pane = active.value;
  const scene = pane.scene.value;
  if (!scene) return <aside />;
  const { cells, nets, pins, rows, die, units } = scene.design;
  const { routes } = scene.layout;
  const wirings = routes ? [routes, scene.design.fixedWiring ?? []].flat() : [];
  const total = (measure: (wiring: Wiring) => number): number | undefined =>
    routes && wirings.reduce((sum, wiring) => sum + measure(wiring), 0);
  const routing = pane.verdict.value?.routing;
  const size = [die.x1 - die.x0, die.y1 - die.y0].map((side) => formatValue(side / units.scale)).join(' × ');
  return (
    <aside aria-label="Details">
      <Violations pane={pane} />
      {pane.path.value && <Timing pane={pane} scene={scene} />}
      <Details pane={pane} scene={scene} />
      {!pane.path.value && <Timing pane={pane} scene={scene} />}
      <Hierarchy pane={pane} scene={scene} />
      <Section title="Design">
        <Facts
          facts={[
            ['Cells', cells.count],
            ['Nets', nets.count || undefined],
            ['Pins', pins.count || undefined],
            ['Rows', rows.length || undefined],
            ['Die', size],
            ['Locked cells', scene.locks.size || undefined],
            ['Wire length', routing?.wirelength ?? total((wiring) => wiringLength(wiring) / units.scale)],
            ['Vias', routing?.vias ?? total(({ vias }) => vias.count)],
            ['Tracks', routing?.tracks],
          ]}
        />
      </Section>
      <Stage pane={pane} scene={scene} />
    </aside>
  );
}

/** What the stage on screen reported. Edits do not change it. */
function Stage({ pane, scene }: { pane: Pane; scene: Scene }): VNode | null {
  const stage = pane.summary.value?.stages[pane.stage.value];
  if (!stage) return null;
  const withUnit = (value: number, unit: string): string =>
    `${formatValue(value)} ${unit === 'length' ? scene.design.units.name : unit.length <= 2 ? unit : ''}`;
  const facts: Fact[] = [
    ['Stage', stage.name],
    ['Outcome', stage.discarded ? 'lost to another try' : undefined],
    ['Time', stage.seconds === undefined ? undefined : formatSeconds(stage.seconds)],
    ...stage.metrics.map(({ name, value, unit }): Fact => [name, withUnit(value, unit)]),
  ];
  return (
    <Section title="As the run reported">
      <Facts facts={facts} />
    </Section>
  );
}
