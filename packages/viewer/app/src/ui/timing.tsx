import { useSignal } from '@preact/signals';
import { boxAround } from '@cellwright/model';
import type { TimedPath } from '@cellwright/model';
import type { VNode } from 'preact';
import { formatSlack } from '../../../src/draw/format.js';
import { figuresOf } from '../paint/figures.js';
import type { Scene } from '../scene/scene.js';
import { tracedPath } from '../scene/timed-path.js';
import type { Pane } from '../state/pane.js';
import { Icon } from './icons.js';
import { LongList } from './long-list.js';
import { Facts, Section } from './parts.js';

const AT_FIRST = 3;
const CHECKS = { setup: 'Setup', hold: 'Hold' } as const;
/** In rows. */
const ROUND_A_PATH = 2;

interface Props {
  readonly pane: Pane;
  readonly scene: Scene;
}

function Slack({ slack }: { slack: number }): VNode {
  return <span class={slack < 0 ? 'time bad' : 'time'}>{formatSlack(slack)}</span>;
}

/** The worst paths, and the one that is picked out, cell by cell. */
export function Timing({ pane, scene }: Props): VNode | null {
  const chosen = pane.path.value;
  const check = useSignal(chosen?.check ?? 'setup');
  const paths = figuresOf(scene, 'overlay').flatMap((overlay) => overlay.paths ?? []);
  if (paths.length === 0) return null;
  const choose = (path: TimedPath): void => {
    const places = path.steps.filter(({ x, y }) => Number.isFinite(x + y));
    pane.deselect();
    pane.path.value = path;
    if (places.length > 0) pane.lookAt(boxAround(places), ROUND_A_PATH);
  };
  const close = chosen && (
    <div class="buttons">
      <button aria-label="Close the path" onClick={() => pane.deselect()}>
        <Icon name="close" />
      </button>
    </div>
  );
  const listed = paths.filter((path) => path.check === check.value);
  return (
    <Section title="Timing paths" tools={close}>
      <div class="segments">
        {(['setup', 'hold'] as const).map((kind) => (
          <button
            key={kind}
            aria-pressed={check.value === kind}
            disabled={!paths.some((path) => path.check === kind)}
            onClick={() => (check.value = kind)}
          >
            {CHECKS[kind]}
          </button>
        ))}
      </div>
      <LongList key={check.value} label="Paths" items={listed} atFirst={AT_FIRST} current={chosen}>
        {(path) => (
          <button onClick={() => choose(path)}>
            <span class="name">{path.steps.at(-1)?.pin}</span>
            <Slack slack={path.slack} />
          </button>
        )}
      </LongList>
      {chosen && <Stops pane={pane} scene={scene} path={chosen} />}
    </Section>
  );
}

function Stops({ pane, scene, path }: Props & { path: TimedPath }): VNode {
  const { stops } = tracedPath(scene.design, path);
  const { cells, library } = scene.design;
  const selected = stops.find(({ cell }) => pane.selection.value.cells.includes(cell));
  return (
    <div class="stops">
      <Facts
        facts={[
          ['Start', path.steps[0].pin],
          ['End', path.steps.at(-1)?.pin],
          ['Arrival', `${path.steps.at(-1)?.arrival.toFixed(3)} ns`],
          [`${CHECKS[path.check]} slack`, `${formatSlack(path.slack)} ns`],
        ]}
      />
      <p class="muted">
        <span class="name">Cell</span>
        <span class="time">Delay</span>
        <span class="time">Slack</span>
      </p>
      <LongList label="Cells of the path" items={stops} atFirst={stops.length} current={selected}>
        {({ step, cell, delay }) => (
          <button
            title={library.masters[cells.master[cell]]?.name}
            disabled={cell < 0}
            onClick={() => pane.find({ cells: [cell], marks: [] })}
          >
            <span class="name">{step.pin}</span>
            <span class="time muted">{delay.toFixed(3)}</span>
            <Slack slack={step.slack} />
          </button>
        )}
      </LongList>
    </div>
  );
}
