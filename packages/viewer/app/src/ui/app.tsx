import type { VNode } from 'preact';
import { COMMANDS, isEnabled, suits } from '../state/commands.js';
import { active, linked, panes, split } from '../state/desk.js';
import { notice } from '../state/notices.js';
import { panelsShown, penLayer, tool } from '../state/settings.js';
import { Dialogs } from './dialogs.js';
import { Icon } from './icons.js';
import { Inspector } from './inspector.js';
import { Layers } from './layers.js';
import { PaneView } from './pane-view.js';
import { CommandButton, CommandButtons } from './parts.js';
import { Search } from './search.js';
import { Timeline } from './timeline.js';

export function App(): VNode {
  return (
    <>
      <TopBar />
      <div class="desk">
        {panelsShown.value && <Layers />}
        <main>
          <div class="panes">
            <Tools />
            {panes.value.map((pane, side) => (
              <PaneView key={side} pane={pane} />
            ))}
          </div>
          <Timeline />
        </main>
        {panelsShown.value && <Inspector />}
      </div>
      <Dialogs />
      <Notice />
    </>
  );
}

function TopBar(): VNode {
  const pane = active.value;
  return (
    <header class="top">
      <img src="icon.svg" alt="" width={20} height={20} />
      <span class="brand">Cellwright</span>
      <h1>{pane.scene.value?.design.name}</h1>
      <Search />
      <CommandButtons names={['undo', 'redo']} />
      <CommandButtons names={['split', 'panels', 'theme', 'help']} />
      <div class="buttons">
        <CommandButton name="svg">SVG</CommandButton>
        <CommandButton name="png">PNG</CommandButton>
      </div>
      {isEnabled(COMMANDS.reroute) && (
        <CommandButton name="reroute" class="outlined">
          Reroute
        </CommandButton>
      )}
      <CommandButton name="continue" class="outlined">
        Continue…
      </CommandButton>
      <CommandButton name="save" class={pane.work.value?.unsaved.value ? 'primary unsaved' : 'primary'}>
        Save
      </CommandButton>
    </header>
  );
}

function Tools(): VNode {
  const scene = active.value.work.value?.editor.scene;
  return (
    <>
      <div class="tools" role="toolbar" aria-label="Tools" aria-orientation="vertical">
        <CommandButtons names={['select', 'move', 'wire', 'box']} />
        <CommandButtons names={['snap', 'grid']} />
        <CommandButtons names={['zoomIn', 'zoomOut', 'fit']} />
        {split.value && (
          <div class="buttons">
            <button
              aria-label="Link the views"
              title="Link the views"
              aria-pressed={linked.value}
              onClick={() => (linked.value = !linked.value)}
            >
              <Icon name="link" />
            </button>
          </div>
        )}
      </div>
      {scene && (tool.value === 'wire' || tool.value === 'box') && suits(tool.value, active.value) && (
        <label class="pen">
          <span class="muted">Draw on</span>
          <select
            value={penLayer.value ?? ''}
            onChange={({ currentTarget }) => (
              (penLayer.value = currentTarget.value || undefined),
              currentTarget.blur()
            )}
          >
            <option value="">
              {tool.value === 'wire' && scene.stack.layers.length > 0
                ? 'the layer that runs that way'
                : 'the lowest layer'}
            </option>
            {scene.layerNames().map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
      )}
    </>
  );
}

function Notice(): VNode | null {
  if (!notice.value) return null;
  const { text, bad, action } = notice.value;
  return (
    <div class="notice" role="alert">
      <span class={bad ? 'bad' : 'good'}>
        <Icon name={bad ? 'bad' : 'good'} />
      </span>
      <span>{text}</span>
      {action && (
        <button class="labelled outlined" onClick={() => ((notice.value = undefined), action.run())}>
          {action.label}
        </button>
      )}
      <button aria-label="Dismiss" onClick={() => (notice.value = undefined)}>
        <Icon name="close" />
      </button>
    </div>
  );
}
