// The presets live in configs/ alone, and the manual in docs/. The package ships a copy of each.
import { cpSync, rmSync } from 'node:fs';
import { URL } from 'node:url';

for (const [original, name] of Object.entries({ configs: 'presets', docs: 'docs' })) {
  const copy = new URL(`../${name}`, import.meta.url);
  rmSync(copy, { recursive: true, force: true });
  cpSync(new URL(`../../../${original}`, import.meta.url), copy, { recursive: true });
}
