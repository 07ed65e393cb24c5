import { resolve } from 'node:path';
import { extensionOf } from '@cellwright/kernel';
import type { GdsLayer } from '@cellwright/model';
import type { Layer } from '../config/layers.js';
import { settingsFile } from '../process-files.js';

const READER = 'gdsii/read';
const EXTENSIONS = ['.gds', '.gds2', '.gdsii'];

/** Beside a design, a GDSII file holds the layouts of its cells. Alone, it is what the user wants to see. */
export function isGdsii(file: string): boolean {
  return EXTENSIONS.includes(extensionOf(file));
}

/** What reads a GDSII file as a design. Of a process it needs the names of the layers, and none of the files. */
export async function gdsiiLayer(pdk?: string): Promise<Layer> {
  const folder = resolve('.');
  const { readProcessFile } = await import('@cellwright/process');
  const map = pdk === undefined ? undefined : (await readProcessFile(settingsFile(pdk, folder))).process.gds;
  const layers: Record<string, GdsLayer> = map?.boundary ? { boundary: map.boundary } : {};
  // Where purposes share a number, the last name holds.
  for (const [name, { drawing, pin, label }] of Object.entries(map?.layers ?? {}))
    Object.assign(layers, label && { [`${name}_label`]: label }, pin && { [`${name}_pin`]: pin }, {
      [name]: drawing,
    });
  const config = {
    readers: Object.fromEntries(EXTENSIONS.map((extension) => [extension, READER])),
    options: { [READER]: { layers } },
  };
  return { config, origin: 'preset', folder };
}
