import { join } from 'node:path';
import ts from 'typescript';
import type { Workspace } from '../workspaces.js';

/** One export, or one member of it: `entry point`, `Name.member` and its signature, joined by tabs. */
export type ApiLine = string;

const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

/** The exports of every entry point of the built packages under `root`, by package folder. */
export function apiOf(root: string, packages: readonly Workspace[]): Map<Workspace, ApiLine[]> {
  const entriesOf = ({ folder, manifest }: Workspace): { name: string; file: string }[] =>
    Object.entries(manifest.exports).flatMap(([path, target]) =>
      typeof target === 'string'
        ? []
        : { name: manifest.name + path.slice(1), file: join(root, folder, target.types) },
    );
  const files = packages.flatMap(entriesOf).map(({ file }) => file);
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, strict: true, types: ['node'] });
  const checker = program.getTypeChecker();
  const linesOf = ({ name, file }: { name: string; file: string }): ApiLine[] => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.Node) as ts.Symbol;
    const lines = checker.getExportsOfModule(module).flatMap((symbol) => describe(checker, symbol));
    return lines.map((line) => `${name}\t${withoutPaths(line)}`).sort();
  };
  return new Map(packages.map((workspace) => [workspace, entriesOf(workspace).flatMap(linesOf)]));
}

function describe(checker: ts.TypeChecker, exported: ts.Symbol): string[] {
  const { name } = exported;
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const text = (type: ts.Type, flags = 0): string => checker.typeToString(type, undefined, FORMAT | flags);
  const members = (type: ts.Type, owner: string): string[] =>
    type
      .getProperties()
      .filter((member) => member.name !== 'prototype' && isPublic(member))
      .map((member) => {
        const optional = member.flags & ts.SymbolFlags.Optional ? '?' : '';
        return `${owner}.${member.name}\t${optional}${text(checker.getTypeOfSymbol(member))}`;
      });
  const lines: string[] = [];
  if (symbol.flags & ts.SymbolFlags.Value) {
    const type = checker.getTypeOfSymbol(symbol);
    const signatures = [...type.getConstructSignatures(), ...type.getCallSignatures()];
    const shown = signatures.map((signature) => checker.signatureToString(signature, undefined, FORMAT));
    lines.push(`${name}\t${shown.join(' | ') || text(type)}`);
    if (symbol.flags & ts.SymbolFlags.Class) lines.push(...members(type, `typeof ${name}`));
  }
  if (symbol.flags & ts.SymbolFlags.Type) {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const hasMembers =
      type.isClassOrInterface() || (type.getCallSignatures().length === 0 && isRecord(checker, type));
    if (hasMembers) lines.push(`type ${name}\tobject`, ...members(type, name));
    else lines.push(`type ${name}\t${text(type, ts.TypeFormatFlags.InTypeAlias)}`);
  }
  return lines;
}

function isRecord(checker: ts.TypeChecker, type: ts.Type): boolean {
  const isObject = Boolean(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
  return (
    isObject && !checker.isArrayLikeType(type) && !type.getNumberIndexType() && !type.getStringIndexType()
  );
}

/** What comes from the standard library, as an error's `stack` does, is not ours to keep. */
function isPublic({ name, declarations = [] }: ts.Symbol): boolean {
  const hidden = (declaration: ts.Declaration): boolean =>
    Boolean(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) ||
    /\/node_modules\/(typescript|@types)\//.test(declaration.getSourceFile().fileName);
  return !/^(#|__@)/.test(name) && !declarations.some(hidden);
}

function withoutPaths(line: string): string {
  return line.replace(/import\("[^"]*"[^)]*\)\./g, '').replace(/"[^"]*\/node_modules\//g, '"');
}
