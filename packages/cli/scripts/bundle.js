// Joins each package's compiled modules into the `bundle.js` that its `exports` name. Node takes most of a
// millisecond to load a module, however small, and a run needs hundreds. Other packages stay outside,
// but for zod, whose hundred modules would be a sixth of a small run: a bundle holds what it uses of it, with its licence.
// A package may name libraries under `cellwrightInlines`. The parts of them that it uses go into its bundle, so that
// nobody has to install them.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath, URL } from 'node:url';
import { build } from 'rolldown';

const root = fileURLToPath(new URL('../../..', import.meta.url));

function zodNotice() {
  const licence = readFileSync(new URL('LICENSE', import.meta.resolve('zod/package.json')), 'utf8');
  return `/*! This file includes zod.\n\n${licence}*/`;
}

/** What the inlined libraries can do without. */
const OPTIONAL = /^(@cellwright\/|(bullmq-otel|msgpackr-extract|pg|redis|supports-color)($|\/))/;

function licencesOf(chunks) {
  const folders = chunks
    .flatMap(({ moduleIds = [] }) => moduleIds)
    .flatMap((id) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? []);
  return [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}`;
  });
}

async function bundle(folder) {
  const {
    exports,
    dependencies = {},
    cellwrightInlines: inlines,
  } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const dist = join(folder, 'dist');
  const entries = Object.values(exports).flatMap((target) => {
    const [, part] = /^\.\/dist\/(.*)bundle\.js$/.exec(target.default) ?? [];
    return part === undefined ? [] : [[`${part}bundle`, join(dist, part, 'index.js')]];
  });
  if (entries.length === 0) return;
  const { output } = await build({
    cwd: folder,
    input: Object.fromEntries(entries),
    external: inlines
      ? OPTIONAL
      : (name) => !/^zod(\/|$)/.test(name) && !name.startsWith('.') && !isAbsolute(name),
    ...(inlines && { platform: 'node' }),
    output: {
      banner: 'zod' in dependencies ? zodNotice() : '',
      dir: dist,
      chunkFileNames: 'bundle-[name].js',
      minifyInternalExports: false,
      ...(inlines && { minify: { mangle: false } }),
    },
  });
  if (inlines) writeFileSync(join(dist, 'LICENSES.txt'), licencesOf(output).join('\n\n'));
}

const inside = (folder) => readdirSync(folder).map((name) => join(folder, name));
const folders = [join(root, 'packages'), ...inside(join(root, 'plugins'))].flatMap(inside);
await Promise.all(folders.filter((folder) => existsSync(join(folder, 'package.json'))).map(bundle));
