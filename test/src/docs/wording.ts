import ts from 'typescript';

/** What the parameters of a helper stand for at one of its calls. */
export type Arguments = ReadonlyMap<string, { node: ts.Expression; scope: Arguments }>;

/** The texts that an expression may come to. A part that is known only in a run shows as a word in capitals. */
export function textsOf(node: ts.Expression, scope: Arguments): string[] | undefined {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node)) return textsOf(node.expression, scope);
  if (ts.isConditionalExpression(node)) {
    const texts = [node.whenTrue, node.whenFalse].flatMap((branch) => textsOf(branch, scope) ?? []);
    return texts.length > 0 ? texts : undefined;
  }
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.map(
      ({ expression, literal }) => partOf(expression, scope) + literal.text,
    );
    return [node.head.text + spans.join('')];
  }
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
    return [partOf(node.left, scope) + partOf(node.right, scope)];
  if (!ts.isIdentifier(node)) return undefined;
  const given = scope.get(node.text);
  if (given) return textsOf(given.node, given.scope);
  const constant = constantNamed(node);
  return constant && textsOf(constant, scope);
}

function partOf(node: ts.Expression, scope: Arguments): string {
  if (node.getText().includes('didYouMean')) return '';
  const texts = textsOf(node, scope);
  // A clause that is there only sometimes is left out.
  if (texts?.includes('')) return '';
  if (texts) return texts.length > 1 ? `(${texts.join(' | ')})` : texts[0];
  return nameOf(node)
    .replace(/\B[A-Z](?=[a-z])/g, '_$&')
    .toUpperCase();
}

/** `quote(cell.name)` is a name, and `layers.join(', ')` are layers. */
function nameOf(node: ts.Node): string {
  if (ts.isIdentifier(node)) return node.text.length > 1 ? node.text : 'value';
  if (ts.isPropertyAccessExpression(node))
    return ['length', 'size'].includes(node.name.text) ? 'n' : node.name.text;
  if (ts.isCallExpression(node)) {
    const isMethod =
      ts.isPropertyAccessExpression(node.expression) && !/^(Math|JSON|Object|this)\./.test(node.getText());
    return nameOf(isMethod ? node.expression.expression : (node.arguments[0] ?? node.expression));
  }
  if (ts.isElementAccessExpression(node)) return nameOf(node.expression).replace(/s$/, '');
  if (ts.isParenthesizedExpression(node)) return nameOf(node.expression);
  if (ts.isBinaryExpression(node)) return nameOf(ts.isNumericLiteral(node.left) ? node.right : node.left);
  return 'value';
}

/** The value of the nearest constant of this name, unless a parameter hides it. */
function constantNamed(name: ts.Identifier): ts.Expression | undefined {
  for (let node: ts.Node = name; node.parent; node = node.parent) {
    const { parent } = node;
    if (ts.isFunctionLike(parent) && parent.parameters.some((one) => one.name.getText() === name.text)) break;
    if (!ts.isBlock(parent) && !ts.isSourceFile(parent)) continue;
    const found = parent.statements
      .filter(ts.isVariableStatement)
      .flatMap(({ declarationList }) => declarationList.declarations)
      .find((declaration) => declaration.name.getText() === name.text);
    if (found) return found.pos <= name.pos && name.end <= found.end ? undefined : found.initializer;
  }
  return undefined;
}
