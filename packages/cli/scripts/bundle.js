// Joins each package's compiled modules into the `bundle.js` that its `exports` name. Node takes most of a
// millisecond to load a module, however small, and a run needs hundreds. Other packages stay outside,
// but for zod, whose hundred modules would be a sixth of a small run: a bundle holds what it uses of it, with its licence.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath, URL } from 'node:url';
import { build } from 'rolldown';

const root = fileURLToPath(new URL('../../..', import.meta.url));

function zodNotice() {
  const licence = readFileSync(new URL('LICENSE', import.meta.resolve('zod/package.json')), 'utf8');
  return `/*! This file includes zod.\n\n${licence}*/`;
}

async function bundle(folder) {
  const { exports, dependencies = {} } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const dist = join(folder, 'dist');
  const entries = Object.values(exports).flatMap((target) => {
    const [, part] = /^\.\/dist\/(.*)bundle\.js$/.exec(target.default) ?? [];
    return part === undefined ? [] : [[`${part}bundle`, join(dist, part, 'index.js')]];
  });
  if (entries.length === 0) return;
  await build({
    cwd: folder,
    input: Object.fromEntries(entries),
    external: (name) => !/^zod(\/|$)/.test(name) && !name.startsWith('.') && !isAbsolute(name),
    output: {
      banner: 'zod' in dependencies ? zodNotice() : '',
      dir: dist,
      chunkFileNames: 'bundle-[name].js',
      minifyInternalExports: false,
    },
  });
}

const inside = (folder) => readdirSync(folder).map((name) => join(folder, name));
const folders = [join(root, 'packages'), ...inside(join(root, 'plugins'))].flatMap(inside);
await Promise.all(folders.filter((folder) => existsSync(join(folder, 'package.json'))).map(bundle));
