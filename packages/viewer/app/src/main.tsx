import { effect } from '@preact/signals';
import { render } from 'preact';
import { active, startDesk } from './state/desk.js';
import { shareHeatRange } from './state/heat.js';
import { onKeyDown } from './state/keys.js';
import { followCatalog } from './state/runs.js';
import { theme } from './state/settings.js';
import { Work } from './state/work.js';
import { App } from './ui/app.js';

void followCatalog();
startDesk();
shareHeatRange();
Work.start();
effect(() => void (document.documentElement.dataset.theme = theme.value));
effect(() => void (document.title = `${active.value.scene.value?.design.name ?? 'Layout'} · Cellwright`));
addEventListener('keydown', onKeyDown);
// The next start of the viewer has the same address, apart from its token.
addEventListener('hashchange', () => location.reload());
render(<App />, document.body);
