import type { VNode } from 'preact';

/** Strokes on a grid of 20 by 20, by the name of their command. */
const PATHS = {
  select: 'M5 3l11 6.5-4.8 1.5L9 16z',
  move: 'M10 2.5v15M2.5 10h15M8 4.5l2-2 2 2M8 15.5l2 2 2-2M4.5 8l-2 2 2 2M15.5 8l2 2-2 2',
  wire: 'M2.5 13.5h3v3h-3zM14.5 3.5h3v3h-3zM5.5 15H10V5h4.5',
  box: 'M3.5 5h13v10h-13z',
  snap: 'M4.5 3.5v7a5.5 5.5 0 0011 0v-7H12v7a2 2 0 01-4 0v-7zM4.5 7H8M12 7h3.5',
  grid: 'M7 3v14M13 3v14M3 7h14M3 13h14',
  fit: 'M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4',
  zoomIn: 'M10 4.5v11M4.5 10h11',
  zoomOut: 'M4.5 10h11',
  flipX: 'M10 3v14M7 6v8H2.5zM13 6v8h4.5z',
  flipY: 'M3 10h14M6 7h8V2.5zM6 13h8v4.5z',
  turn: 'M4 3.5V8h4.5M4.3 8a6 6 0 11.4 5',
  swap: 'M3.5 7h13l-3-3M16.5 13h-13l3 3',
  lock: 'M4.5 9h11v8h-11zM7 9V6a3 3 0 016 0v3',
  copy: 'M7 7h10v10H7zM13 4V3H3v10h1',
  remove: 'M3.5 5.5h13M8 3h4M5.5 5.5L6 17h8l.5-11.5',
  undo: 'M7 4L3.5 7.5 7 11M3.5 7.5H12a4.2 4.2 0 010 8.5H8',
  redo: 'M13 4l3.5 3.5L13 11M16.5 7.5H8A4.2 4.2 0 008 16h4',
  split: 'M2.5 4h15v12h-15zM10 4v12',
  panels: 'M2.5 4h15v12h-15zM6 4v12M14 4v12',
  link: 'M8.5 6H6a4 4 0 000 8h2.5M11.5 6H14a4 4 0 010 8h-2.5M7 10h6',
  theme: 'M16.5 11.5a6.7 6.7 0 11-8-8 5.5 5.5 0 008 8z',
  help: 'M7 7.3a3 3 0 114.5 2.6c-1 .6-1.5 1.1-1.5 2.4M10 15.5v.1',
  search: 'M14 9A5 5 0 114 9a5 5 0 0110 0zM12.7 12.7L17 17',
  play: 'M6 4l10 6-10 6z',
  pause: 'M7 4.5v11M13 4.5v11',
  previousFault: 'M12 5l-5 5 5 5',
  nextFault: 'M8 5l5 5-5 5',
  good: 'M4.5 10.5l3.5 3.5 7.5-8',
  bad: 'M10 3l7.5 13.5h-15zM10 8.5v3.5M10 14.2v.1',
  close: 'M5 5l10 10M15 5L5 15',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
