import { basename, join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../paths.js';
import type { Workspace } from '../workspaces.js';

interface Entry {
  readonly name: string;
  /** The folder of the package that declares it, and its file there without the extension. */
  readonly home: string;
  readonly file: string;
  readonly text: string;
}

/** By file name in docs/api: a page for each package, from its sources, and their index. */
export function apiPages(packages: readonly Workspace[]): Map<string, string> {
  const entryOf = ({ folder }: Workspace): string => join(ROOT, folder, 'src', 'index.ts');
  // Only names are followed, so the types of the language and of other libraries need not be loaded.
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (path, ...rest) =>
    path.includes('/node_modules/') ? undefined : getSourceFile(path, ...rest);
  const program = ts.createProgram(packages.map(entryOf), options, host);
  const checker = program.getTypeChecker();
  const pages = new Map<string, string>();
  for (const workspace of packages) {
    const module = checker.getSymbolAtLocation(
      program.getSourceFile(entryOf(workspace)) as ts.Node,
    ) as ts.Symbol;
    const entries = checker.getExportsOfModule(module).map((symbol) => entryFor(symbol, checker));
    pages.set(
      `${basename(workspace.folder)}.md`,
      pageOf(
        workspace,
        entries.sort((a, b) => (a.name < b.name ? -1 : 1)),
      ),
    );
  }
  return pages.set('README.md', indexOf(packages));
}

function entryFor(exported: ts.Symbol, checker: ts.TypeChecker): Entry {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const all = symbol.declarations ?? [];
  // Of an overloaded function, callers see only the overloads.
  const overloads = all.filter((node) => ts.isFunctionDeclaration(node) && !node.body);
  const nodes = (overloads.length > 0 ? overloads : all).map((node): ts.Node =>
    ts.isVariableDeclaration(node) ? node.parent.parent : node,
  );
  const path = nodes[0]?.getSourceFile().fileName ?? '';
  const [, home = '', file = ''] = /.*\/packages\/([^/]+)\/(?:src|dist)\/(.*?)(?:\.d)?\.ts$/.exec(path) ?? [];
  const comments = nodes.flatMap((node) =>
    ts.getJSDocCommentsAndTags(node).map((comment) => proseOf(comment.getText())),
  );
  const code = nodes.map((node) => codeOf(node).replace(/^export /, '')).join('\n');
  return {
    name: exported.name,
    home,
    file,
    text: [...new Set(comments), `\`\`\`ts\n${code}\n\`\`\``].join('\n\n'),
  };
}

function proseOf(comment: string): string {
  return comment
    .replace(/^\/\*\*|\*\/$/g, '')
    .replace(/^\s*\* ?/gm, '')
    .replace('@deprecated', '**Deprecated.**')
    .trim();
}

/** A constant's value is shown if it has at most this many characters, and no function's body. */
const LONGEST_VALUE = 1500;

/** The declaration as it is written, without bodies and private members. */
function codeOf(node: ts.Node): string {
  const upTo = (end: number): string => node.getSourceFile().text.slice(node.getStart(), end).trimEnd();
  if (ts.isClassDeclaration(node)) {
    const members = node.members.filter(isPublic).map((member) => {
      const comments = ts.getJSDocCommentsAndTags(member).map((comment) => `  ${comment.getText()}\n`);
      return `${comments.join('')}  ${codeOf(member)}\n`;
    });
    return `${upTo(node.members.pos)}\n${members.join('')}}`;
  }
  if (ts.isFunctionLike(node) && 'body' in node && node.body)
    return `${upTo(node.body.pos).replace(/\bprivate (readonly )?/g, '')};`;
  const declaration = ts.isVariableStatement(node) ? node.declarationList.declarations[0] : node;
  const value =
    ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration)
      ? declaration.initializer
      : undefined;
  if (!value) return node.getText();
  if (ts.isArrowFunction(value)) return `${upTo(value.body.pos)} ...;`;
  const isShown = value.getWidth() <= LONGEST_VALUE && !/\breturn\b/.test(value.getText());
  return isShown
    ? node.getText()
    : `${upTo(ts.isCallExpression(value) ? value.arguments.pos : value.pos)}${ts.isCallExpression(value) ? '...)' : ' ...'};`;
}

function isPublic(member: ts.ClassElement): boolean {
  return (
    !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) &&
    !(member.name && ts.isPrivateIdentifier(member.name))
  );
}

function pageOf({ folder, manifest }: Workspace, entries: readonly Entry[]): string {
  const own = entries.filter(({ home }) => home === basename(folder));
  const homes = [...new Set(entries.map(({ home }) => home))]
    .filter((home) => home !== basename(folder))
    .sort();
  const borrowed = homes.map((home) => {
    const names = entries.filter((entry) => entry.home === home).map(({ name }) => `\`${name}\``);
    return `## From ${home ? `[${home}](${home}.md)` : 'other libraries'}\n\n${names.join(',\n')}`;
  });
  const files = [...new Set(own.map(({ file }) => file))].sort().map((file) => {
    const sections = own
      .filter((entry) => entry.file === file)
      .map(({ name, text }) => `### ${name}\n\n${text}`);
    return [`## src/${file}.ts`, ...sections].join('\n\n');
  });
  return `${[`# ${manifest.name}`, manifest.description, ...files, ...borrowed].join('\n\n')}\n`;
}

function indexOf(packages: readonly Workspace[]): string {
  const rows = packages.map(
    ({ folder, manifest }) => `| [\`${manifest.name}\`](${basename(folder)}.md) | ${manifest.description} |`,
  );
  return `# API reference

\`npm run docs\` makes these pages from the declarations and their comments. Most plugins import only
\`@cellwright/kernel\` and \`@cellwright/model\`; the model hands on all of \`design\`, \`place\`, \`floorplan\` and \`masks\`.
Start with the [tutorial](../writing-a-plugin.md).

| Package | Holds |
| --- | --- |
${rows.join('\n')}
`;
}
