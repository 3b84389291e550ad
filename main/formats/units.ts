// The units of values in files.
import {
  convertUnit,
  listed,
  parseUnit as parseAnyUnit,
  quoted,
  substanceUnit,
  unitSymbols,
  type Dimension,
  type Quantity,
  type Question,
  type Unit,
} from '../../solver/index.ts'
import { refuse, warn, type ReadContext } from './read-context.ts'

export type { Dimension, Unit }

const IN_FILES: Dimension[] = ['length', 'discharge', 'speed', 'unit discharge', 'concentration', 'time']

export const parseUnit = (text: string): Unit | undefined => parseAnyUnit(text, IN_FILES)

export const caseUnit = (dimension: Dimension): string => unitSymbols(dimension)[0]

export function unitQuestion(dimension: Dimension): Question {
  return { key: 'unit', choices: unitSymbols(dimension).map((symbol) => ({ value: symbol, label: symbol })) }
}

/** Friction has no one dimension: Manning's n is the same number in metres and in feet. */
export const DIMENSIONS: Record<Quantity, Dimension | undefined> = {
  bed: 'length',
  level: 'length',
  depth: 'length',
  u: 'speed',
  v: 'speed',
  speed: 'speed',
  qx: 'unit discharge',
  qy: 'unit discharge',
  opening: 'length',
  intensity: 'intensity',
  'initial loss': undefined,
  direction: undefined,
  friction: undefined,
  discharge: 'discharge',
  concentration: 'concentration',
  value: undefined,
}

/** A unit that the user gave, as the value of `key`. */
export function givenUnit(reading: ReadContext, key: string, text: string, wanted?: Dimension): Unit {
  const unit = parseUnit(text)
  if (unit && (!wanted || unit.dimension === wanted)) return unit
  const symbols = wanted ? unitSymbols(wanted) : ['m', 'cm', 'ft', 'm3/s', 'ft3/s', 'L/s']
  return refuse(reading, {
    cause: `${quoted(text)} is not a known unit${wanted ? ` of ${wanted}` : ''}.`,
    remedy: `Set "${key}" to ${listed(symbols, 'or')}.`,
    question: wanted && key === 'unit' ? unitQuestion(wanted) : undefined,
  })
}

/** From the unit that a file or the user names, to the one that is wanted: a substance's own, say, or °C. */
function towards(
  reading: ReadContext,
  name: string,
  given: string | undefined,
  wanted: string,
): Unit | undefined {
  const bare = (text: string): string => text.toLowerCase().replace(/\s/g, '')
  if (!given || bare(given) === bare(wanted)) return undefined
  const to = parseAnyUnit(wanted)
  const from = parseAnyUnit(given, to && [to.dimension])
  if (from && to) return { ...to, factor: from.factor / to.factor, offset: convertUnit(0, from, to) }
  const [counted, own] = [given, wanted].map((text) => substanceUnit(text))
  if (bare(counted.amountUnit) === bare(own.amountUnit))
    return {
      symbol: wanted,
      dimension: 'concentration',
      factor: counted.amountPerVolume / own.amountPerVolume,
    }
  if (parseAnyUnit(given))
    refuse(reading, {
      cause: `${quoted(name)} is in ${quoted(given)}, which cannot be turned into ${wanted}.`,
      remedy: `Choose other values from the file, or set "unit" to ${quoted(wanted)} if these are the right ones.`,
    })
  warn(reading, {
    cause: `${quoted(name)} is in ${quoted(given)}. Its numbers are used unchanged, as ${wanted}.`,
  })
  return undefined
}

/** The unit of some values: the user's word, or else the file's. Undefined leaves them as they are. */
export function unitOf(
  reading: ReadContext,
  values: { name: string; unit?: string },
  wanted: Dimension | undefined,
  key: 'unit' | 'levelUnit' | 'timeUnit' = 'unit',
): Unit | undefined {
  if (reading.valueUnit && key === 'unit' && (!wanted || wanted === 'concentration'))
    return towards(reading, values.name, reading.reference.unit ?? values.unit, reading.valueUnit)
  const declared = values.unit ? parseUnit(values.unit) : undefined
  const answer = reading.reference[key]
  if (answer !== undefined) {
    const given = givenUnit(reading, key, answer, wanted)
    const cause = `The file gives ${quoted(values.name)} in ${declared?.symbol}, but it was read as ${given.symbol}, as "${key}" says.`
    if (declared && declared.symbol !== given.symbol)
      warn(reading, { cause, remedy: `Remove "${key}" if the file is right.` })
    return given
  }
  if (!wanted || !values.unit || declared?.dimension === wanted) return declared
  // A substance may be counted in anything, such as cfu/100 mL.
  if (!declared && wanted === 'concentration') {
    warn(reading, {
      cause: `${quoted(values.name)} is in ${quoted(values.unit)}. Its numbers are used unchanged, and shown as mg/L.`,
    })
    return undefined
  }
  return refuse(reading, {
    cause: `${quoted(values.name)} is in ${quoted(values.unit)}, which is not a known unit of ${wanted}.`,
    remedy: `Choose other values from the file, or set "${key}" if these are the right ones.`,
    question: key === 'unit' ? unitQuestion(wanted) : undefined,
  })
}

export function converted(values: Float64Array, unit: Unit | undefined, added = 0): Float64Array {
  const offset = added + (unit?.offset ?? 0)
  const factor = unit?.factor ?? 1
  if (factor === 1 && offset === 0) return values
  // Dividing gives 1.15 m for 115 cm, where multiplying gives 1.1500000000000001.
  const divisor = 1 / factor
  return values.map((value) => (Number.isInteger(divisor) ? value / divisor : value * factor) + offset)
}
