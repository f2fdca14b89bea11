/** Parses a `--where` expression with jsep, into terms that know their place in the text. Nothing is evaluated. */

import jsep from 'jsep';
import { CATEGORIES } from '../../codec/categories.js';
import { Mistake, type Stretch } from './mistake.js';

export type Term = Stretch & { isInBrackets?: boolean } & (
    | { kind: 'name'; name: string }
    | { kind: 'number' | 'text'; text: string }
    | { kind: 'list'; entries: Term[] }
    | { kind: 'unary'; operator: 'not' | '-' | 'abs'; operand: Term }
    | { kind: 'binary'; operator: string; left: Term; right: Term }
  );

/** These bound the depth of recursion. The entries of a list do not count. */
const [MAX_NESTING, MAX_OPERATORS] = [64, 1000];

export const COMPARISONS = ['==', '!=', '<', '<=', '>', '>=', 'in', 'not in'];
const LOOSEST_FIRST = [['or', '||'], ['and', '&&'], COMPARISONS, ['+', '-'], ['*', '/', '%']];
const SYNONYMS: Readonly<Record<string, string>> = { '||': 'or', '&&': 'and' };

const CATEGORY_PREFIXES = CATEGORIES.map(({ number }) => `I${String(number).padStart(3, '0')}`);
/** A name or a number. Unlike in JavaScript, a name may have dots, and a category such as `I021/` in front. */
const WORD = new RegExp(`\\d[\\d.]*e[+-]\\d+|(?:(?:${CATEGORY_PREFIXES.join('|')})/)?[\\w.]+`, 'iy');
const NUMBER = /^(0x[\da-f]+|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)$/i;
const A_VALUE = 'Expected a field, a number, or text in quotes.';

/** What other languages have in place of our operators. */
const HINTS: readonly [RegExp, string][] = [
  [
    /^(=~|~|like\b|matches\b|contains\b)/i,
    'Text is matched with == and the wildcards * and ?, as in callsign == "VLG*".',
  ],
  [/^(<>|ne\b)/i, 'Expected != here.'],
  [/^(=|eq\b)/i, 'Expected == here.'],
  [/^(lt|le|gt|ge)\b/i, 'Expected <, <=, > or >= here.'],
  [/^[&|]/, 'Expected and, or, && or || here.'],
];

type Node = jsep.Expression & Partial<Stretch> & { isInBrackets?: boolean };

let nesting = 0;
/** The hook has handed the token at hand back to jsep. */
let isDelegating = false;

jsep.removeAllBinaryOps();
jsep.removeAllUnaryOps();
for (const [level, operators] of LOOSEST_FIRST.entries())
  for (const operator of operators)
    for (const spelling of [operator, operator.toUpperCase()]) jsep.addBinaryOp(spelling, level + 1);
for (const operator of ['not', 'NOT', '!', '-', '+']) jsep.addUnaryOp(operator);

jsep.hooks.add('gobble-token', function (env) {
  if (isDelegating) {
    isDelegating = false;
    return;
  }
  const start = this.index;
  if (++nesting > MAX_NESTING)
    throw new Mistake({ start, end: start + 1 }, `Expected at most ${MAX_NESTING} levels of brackets and signs.`);
  const node = wordAt(this) ?? delegate(this);
  nesting--;
  if (node) env.node = Object.assign(node, { start, end: this.expr.slice(0, this.index).trimEnd().length });
  if (node && this.expr[start] === '(') node.isInBrackets = true;
});

// Left to itself, jsep takes two expressions in a row for a sequence.
jsep.hooks.add('after-expression', function ({ node }) {
  if (!node || this.index >= this.expr.length || /[)\],]/.test(this.char)) return;
  const rest = this.expr.slice(this.index);
  const hint = HINTS.find(([pattern]) => pattern.test(rest))?.[1];
  throw new Mistake(stretchAt(this.expr, this.index), hint ?? 'Expected an operator here, such as ==, <, in, and, or.');
});

function wordAt(parser: jsep.HookScope): Node | undefined {
  WORD.lastIndex = parser.index;
  const [word] = WORD.exec(parser.expr) ?? [];
  if (word === undefined || /^(not|NOT)$/.test(word)) return undefined;
  if (/^(and|or|in)$/i.test(word)) throw new Mistake(stretchAt(parser.expr, parser.index), A_VALUE);
  const isCall = parser.expr[WORD.lastIndex] === '(';
  if (isCall && word === 'abs') return undefined;
  if (isCall) throw new Mistake(stretchAt(parser.expr, parser.index), 'The only function is abs().');
  parser.index += word.length;
  return { type: 'Word', word };
}

