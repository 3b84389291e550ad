import { describe, expect, it } from 'vitest'
import { checkCase } from '../../../solver/case/check.ts'
import { parseExpression } from '../../../solver/case/expression.ts'
import { renameInReactions } from '../../../solver/case/rename-substance.ts'
import { column, compile, evaluate } from '../../../solver/reactions/columns.ts'

const VALUES = { a: 3, b: 2, 'E. coli': 5 }

function valueOf(text) {
  const program = compile(parseExpression(text, Object.keys(VALUES)), (name) => column().fill(VALUES[name]))
  evaluate(program, 1)
  return program.result[0]
}

describe('a rate expression', () => {
  it.each([
    ['1 + a * b', 7],
    ['a - b - 1', 0],
    ['2 * a^b', 18],
    ['b^a**b', 512],
    ['-a^2', -9],
    ['(-a)^2', 9],
    ['1 - -a^2', 10],
    ['b * -a^2', -18],
    ['b^-1', 0.5],
    ['min(a, b, 1.5e0) + max(a, b)', 4.5],
    ['a > b ? "E. coli" : 0', 5],
    ['ln(exp(a)) / sqrt(4)', 1.5],
    ['0 / (a - a)', 0],
  ])('%s is %d', (text, value) => expect(valueOf(text)).toBeCloseTo(value, 12))

  it.each([
    ['a * bb + b', /"bb" is not a substance or a constant, at character 5: a \* ▶bb \+ b/],
    ['a * (b + 1', /at character 11/],
    ['2 a', /character 3: 2 ▶a/],
    ['a % b', /"%" is not known at character 3/],
    ['exp(a, b)', /exp has 2 values/],
    ['constructor(a)', /"constructor" is not a function/],
    ['a.length', /not arithmetic, at character 2/],
    ['[a]', /not arithmetic/],
    [`${'('.repeat(900)}a${')'.repeat(900)}`, /too deep/],
  ])('points into a bad one (%#)', (text, message) => expect(() => valueOf(text)).toThrow(message))
})

describe('a case with reactions', () => {
  const base = {
    name: 'T',
    duration: 10,
    mesh: { line: { from: 0, to: 1, cells: 1 } },
    substances: [{ name: 'A' }, { name: 'B' }],
  }
  const withReaction = (keys) => ({ reactions: [{ name: 'R', ...keys }] })

  it.each([
    [withReaction({}), /reactions\[0\]: The reaction "R" has no kind/],
    [withReaction({ dieOff: { substance: 'a', rate: 1 } }), /dieOff.substance: .* Did you mean "A"/],
    [withReaction({ heat: { substance: 'A', equilibrium: 1, exchange: 1 } }), /not a temperature/],
    [withReaction({ custom: { rate: 'k * A', changes: { A: -1 } } }), /custom.rate: "k" is not/],
    [withReaction({ oxygen: { oxygen: 'A', demand: 'A', decay: 1, reaeration: 1 } }), /two parts/],
    [
      { ...withReaction({ settling: { substance: 'A', velocity: 1 } }), transport: { method: 'particles' } },
      /Particles cannot/,
    ],
    [{ substances: [{ name: 'A', unit: 'mg/kg' }] }, /not an amount in a volume/],
    [{ sources: [{ name: 'S', mass: {} }] }, /has no place/],
  ])('is refused with the place and the reason (%#)', (keys, message) =>
    expect(() => checkCase({ ...base, ...keys })).toThrow(message),
  )

  it('follows a substance’s new name into its rates, and loses them with the substance', () => {
    const draft = {
      ...base,
      ...withReaction({ custom: { rate: '2e3*e + exp(e) * ee', changes: { e: -1, B: 1 } } }),
    }
    renameInReactions(draft, 'e', 'E. coli')
    expect(draft.reactions[0].custom).toEqual({
      rate: '2e3*"E. coli" + exp("E. coli") * ee',
      changes: { 'E. coli': -1, B: 1 },
    })
    renameInReactions(draft, 'E. coli', undefined)
    expect(draft.reactions).toEqual([])
  })
})
