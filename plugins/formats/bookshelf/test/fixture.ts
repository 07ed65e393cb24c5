import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { planFlow, Registry, Session } from '@cellwright/kernel';
import type { StageEvent } from '@cellwright/kernel';
import { afterAll } from 'vitest';
import plugin from '../src/index.js';

const row = (y: number, subrows = 'SubrowOrigin : -4 NumSites : 20') => `CoreRow Horizontal
 Coordinate : ${y}
 Height : 10
 Sitewidth : 1
 Sitespacing : 2
 Siteorient : FS
 Sitesymmetry : Y
 ${subrows}
End
`;

/** Four rows from (-4, 0) to (36, 40), the top one in two parts, and one node of each sort. */
export const FILES = {
  aux: 'RowBasedPlacement : d.nodes d.nets d.wts d.pl d.scl\n',
  nodes: `UCLA nodes 1.0
NumNodes : 8
NumTerminals : 3
a 4 10
b(1) 6 10
tall 4 20
macro 8 30
rock 6 10
speck 2 1 terminal
pad 4 6 terminal
bump 2 2 terminal_NI
`,
  nets: `UCLA nets 1.0
NumNets : 3
NumPins : 8
NetDegree : 2 in
 pad O : 1 0
 a I : -1 2
NetDegree : 3
 a O
 b(1) I : 2 -3
 speck B
NetDegree : 3 a
 tall B
 macro B
 bump B
`,
  wts: 'UCLA wts 1.0\na 40\nin 2.5\nstranger 3\n',
  pl: `UCLA pl 1.0
a 0 0 : N
b(1) 4 0 : FN
tall 12 0 : N
macro 20 0 : N
rock -4 10 : N /FIXED
speck 0 5 : N
pad -20 -8 : W /FIXED
bump 21 1 : N /FIXED_NI
`,
  scl: `UCLA scl 1.0\nNumRows : 4\n${row(0)}${row(10)}${row(20)}${row(30, 'SubrowOrigin : -4 NumSites : 5\n SubrowOrigin : 16 NumSites : 10')}`,
};
export type Kind = keyof typeof FILES;

const root = mkdtempSync(join(tmpdir(), 'cellwright 設計 '));
afterAll(() => rmSync(root, { recursive: true }));

/** Writes the files into a new folder, and returns it. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(join(root, 'd'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** The path of the `.aux` file of the fixture with some files replaced. */
export function fixture(changes: Partial<Record<Kind, string | Uint8Array>> = {}) {
  const files = Object.entries({ ...FILES, ...changes }).map(([kind, content]) => [`d.${kind}`, content]);
  return join(folderWith(Object.fromEntries(files)), 'd.aux');
}

/** Reads through the kernel, as a run does. */
export async function open(...files: string[]) {
  const warnings: StageEvent[] = [];
  const plan = await planFlow({ flow: [] }, new Registry().add(plugin), { files });
  const session = new Session(plan, { onEvent: (event) => event.type === 'warning' && warnings.push(event) });
  const input = await session.read();
  return { ...input, placement: input.state.placement, session, warnings };
}
