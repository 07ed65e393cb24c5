import type { Logic } from '@cellwright/model';
import { LIMITS, quote } from '@cellwright/text';
import type { Group } from './syntax.js';

/** From the loosest to the tightest. Two operands side by side are joined by "and". */
const LEVELS = [
  { operator: 'or', signs: '+|' },
  { operator: 'and', signs: '*&' },
  { operator: 'xor', signs: '^' },
] as const;

const NAME = /^[^+|*&^!'()]/;

/** The Boolean expression in an attribute such as `function` or `when`, if the group has it. */
export function logicOf(group: Group, attribute: string): Logic | undefined {
  const text = group.text(attribute) ?? '';
  const tokens: string[] = text.match(/&&|\|\||[+|*&^!'()]|[^\s"\\+|*&^!'()]+/g) ?? [];
  if (tokens.length === 0) return undefined;
  let at = 0;
  const refuse = (): never => {
    const message = `${quote(text)} is not a Boolean expression.`;
    throw group.error(attribute, 'bad-syntax', message, "Use pin names, brackets and ! ' & * | + ^.");
  };
  const accept = (signs: string): boolean => at < tokens.length && signs.includes(tokens[at][0]) && ++at > 0;
  const startsOperand = (): boolean => at < tokens.length && /^[^+|*&^')]/.test(tokens[at]);
  const not = (operand: Logic): Logic => ({ operator: 'not', operands: [operand] });

  const operand = (depth: number): Logic => {
    if (depth > LIMITS.nesting) refuse();
    if (accept('!')) return not(operand(depth + 1));
    let logic: Logic;
    if (accept('(')) {
      logic = chain(0, depth + 1);
      if (!accept(')')) refuse();
    } else {
      const name = NAME.test(tokens[at] ?? '') ? tokens[at++] : refuse();
      logic = name === '0' || name === '1' ? name === '1' : name;
    }
    let inverted = false;
    while (accept("'")) inverted = !inverted;
    return inverted ? not(logic) : logic;
  };
  const chain = (level: number, depth: number): Logic => {
    if (level === LEVELS.length) return operand(depth);
    const { operator, signs } = LEVELS[level];
    const operands = [chain(level + 1, depth)];
    while (accept(signs) || (operator === 'and' && startsOperand())) operands.push(chain(level + 1, depth));
    return operands.length === 1 ? operands[0] : { operator, operands };
  };

  const logic = chain(0, 0);
  return at === tokens.length ? logic : refuse();
}
