// A rate expression, parsed into a tree of arithmetic. It is never run as code.
import jsep from 'jsep'
import { listed, quoted, suggestion } from './suggest.ts'

export type Expression = number | { name: string } | { operation: Operation; of: Expression[] }

/** Each takes as many values as its function does. Roots and logarithms take a slight undershoot as 0. */
export const OPERATIONS = {
  '+': (a: number, b: number): number => a + b,
  '-': (a: number, b: number): number => a - b,
  '*': (a: number, b: number): number => a * b,
  /** A share such as A / (A + B) is 0 in clean water. */
  '/': (a: number, b: number): number => (a === 0 ? 0 : a / b),
  '<': (a: number, b: number): number => Number(a < b),
  '>': (a: number, b: number): number => Number(a > b),
  '<=': (a: number, b: number): number => Number(a <= b),
  '>=': (a: number, b: number): number => Number(a >= b),
  '?': (test: number, a: number, b: number): number => (test ? a : b),
  pow: (a: number, b: number): number => (Number.isInteger(b) ? a : Math.max(a, 0)) ** b,
  min: (a: number, b: number): number => Math.min(a, b),
  max: (a: number, b: number): number => Math.max(a, b),
  abs: Math.abs,
  exp: Math.exp,
  tanh: Math.tanh,
  sqrt: (a: number): number => Math.sqrt(Math.max(a, 0)),
  ln: (a: number): number => Math.log(Math.max(a, 1e-300)),
  log: (a: number): number => Math.log(Math.max(a, 1e-300)),
  log10: (a: number): number => Math.log10(Math.max(a, 1e-300)),
}

export type Operation = keyof typeof OPERATIONS

/** What an expression may ask of the water, besides its substances. */
export const WATER_NAMES = ['depth', 'speed', 'temperature']

const FUNCTIONS = Object.keys(OPERATIONS).filter((name) => /^\w/.test(name))
const MOST_NESTING = 200
const SHOWN = 30

// Powers bind tighter than products, and to the right.
for (const sign of ['^', '**']) (jsep.addBinaryOp as (...args: unknown[]) => void)(sign, 11, true)

/** Its message shows the place with a mark, as in: k * ▶Aa. */
export class ExpressionError extends Error {
  readonly remedy: string

  constructor(text: string, at: number, what: string, remedy: string) {
    const [from, to] = [Math.max(0, at - SHOWN), at + SHOWN]
    const excerpt = `${from > 0 ? '…' : ''}${text.slice(from, at)}▶${text.slice(at, to)}${to < text.length ? '…' : ''}`
    super(`${what} at character ${at + 1}: ${excerpt.replace(/\s+/g, ' ')}.`)
    this.remedy = remedy
  }
}

function syntaxOf(text: string): jsep.Expression {
  const remedy = 'Write it as in k * A * B^2 / (1 + depth).'
  let nesting = 0
  for (let at = 0; at < text.length; at++) {
    nesting += Number(text[at] === '(') - Number(text[at] === ')')
    if (nesting > MOST_NESTING) throw new ExpressionError(text, at, 'The brackets are too deep', remedy)
  }
  try {
    return jsep(text)
  } catch (error) {
    const { index, description } = error as { index?: number; description?: string }
    throw new ExpressionError(text, index ?? 0, description ?? 'The expression is not understood', remedy)
  }
}

// jsep drops brackets and binds a sign tighter than a power, but −a^2 is −(a^2).
jsep.hooks.add('after-token', function (this: jsep.HookScope, { node }) {
  if (node?.type === 'UnaryExpression' && node.start === undefined) node.start = this.index
  else if (node?.type === 'UnaryExpression') node.bracketed = true
})

/** A name with spaces or signs in it is written in quotes. Throws an ExpressionError. */
export function parseExpression(text: string, names: readonly string[]): Expression {
  // The tree keeps no places. It is walked from left to right, so each word is the next of its kind in the text.
  let read = 0
  const pass = (word: string): number => {
    const at = text.indexOf(word, read)
    if (at >= 0) read = at + word.length
    return at >= 0 ? at : read
  }
  const fail = (at: number, what: string, remedy: string): never => {
    throw new ExpressionError(text, at, what, remedy)
  }
  const named = (name: string, raw: string): Expression => {
    const at = pass(raw)
    if (names.includes(name)) return { name }
    return fail(at, `${quoted(name)} is not a substance or a constant,`, suggestion(name, names))
  }
  const negated = (value: Expression): Expression => ({ operation: '*', of: [-1, value] })

  function binary({ operator, left, right }: jsep.BinaryExpression): Expression {
    const isPower = operator === '^' || operator === '**'
    if (isPower && left.type === 'UnaryExpression' && !left.bracketed) {
      const argument = { type: 'BinaryExpression', operator, left: left.argument, right }
      return convert({ ...left, argument } as jsep.Expression)
    }
    const first = convert(left)
    const at = pass(operator)
    if (!isPower && !Object.hasOwn(OPERATIONS, operator))
      fail(at, `${quoted(operator)} is not known`, 'Use + - * / ^, the comparisons, or test ? a : b.')
    return { operation: isPower ? 'pow' : (operator as Operation), of: [first, convert(right)] }
  }

  function call({ callee, arguments: given }: jsep.CallExpression): Expression {
    if (callee.type !== 'Identifier') return beyond(callee)
    const { name } = callee as jsep.Identifier
    const at = pass(name)
    if (!FUNCTIONS.includes(name))
      fail(
        at,
        `${quoted(name)} is not a function,`,
        `Use ${listed(FUNCTIONS, 'or')}. For a product, write *.`,
      )
    const operation = name as Operation
    const wanted = OPERATIONS[operation].length
    const of = given.map(convert)
    if ((name === 'min' || name === 'max') && of.length > 2)
      return of.reduce((a, b) => ({ operation, of: [a, b] }))
    if (of.length !== wanted) fail(at, `${name} has ${of.length} values`, `Give it ${wanted}.`)
    return { operation, of }
  }

  /** Fails just after the part that could be read. */
  function beyond(part: jsep.Expression | undefined): never {
    if (part) convert(part)
    const at = read + Math.max(0, text.slice(read).search(/[^\s)]/))
    return fail(
      at,
      'This is not arithmetic,',
      'Join the terms with + - * / or ^. Put a name with spaces in quotes.',
    )
  }

  function convert(any: jsep.Expression): Expression {
    const node = any as jsep.CoreExpression
    if (node.type === 'Identifier') return named(node.name, node.name)
    if (node.type === 'Literal' && typeof node.value === 'string') return named(node.value, node.raw)
    if (node.type === 'Literal' && typeof node.value === 'number') {
      const at = pass(node.raw)
      return Number.isFinite(node.value)
        ? node.value
        : fail(at, 'The number is too large', 'Give a smaller one.')
    }
    if (node.type === 'BinaryExpression') return binary(node)
    if (node.type === 'CallExpression') return call(node)
    if (node.type === 'ConditionalExpression')
      return { operation: '?', of: [node.test, node.consequent, node.alternate].map(convert) }
    if (node.type === 'UnaryExpression' && '+-'.includes(node.operator)) {
      pass(node.operator)
      return node.operator === '-' ? negated(convert(node.argument)) : convert(node.argument)
    }
    return beyond(node.type === 'Compound' ? node.body[0] : (any.object as jsep.Expression | undefined))
  }

  return convert(syntaxOf(text))
}

export function namesIn(expression: Expression): string[] {
  if (typeof expression === 'number') return []
  return 'name' in expression ? [expression.name] : [...new Set(expression.of.flatMap(namesIn))]
}
