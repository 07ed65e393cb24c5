import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readSource } from '@cellwright/text';

const MENTION = /(`include\s*|\$readmem[bh]\s*\(\s*)"([^"\n]+)"/g;

/**
 * The user's files as Yosys sees them. It runs in a file system of its own, in which they get plain, numbered
 * names: no path of the user's enters its script, or the names in its result.
 */
export class SourceTree {
  readonly files: Record<string, string> = {};
  /** The inner names of the files that the user named. */
  readonly named: string[] = [];
  /** The real paths of those that they mention. */
  readonly included: string[] = [];
  private readonly inner = new Map<string, string>();

  private constructor(private readonly includes: readonly string[]) {}

  static async gather(paths: readonly string[], includes: readonly string[]): Promise<SourceTree> {
    const tree = new SourceTree(includes);
    for (const path of paths) tree.named.push(await tree.add(path));
    return tree;
  }

  /** The same text, with the user's paths for the inner names. */
  outward(text: string): string {
    const paths = [...this.inner.keys()];
    return text.replace(/source(\d+)\.v/g, (name, index) => paths[Number(index)] ?? name);
  }

  private async add(path: string): Promise<string> {
    const known = this.inner.get(path);
    if (known !== undefined) return known;
    const name = `source${this.inner.size}.v`;
    this.inner.set(path, name);
    const text = (await readSource(path)).bytes.toString('utf8');
    const renamed = new Map<string, string>();
    for (const [, , mentioned] of text.matchAll(MENTION)) {
      const found = [dirname(path), ...this.includes]
        .map((folder) => join(folder, mentioned))
        .find(existsSync);
      if (found === undefined) continue;
      renamed.set(mentioned, await this.add(found));
      this.included.push(found);
    }
    this.files[name] = text.replace(MENTION, (_, before, file) => `${before}"${renamed.get(file) ?? file}"`);
    return name;
  }
}
