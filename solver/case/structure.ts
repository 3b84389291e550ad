// Checks a value against the schema, one level at a time. Zod's own messages for a union list every branch's
// faults, and its records drop a key named __proto__. This picks the branch that was meant, and keeps every name.
import { z } from 'zod'
import type { Complain, KeyPath } from './key-path.ts'
import { listed, nearest, quoted, suggestion } from './suggest.ts'

type Schema = z.core.$ZodType
type Members = Record<string, unknown>

/** Other programs' words for our keys, which no spelling check would find. */
const SYNONYMS = new Map(
  Object.entries({
    at: ['position', 'location', 'point', 'coordinates', 'xy'],
    bed: ['terrain', 'bathymetry', 'topography', 'bottom', 'elevation', 'dem'],
    discharge: ['flow', 'inflow', 'q', 'flowrate'],
    duration: ['endtime', 'finaltime', 'tend', 'time'],
    file: ['path'],
    friction: ['roughness', 'manning', 'strickler'],
    level: ['stage', 'elevation', 'surface'],
    substances: ['tracers', 'pollutants'],
    dispersion: ['diffusion', 'diffusivity'],
    saveEvery: ['outputinterval', 'saveinterval'],
  }).map(([key, words]) => [key, new Set(words)]),
)

const isMembers = (value: unknown): value is Members =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

const givenKeys = (value: Members): string[] => Object.keys(value).filter((key) => value[key] !== undefined)

const requiredKeys = (schema: z.ZodObject): string[] =>
  Object.keys(schema.shape).filter((key) => !(schema.shape[key] instanceof z.ZodOptional))

const meantKey = (key: string, known: string[]): string | undefined =>
  nearest(key, known) ?? known.find((candidate) => SYNONYMS.get(candidate)?.has(key.toLowerCase()))

const branches = (schema: Schema): Schema[] =>
  schema instanceof z.ZodUnion ? schema.options.flatMap(branches) : [schema]

function pattern(schema: Schema): string {
  if (schema instanceof z.ZodTuple) return `[${schema.def.items.map(pattern).join(', ')}]`
  if (schema instanceof z.ZodArray) return `[${pattern(schema.element)}, …]`
  if (schema instanceof z.ZodRecord) return '{"name": …}'
  if (schema instanceof z.ZodObject) {
    const keys = requiredKeys(schema).map((key) => `"${key}": …`)
    return `{${keys.join(', ') || '…'}}`
  }
  return schema instanceof z.ZodNumber ? 'number' : '…'
}

function expectation(schema: Schema): string {
  if (schema instanceof z.ZodOptional) return expectation(schema.unwrap())
  if (schema instanceof z.ZodUnion) return listed(branches(schema).map(expectation), 'or')
  if (schema instanceof z.ZodNumber) return schema.format === 'safeint' ? 'a whole number' : 'a number'
  if (schema instanceof z.ZodString) return 'text in double quotes'
  if (schema instanceof z.ZodBoolean) return 'true or false'
  if (schema instanceof z.ZodEnum) return listed(schema.options.map(String).map(quoted), 'or')
  if (schema instanceof z.ZodLiteral) return listed([...schema.values].map(String), 'or')
  return `${schema instanceof z.ZodArray ? 'a list ' : ''}${pattern(schema)}`
}

function found(value: unknown): string {
  if (typeof value === 'string') return `the text ${quoted(value)}`
  if (Array.isArray(value)) return `a list of ${value.length}`
  return isMembers(value) ? 'an object' : String(value)
}

function isOfKind(schema: Schema, value: unknown): boolean {
  if (schema instanceof z.ZodUnknown) return true
  if (schema instanceof z.ZodObject || schema instanceof z.ZodRecord) return isMembers(value)
  if (schema instanceof z.ZodArray) return Array.isArray(value)
  if (schema instanceof z.ZodTuple) return Array.isArray(value) && value.length === schema.def.items.length
  if (schema instanceof z.ZodNumber || schema instanceof z.ZodLiteral) return typeof value === 'number'
  return typeof value === (schema instanceof z.ZodBoolean ? 'boolean' : 'string')
}

/** How much an object looks like this branch. A required key says more than an optional one. */
function likeness(schema: z.ZodObject, value: Members): number {
  const known = Object.keys(schema.shape)
  const required = requiredKeys(schema)
  let score = 0
  for (const key of givenKeys(value).slice(0, 100)) {
    const meant = known.includes(key) ? key : meantKey(key, known)
    if (meant === undefined) continue
    const closeness = meant === key ? 3 : meant.toLowerCase() === key.toLowerCase() ? 2.5 : 2
    score += closeness * (required.includes(meant) ? 2 : 1)
  }
  return score && score - required.length / 10
}

function meantBranch(union: z.ZodUnion, value: unknown): Schema | undefined {
  const possible = branches(union).filter((branch) => isOfKind(branch, value))
  if (possible.length < 2 || !isMembers(value)) return possible[0]
  const scores = possible.map((branch) => (branch instanceof z.ZodObject ? likeness(branch, value) : 0))
  const best = Math.max(...scores)
  return best > 0 ? possible[scores.indexOf(best)] : undefined
}

