// What units, limits, reactions, diffusers and long rivers must be, to mean something.
import { substanceUnit } from '../base/units.ts'
import { ExpressionError, parseExpression, WATER_NAMES } from './expression.ts'
import type { Complain, KeyPath } from './key-path.ts'
import { REACTION_KINDS, type ReactionInput } from './reaction-schema.ts'
import { SUBSTANCE_KEYS } from './rename-substance.ts'
import type { Draft } from './schema.ts'
import { listed, quoted, suggestion } from './suggest.ts'
import { checkField, checkProfile, checkSeries } from './value-rules.ts'
import type { SeriesInput } from './values.ts'

type Rule = (draft: Draft, complain: Complain) => void

const substanceNames = (draft: Draft): string[] => (draft.substances ?? []).map(({ name }) => name)

const unitOf = (draft: Draft, name: string): string =>
  substanceUnit(draft.substances?.find((each) => each.name === name)?.unit).unit

function isSubstance(name: string, draft: Draft, path: KeyPath, complain: Complain): boolean {
  const known = substanceNames(draft)
  if (known.includes(name)) return true
  const remedy = known.length > 0 ? suggestion(name, known) : 'Add it to "substances".'
  complain(path, `There is no substance named ${quoted(name)}.`, remedy)
  return false
}

function checkCelsius(name: string, draft: Draft, path: KeyPath, complain: Complain): void {
  const { unit } = draft.substances?.find((each) => each.name === name) ?? { unit: '°C' }
  if (substanceUnit(unit).unit !== '°C')
    complain(
      path,
      `${quoted(name)} is in ${unitOf(draft, name)}, not a temperature.`,
      'Give it the unit "°C".',
    )
}

const limits: Rule = (draft, complain) =>
  draft.substances?.forEach(({ name, unit, minimum, threshold, averaging }, i) => {
    const path = ['substances', i]
    if (unit?.includes('/') && substanceUnit(unit).amountUnit.endsWith('·m³'))
      complain(
        [...path, 'unit'],
        `${quoted(unit)} is not an amount in a volume of water.`,
        'Write it as in µg/L, CFU/100 mL, Bq/m³ or °C.',
      )
    if (substanceUnit(unit).unit === '°F')
      complain(
        [...path, 'unit'],
        'A case holds temperatures in °C.',
        'Give °C, and set "units" to "us" to read °F.',
      )
    if (minimum !== undefined && threshold !== undefined && minimum >= threshold)
      complain(
        [...path, 'minimum'],
        `The lower limit of ${quoted(name)} is not below its upper limit, so no water could meet both.`,
        'Remove one of them. For oxygen, keep the minimum.',
      )
    if (averaging !== undefined && averaging > draft.duration)
      complain(
        [...path, 'averaging'],
        `The limit of ${quoted(name)} is on a mean over ${averaging} s, but the run lasts ${draft.duration} s.`,
        'Lengthen the run, or shorten the mean.',
      )
  })

const temperature: Rule = (draft, complain) => {
  const given = draft.temperature
  if (typeof given !== 'string') checkSeries(given, ['temperature'], complain)
  else if (isSubstance(given, draft, ['temperature'], complain))
    checkCelsius(given, draft, ['temperature'], complain)
}

function checkCustom(
  { rate, changes, constants = {} }: NonNullable<ReactionInput['custom']>,
  draft: Draft,
  path: KeyPath,
  complain: Complain,
): void {
  const names = [...substanceNames(draft), ...WATER_NAMES]
  for (const name of Object.keys(changes)) isSubstance(name, draft, [...path, 'changes', name], complain)
  if (Object.keys(changes).length === 0)
    complain(
      [...path, 'changes'],
      'The reaction changes nothing.',
      'Give what each substance gains, as in {"A": -1}.',
    )
  for (const name of Object.keys(constants).filter((each) => names.includes(each)))
    complain([...path, 'constants', name], `The name ${quoted(name)} is taken.`, 'Rename the constant.')
  try {
    parseExpression(rate, [...names, ...Object.keys(constants)])
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error
    complain([...path, 'rate'], error.message, error.remedy)
  }
}

function checkOxygen(
  oxygen: NonNullable<ReactionInput['oxygen']>,
  draft: Draft,
  path: KeyPath,
  complain: Complain,
): void {
  const { ammonia, nitrate, nitrification } = oxygen
  if (ammonia === undefined && (nitrate !== undefined || nitrification))
    complain(
      [...path, 'ammonia'],
      'Nitrification needs ammonia.',
      'Name the substance that is ammonia, as nitrogen.',
    )
  if (ammonia !== undefined && nitrification === undefined)
    complain([...path, 'nitrification'], 'The ammonia has no rate of nitrification.', 'Give one, per day.')
  for (const key of ['oxygen', 'demand', 'ammonia', 'nitrate'] as const)
    checkMass(oxygen[key], draft, [...path, key], complain)
}

function checkMass(name: string | undefined, draft: Draft, path: KeyPath, complain: Complain): void {
  if (name !== undefined && substanceUnit(unitOf(draft, name)).amountUnit !== 'kg')
    complain(
      path,
      `${quoted(name)} is in ${unitOf(draft, name)}, which is not a mass in a volume.`,
      'Give it a unit such as mg/L.',
    )
}

