import { CellwrightError, definePlugin, didYouMean } from '@cellwright/kernel';
import { PROCESS } from '@cellwright/model';
import type { Library, Process } from '@cellwright/model';
import { readProcessFile } from '@cellwright/process';

export default definePlugin({
  id: 'process',
  kind: 'reader',
  summary: 'Reads the settings of a process, and checks their names against the library.',
  extensions: ['.yaml', '.yml'],
  provides: [PROCESS],
  async read({ design, paths }) {
    const { process, errorAt } = await readProcessFile(paths[paths.length - 1]);
    if (paths.length > 1) {
      const message = `A run takes one process, and ${paths.length} were given.`;
      throw new CellwrightError({
        code: 'bad-process',
        file: paths[1],
        message,
        remedy: 'Leave out all but one.',
      });
    }
    for (const { path, name, what, known } of namesIn(process, design.library)) {
      if (name === undefined || known.includes(name)) continue;
      throw errorAt(path, {
        code: 'bad-process',
        message: `The process names the ${what} "${name}", which no LEF file defines.`,
        remedy: `${didYouMean(name, known)}Correct the name, or give the LEF files of this process.`,
      });
    }
    const layers = design.library.layers.map((layer) => {
      const area = process.rules?.[layer.name]?.minHoleArea;
      return area ? { ...layer, minHoleArea: Math.round(area * design.units.scale ** 2) } : layer;
    });
    return {
      design: { ...design, library: { ...design.library, layers } },
      artifacts: PROCESS.holding(process),
    };
  },
});

interface Mention {
  readonly path: readonly PropertyKey[];
  readonly name: string | undefined;
  readonly what: string;
  readonly known: readonly string[];
}

/** Every name in the settings that the library must have. */
function* namesIn(process: Process, library: Library): Generator<Mention> {
  const namesOf = (items: readonly { name: string }[]): string[] => items.map(({ name }) => name);
  const cell = { what: 'cell', known: namesOf(library.masters) };
  const layer = { what: 'layer', known: namesOf(library.layers) };
  const metal = {
    what: 'routing layer',
    known: namesOf(library.layers.filter(({ kind }) => kind === 'routing')),
  };
  yield { what: 'site', known: namesOf(library.sites), path: ['site'], name: process.site };
  for (const [role, names] of Object.entries(process.cells ?? {}))
    if (role !== 'dontUse')
      for (const [index, name] of [names].flat().entries())
        yield { ...cell, path: ['cells', role, index], name };
  for (const part of ['pins', 'routing'] as const)
    for (const [key, name] of Object.entries(process[part] ?? {}))
      yield { ...metal, path: [part, key], name };
  for (const part of ['tracks', 'rules'] as const)
    for (const name of Object.keys(process[part] ?? {})) yield { ...metal, path: [part, name], name };
  for (const [index, strap] of (process.power?.straps ?? []).entries())
    yield { ...metal, path: ['power', 'straps', index], name: strap.layer };
  for (const part of ['wires', 'gds'] as const)
    for (const name of Object.keys(process[part]?.layers ?? {}))
      yield { ...layer, path: [part, 'layers', name], name };
}