function complainOfKind(schema: Schema, value: unknown, path: KeyPath, complain: Complain): void {
  const wanted = expectation(schema)
  const isQuotedNumber =
    typeof value === 'string' && /^\s*-?[\d.,]+\s*$/.test(value) && /number|\d/.test(wanted)
  const keys = isMembers(value) ? givenKeys(value) : []
  const what = keys.length > 0 ? `an object with ${listed(keys.map(quoted), 'and')}` : found(value)
  const remedy = isQuotedNumber ? 'Write the number without quotes, with a decimal point.' : `Give ${wanted}.`
  complain(path, `This cannot be ${what}.`, remedy)
}

function checkLeaf(schema: Schema, value: unknown, path: KeyPath, complain: Complain): unknown {
  const result = z.safeParse(schema, value)
  if (result.success) return result.data
  const [issue] = result.error.issues
  if (typeof value === 'number' && !Number.isFinite(value))
    complain(path, 'This is not a finite number.', 'Give an ordinary number.')
  else if (issue.code === 'too_small' && typeof value === 'string')
    complain(path, 'This is empty.', 'Give it some text.')
  else if (issue.code === 'too_big' && typeof value === 'string')
    complain(path, 'This text is too long.', `Keep it to ${issue.maximum} characters.`)
  else if (issue.code === 'too_small')
    complain(
      path,
      `${value} is too small.`,
      `Give ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}.`,
    )
  else if (issue.code === 'too_big')
    complain(path, `${value} is over the limit.`, `Give at most ${issue.maximum}.`)
  else if (issue.code === 'invalid_format')
    complain(path, `${quoted(String(value))} is not understood.`, issue.message)
  else if (schema instanceof z.ZodEnum && typeof value === 'string')
    complain(path, `${quoted(value)} is not a known choice.`, suggestion(value, schema.options.map(String)))
  else complainOfKind(schema, value, path, complain)
  return value
}

function checkObject(
  schema: z.ZodObject,
  value: Members,
  path: KeyPath,
  complain: Complain,
  rivals: Schema[],
): Members {
  const known = Object.keys(schema.shape)
  const given = givenKeys(value)
  const misspelt = new Set<string | undefined>()
  for (const key of given.filter((key) => !known.includes(key)).slice(0, 20)) {
    const isRivalKey = rivals.some((rival) => rival instanceof z.ZodObject && Object.hasOwn(rival.shape, key))
    const chosen = requiredKeys(schema).findLast((required) => given.includes(required))
    if (isRivalKey && chosen) {
      complain([...path, key], `${quoted(key)} cannot be given with "${chosen}".`, 'Keep one of the two.')
      continue
    }
    const meant = meantKey(key, known)
    misspelt.add(meant)
    const remedy = meant ? `Did you mean "${meant}"?` : `The keys here are ${listed(known, 'and')}.`
    complain([...path, key], `${quoted(key)} is an unknown key.`, remedy)
  }
  for (const key of requiredKeys(schema))
    if (!given.includes(key) && !misspelt.has(key))
      complain([...path, key], `"${key}" is missing.`, `Add it, as ${expectation(schema.shape[key])}.`)
  const kept = given.filter((key) => known.includes(key))
  return Object.fromEntries(
    kept.map((key) => [key, checkStructure(schema.shape[key], value[key], [...path, key], complain)]),
  )
}

function checkList(schema: z.ZodArray, value: unknown[], path: KeyPath, complain: Complain): unknown[] {
  const bounds = (schema.def.checks ?? []).map(
    (check) => check._zod.def as { minimum?: number; maximum?: number },
  )
  const minimum = Math.max(0, ...bounds.map((bound) => bound.minimum ?? 0))
  const maximum = Math.min(...bounds.map((bound) => bound.maximum ?? Infinity))
  const size = `This list has ${value.length} ${value.length === 1 ? 'entry' : 'entries'}`
  if (value.length < minimum) complain(path, `${size}.`, `Give at least ${minimum}.`)
  if (value.length <= maximum)
    return Array.from(value, (entry, i) => checkStructure(schema.element, entry, [...path, i], complain))
  complain(path, `${size}, which is over the limit.`, `Give at most ${maximum}.`)
  return value
}

/** A copy of the value, with its names trimmed. It fits the schema unless `complain` was called. */
export function checkStructure(declared: Schema, value: unknown, path: KeyPath, complain: Complain): unknown {
  const whole = declared instanceof z.ZodOptional ? declared.unwrap() : declared
  const schema = whole instanceof z.ZodUnion ? meantBranch(whole, value) : whole
  if (!schema || !isOfKind(schema, value)) return complainOfKind(whole, value, path, complain)
  if (schema instanceof z.ZodObject)
    return checkObject(schema, value as Members, path, complain, branches(whole))
  if (schema instanceof z.ZodArray) return checkList(schema, value as unknown[], path, complain)
  if (schema instanceof z.ZodTuple)
    return schema.def.items.map((item, i) =>
      checkStructure(item, (value as unknown[])[i], [...path, i], complain),
    )
  if (!(schema instanceof z.ZodRecord)) return checkLeaf(schema, value, path, complain)
  const members = value as Members
  return Object.fromEntries(
    givenKeys(members).map((key) => [
      key.trim(),
      checkStructure(schema.valueType, members[key], [...path, key], complain),
    ]),
  )
}
