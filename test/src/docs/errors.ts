import ts from 'typescript';
import { textsOf } from './wording.js';
import type { Arguments } from './wording.js';

export interface SourceText {
  /** The package that it belongs to. */
  readonly owner: string;
  readonly text: string;
}

/** One place where an error is made. */
export interface Raise {
  readonly code: string;
  readonly owner: string;
  readonly messages: readonly string[];
  readonly remedies: readonly string[];
}

const CODE = /^[a-z][a-z0-9]*(-[a-z0-9]+)*$/;
/** How many helpers may hand a code on to each other. */
const MAX_DEPTH = 4;

/** A function that takes a `code`. */
interface Helper {
  readonly owner: string;
  readonly declaration: ts.SignatureDeclaration;
}

/** Finds each object with a `code` and a message or a remedy, also through the helpers that are given the code. */
export function raisesIn(sources: readonly SourceText[]): Raise[] {
  const files = sources.map(({ owner, text }) => ({
    owner,
    nodes: nodesIn(ts.createSourceFile('source.ts', text, ts.ScriptTarget.Latest, true)),
  }));
  const helpers = new Map<string, Helper[]>();
  for (const { owner, nodes } of files) {
    for (const declaration of nodes.filter(ts.isFunctionLike)) {
      const name =
        declaration.parameters.some((one) => one.name.getText() === 'code') && calledAs(declaration);
      if (name) helpers.set(name, [...(helpers.get(name) ?? []), { owner, declaration }]);
    }
  }

  const raisesAt = (node: ts.Node, owner: string, scope: Arguments, depth: number): Raise[] => {
    if (ts.isObjectLiteralExpression(node)) return raisesOf(fieldsOf(node, scope), owner);
    if ((!ts.isCallExpression(node) && !ts.isNewExpression(node)) || depth === MAX_DEPTH) return [];
    const callee = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
    const named = (ts.isIdentifier(callee) && helpers.get(callee.text)) || [];
    const helper =
      named.find(({ declaration }) => declaration.getSourceFile() === node.getSourceFile()) ??
      named.find((one) => one.owner === owner) ??
      named.at(0);
    if (!helper) return [];
    const given = argumentsOf(helper.declaration, node.arguments ?? [], scope);
    const own = raisesOf(given, owner, true);
    const inside = own.length > 0 ? nodesIn(helper.declaration) : [];
    const made = inside.flatMap((inner) => raisesAt(inner, owner, given, depth + 1));
    return own.flatMap((raise) => made.find(({ code }) => code === raise.code) ?? raise);
  };
  return files.flatMap(({ owner, nodes }) => nodes.flatMap((node) => raisesAt(node, owner, new Map(), 0)));
}

function nodesIn(root: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return nodes;
}

function calledAs(declaration: ts.SignatureDeclaration): string | undefined {
  return (
    ts.getNameOfDeclaration(declaration) ?? ts.getNameOfDeclaration(declaration.parent as ts.Declaration)
  )?.getText();
}

function fieldsOf({ properties }: ts.ObjectLiteralExpression, scope: Arguments): Arguments {
  return new Map(
    properties.flatMap((property) => {
      if (ts.isShorthandPropertyAssignment(property))
        return [[property.name.text, { node: property.name, scope }]];
      return ts.isPropertyAssignment(property)
        ? [[property.name.getText(), { node: property.initializer, scope }]]
        : [];
    }),
  );
}

function argumentsOf(
  { parameters }: ts.SignatureDeclaration,
  given: readonly ts.Expression[],
  scope: Arguments,
): Arguments {
  return new Map(
    parameters.flatMap(({ name, initializer }, index) => {
      const node = given[index] ?? initializer;
      return node ? [[name.getText(), { node, scope }]] : [];
    }),
  );
}

function raisesOf(fields: Arguments, owner: string, isCall = false): Raise[] {
  const texts = (name: string): string[] => {
    const field = fields.get(name);
    return (field && textsOf(field.node, field.scope)) ?? [];
  };
  if (!isCall && !fields.has('message') && !fields.has('remedy')) return [];
  return texts('code')
    .filter((code) => CODE.test(code))
    .map((code) => ({ code, owner, messages: texts('message'), remedies: texts('remedy') }));
}

const INTRODUCTION = `# Error codes

\`npm run docs\` makes this page from the sources. Every error starts with its code, as in \`error[missing-file]\`, and
\`cellwright explain missing-file\` prints that code's section. A word in capitals stands for a name or a number from
your run, and \`(this | that)\` for either. A plugin from outside may have codes of its own.
`;

/** The whole of docs/errors.md. */
export function errorsPage(raises: readonly Raise[]): string {
  const sections = [...new Set(raises.map(({ code }) => code))].sort().map((code) => {
    const own = raises.filter((raise) => raise.code === code);
    const items = own.flatMap(({ messages, remedies }) => {
      const lines = [...messages, ...remedies.map((remedy) => `Remedy: ${remedy}`)];
      return lines.length > 0 ? `- ${lines.map(escaped).join('\\\n  ')}` : [];
    });
    const owners = [...new Set(own.map(({ owner }) => `\`${owner}\``))].sort();
    return [`## ${code}`, `From ${owners.join(', ')}.`, [...new Set(items)].join('\n')]
      .filter(Boolean)
      .join('\n\n');
  });
  return `${[INTRODUCTION.trimEnd(), ...sections].join('\n\n')}\n`;
}

function escaped(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/[\\`*<[]/g, '\\$&');
}