function delegate(parser: jsep.HookScope): Node | undefined {
  isDelegating = true;
  return parser.gobbleToken() || undefined;
}

function stretchAt(text: string, start: number): Stretch {
  return { start, end: start + (/^(\w[\w.]*|[=~<>]+)/.exec(text.slice(start))?.[0].length ?? 1) };
}

/** Throws Mistake. */
export function parse(text: string): Term {
  nesting = 0;
  let tree: Node;
  try {
    // jsep knows an operator that is a word only if something follows it.
    tree = jsep(`${text} `);
  } catch (error) {
    throw error instanceof Mistake ? error : translated(error as { index: number; description: string }, text);
  }
  const stray = /^\s*[,;]|[,;]\s*$/.exec(text);
  if (stray) throw new Mistake(stretchAt(text, stray.index + stray[0].search(/\S/)), 'Expected nothing here.');
  return new TermBuilder().termOf(tree, { start: 0, end: text.length });
}

function translated({ index, description }: { index: number; description: string }, text: string): Mistake {
  const stretch = stretchAt(text, Math.min(index, text.length));
  const closing = { 'Unclosed (': ')', 'Expected )': ')', 'Unclosed [': ']', 'Expected ]': ']' }[description];
  if (closing) return new Mistake(stretch, `Expected ${closing} here.`);
  if (description.startsWith('Unclosed quote')) return new Mistake(stretch, 'Expected a closing quote here.');
  if (text[index] === '{') return new Mistake(stretch, 'Expected a list in square brackets, like [1, 2].');
  if (/^Unexpected "[)\]]"/.test(description)) return new Mistake(stretch, 'This bracket closes nothing.');
  return new Mistake(stretch, A_VALUE);
}

class TermBuilder {
  private operators = 0;

  /** `around` is blamed for a node that has no place of its own. */
  termOf(node: Node | null, around: Stretch): Term {
    const { start = around.start, end = around.end, isInBrackets } = node ?? {};
    const range = { start, end, isInBrackets };
    const inner = (child: unknown): Term => this.termOf(child as Node | null, range);
    switch (node?.type) {
      case 'Word':
        return NUMBER.test(String(node.word))
          ? { ...range, kind: 'number', text: String(node.word) }
          : { ...range, kind: 'name', name: String(node.word) };
      case 'Literal':
        // Backslashes stay, as they tell a wildcard from the character itself.
        return { ...range, kind: 'text', text: String(node.raw).slice(1, -1) };
      case 'ArrayExpression':
        return { ...range, kind: 'list', entries: (node.elements as unknown[]).map(inner) };
      case 'UnaryExpression':
        if (node.operator === '+') return inner(node.argument);
        return {
          ...range,
          kind: 'unary',
          operator: node.operator === '-' ? '-' : 'not',
          operand: inner(node.argument),
        };
      case 'CallExpression': {
        const [operand, ...others] = node.arguments as Node[];
        if ((node.callee as Node).name !== 'abs' || !operand || others.length > 0) break;
        return { ...range, kind: 'unary', operator: 'abs', operand: inner(operand) };
      }
      case 'BinaryExpression': {
        if (++this.operators > MAX_OPERATORS)
          throw new Mistake(
            range,
            `Expected at most ${MAX_OPERATORS} operators. A list after "in" may be of any length.`,
          );
        const operator = String(node.operator).toLowerCase();
        const term = binary(SYNONYMS[operator] ?? operator, inner(node.left), inner(node.right));
        return isInBrackets ? { ...term, ...range } : term;
      }
      case 'Compound':
      case 'SequenceExpression':
        throw new Mistake(
          range,
          'Expected one condition. Join several with "and" or "or"; a list stands in square brackets.',
        );
    }
    throw new Mistake(range, A_VALUE);
  }
}

/** jsep gives `not` the next token alone. Here it covers the whole comparison, as in Wireshark. */
function binary(operator: string, left: Term, right: Term): Term {
  const { start } = left;
  const { end } = right;
  if (left.kind === 'unary' && left.operator === 'not' && !left.isInBrackets && operator !== 'and' && operator !== 'or')
    return { start, end, kind: 'unary', operator: 'not', operand: binary(operator, left.operand, right) };
  return { start, end, kind: 'binary', operator, left, right };
}
