import { computed, signal } from '@preact/signals';
import type { Signal } from '@preact/signals';
import type { Appearance, CellStyle } from '../paint/painting.js';
import { THEMES } from '../paint/theme.js';
import type { ThemeName } from '../paint/theme.js';

export type Tool = 'select' | 'move' | 'wire' | 'box';

const THEME_KEY = 'cellwright theme';

function startingTheme(): ThemeName {
  const stored = sessionStorage.getItem(THEME_KEY);
  if (stored === 'light' || stored === 'dark') return stored;
  return matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
}

export const theme = signal(startingTheme());
export const cellStyle = signal<CellStyle>('filled');
export const hidden = signal<ReadonlySet<string>>(new Set(['grid']));
export const heatmap = signal<string | undefined>(undefined);
/** The least and the greatest value of that heatmap in any pane. */
export const heatLow = signal(0);
export const heatHigh = signal(1);
export const overlays = signal<ReadonlySet<string>>(new Set());
export const tool = signal<Tool>('select');
export const snapOn = signal(true);
/** The layer to draw on. Without one, wires take the layers that run their way. */
export const penLayer = signal<string | undefined>(undefined);
export const panelsShown = signal(true);
export const dialog = signal<'help' | 'continue' | undefined>(undefined);

export const appearance = computed<Appearance>(() => ({
  theme: THEMES[theme.value],
  cells: cellStyle.value,
  hidden: hidden.value,
  heatmap: heatmap.value,
  heatRange: [heatLow.value, heatHigh.value],
  overlays: overlays.value,
}));

export function switchTheme(): void {
  theme.value = theme.value === 'dark' ? 'light' : 'dark';
  sessionStorage.setItem(THEME_KEY, theme.value);
}

export function toggleIn(set: Signal<ReadonlySet<string>>, key: string): void {
  const next = new Set(set.value);
  if (!next.delete(key)) next.add(key);
  set.value = next;
}