/** Any list within a reaction is a series. */
function checkSeriesWithin(value: unknown, path: KeyPath, complain: Complain): void {
  if (Array.isArray(value)) checkSeries(value as SeriesInput, path, complain)
  else if (typeof value === 'object' && value !== null)
    for (const [key, inner] of Object.entries(value)) checkSeriesWithin(inner, [...path, key], complain)
}

const reactions: Rule = (draft, complain) =>
  draft.reactions?.forEach((reaction, i) => {
    const kinds = REACTION_KINDS.filter((kind) => reaction[kind] !== undefined)
    const name = quoted(reaction.name)
    if (kinds.length !== 1)
      return complain(
        ['reactions', i],
        `The reaction ${name} has ${kinds.length > 0 ? listed(kinds.map(quoted), 'and') : 'no kind'}.`,
        `Give each reaction one of ${listed(REACTION_KINDS.map(quoted), 'or')}.`,
      )
    const path = ['reactions', i, kinds[0]]
    if (reaction.custom) return checkCustom(reaction.custom, draft, path, complain)
    const seen = new Set<string>()
    for (const [key, value] of Object.entries(reaction[kinds[0]]!)) {
      if (!SUBSTANCE_KEYS.includes(key) || typeof value !== 'string') continue
      if (isSubstance(value, draft, [...path, key], complain) && seen.has(value))
        complain(
          [...path, key],
          `${quoted(value)} has two parts in ${name}.`,
          'Give each part a substance of its own.',
        )
      seen.add(value)
    }
    checkSeriesWithin(reaction[kinds[0]], path, complain)
    if (reaction.oxygen) checkOxygen(reaction.oxygen, draft, path, complain)
    if (reaction.heat) checkCelsius(reaction.heat.substance, draft, [...path, 'substance'], complain)
    for (const key of ['substance', 'ammonia'] as const)
      checkMass(reaction.unionised?.[key], draft, [...path, key], complain)
  })

const diffusers: Rule = (draft, complain) =>
  draft.sources?.forEach(({ name, at, line, ports, radius }, i) => {
    const source = `The source ${quoted(name)}`
    if (!at === !line)
      complain(
        ['sources', i, 'at'],
        `${source} has ${at ? 'both a point and a line' : 'no place'}.`,
        'Give it "at", or for a diffuser "line".',
        at,
      )
    if (ports !== undefined && !line)
      complain(
        ['sources', i, 'ports'],
        `${source} has ports but no line.`,
        'Give "line" in place of "at".',
        at,
      )
    if (line && radius)
      complain(['sources', i, 'radius'], `${source} has both a line and a radius.`, 'Keep one.', line[0])
    if (line?.every(([x, y]) => x === line[0][0] && y === line[0][1]))
      complain(['sources', i, 'line'], `${source} has a line of no length.`, 'Give its two ends.', line[0])
  })

const longRivers: Rule = ({ mesh, transport = {}, reactions = [], friction }, complain) => {
  const { dispersion, storage, method } = transport
  const isChannel = !mesh || 'line' in mesh
  const place = ['transport', 'dispersion']
  const predicted =
    dispersion === 'predicted' || (typeof dispersion === 'object' && 'predicted' in dispersion)
  if (typeof dispersion === 'object' && 'profile' in dispersion) {
    checkProfile(dispersion.profile, [...place, 'profile'], complain)
    if (dispersion.profile.some(([, value]) => value < 0))
      complain([...place, 'profile'], 'Dispersion cannot be negative.', 'Give 0 m²/s or more.')
  }
  if (!isChannel && (predicted || (typeof dispersion === 'object' && 'profile' in dispersion)))
    complain(
      place,
      'This dispersion stands for the shear of a whole cross-section, which a 2D mesh resolves by itself.',
      'Give {"along": 6, "across": 0.6}, or use a 1D channel.',
    )
  if (predicted && !friction)
    complain(
      place,
      'Dispersion is predicted from the slope, which comes from the friction.',
      'Give a friction.',
    )
  for (const key of ['share', 'exchange'] as const)
    checkField(storage?.[key], ['transport', 'storage', key], complain)
  if (method === 'particles' && (storage || reactions.length > 0))
    complain(
      ['transport', 'method'],
      `Particles cannot carry ${storage ? 'a substance into dead zones' : 'reacting substances'}.`,
      'Use the method "two-step".',
    )
  if (!mesh || !('line' in mesh)) return
  const width = mesh.line.width ?? mesh.width
  if (typeof width !== 'object') return
  const path = ['mesh', ...(mesh.line.width ? ['line'] : []), 'width', 'profile']
  checkProfile(width.profile, path, complain)
  const narrow = width.profile.findIndex(([, value]) => value <= 0)
  if (narrow >= 0) complain([...path, narrow], 'The channel has no width here.', 'Give more than 0 m.')
}

export const QUALITY_RULES: Rule[] = [limits, temperature, reactions, diffusers, longRivers]
