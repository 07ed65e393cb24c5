/** The colours of the picture. Those of the page round it are in the style sheets. */
export const THEMES = {
  light: {
    ground: '#eceff4',
    die: '#ffffff',
    row: '#eef1f6',
    edge: '#b9c2cf',
    ink: '#17202c',
    muted: '#5a6677',
    chosen: '#10161f',
    accent: '#1573b5',
    fault: '#e03c00',
    cellEdge: '#ffffff',
  },
  dark: {
    ground: '#090c12',
    die: '#10151e',
    row: '#181f2b',
    edge: '#364254',
    ink: '#e6ebf2',
    muted: '#98a4b5',
    chosen: '#ffffff',
    accent: '#5cb4ee',
    fault: '#ff5a1f',
    cellEdge: '#0b1017',
  },
} as const;

export type ThemeName = keyof typeof THEMES;
export type Theme = (typeof THEMES)[ThemeName];
