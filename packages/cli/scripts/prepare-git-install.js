// The root package's `prepare`. For `npm install git+...` npm clones the repository, installs
// there, runs this, and packs the root package's `files`. Anywhere else this does nothing.
//
// The library packages, which the root depends on, stay in packages/, and npm links them into the user's node_modules, so
// that the user's plugins share our kernel. All else that the CLI needs moves to packages/node_modules.
import { execSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, sep } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('../../..', import.meta.url)));
const cli = join(root, 'packages', 'cli');
const bundle = join(root, 'packages', 'node_modules');

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Where Node finds the package from `folder`, short of leaving the repository. */
function locate(name, folder) {
  const path = join(folder, 'node_modules', name);
  if (existsSync(path)) return path;
  return folder === root ? undefined : locate(name, dirname(folder));
}

/** Adds to `found` the folder and name of each package that the one in `folder` needs in order to run. */
function gather(folder, found = new Map()) {
  const {
    dependencies,
    optionalDependencies,
    peerDependencies = {},
    peerDependenciesMeta = {},
  } = manifestOf(folder);
  const peers = Object.keys(peerDependencies).filter((name) => !peerDependenciesMeta[name]?.optional);
  for (const name of [...Object.keys({ ...dependencies, ...optionalDependencies }), ...peers]) {
    const path = locate(name, folder);
    if (path === undefined || found.has(path)) continue;
    found.set(path, name);
    gather(realpathSync(path), found);
  }
  return found;
}

function moveToBundle(path, name) {
  const [source, target] = [realpathSync(path), join(bundle, name)];
  mkdirSync(dirname(target), { recursive: true });
  renameSync(source, target);
  const isWorkspace = source !== path;
  if (isWorkspace)
    for (const part of ['src', 'test']) rmSync(join(target, part), { recursive: true, force: true });
}

/** A later `npm install` would fetch the build tools of a linked package. */
function forgetTools(folder) {
  const manifest = { ...manifestOf(folder), devDependencies: undefined };
  // Whoever uses the testkit brings the test runner.
  delete manifest.peerDependencies?.vitest;
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}

/** npm marks the install that it runs in a clone. Failing that, the clone lies somewhere in its cache. */
function isThrowawayClone() {
  const { _PACOTE_NO_PREPARE_: preparing, npm_config_cache: cache, INIT_CWD: started } = process.env;
  if (preparing && started && realpathSync(started) === root) return true;
  return Boolean(cache) && existsSync(cache) && root.startsWith(realpathSync(cache) + sep);
}

// npm runs this twice in the clone.
if (isThrowawayClone() && !existsSync(bundle)) {
  // Checking the types would make the compiler take nearly twice as long.
  execSync('npx tsc -b --noCheck && npm run bundle', { cwd: root, stdio: 'inherit' });
  copyFileSync(join(cli, 'schema.json'), join(root, 'schema.json'));
  const linked = Object.keys(manifestOf(root).dependencies);
  for (const [path, name] of gather(cli)) {
    // A package nested in another travels with it.
    if (path === join(root, 'node_modules', name) && !linked.includes(name)) moveToBundle(path, name);
  }
  for (const name of linked) forgetTools(locate(name, root));
}
