// Checks before a run, for what is allowed but is seldom meant.
import type { Point } from '../base/errors.ts'
import { pointOf, rangeOf } from '../mesh/plane.ts'
import type { BuildContext } from './context.ts'
import type { Model } from './model.ts'
import { checkPlausibility } from './plausibility.ts'
import { rangeOver } from './series-input.ts'
import { stretchMiddle, stretchNodes } from './stretches.ts'
import { figure } from '../base/text.ts'

const UNITS: [name: string, perMetre: number][] = [
  ['feet', 1 / 0.3048],
  ['centimetres', 100],
]

/** Water that stands this far (m) above every part of the bed is suspect. */
const DEEP = 15

export function checkModel(context: BuildContext, model: Model): void {
  checkLevels(context, model)
  checkPlausibility(context, model)
  checkBackgrounds(context)
  const { initial, boundaries, sources, transport, friction } = model
  const fed = boundaries.length + model.rain.length > 0 || sources.some(({ kind }) => kind === 'water')
  if (!fed && !initial.depth.some((depth) => depth > 0))
    context.warn({
      place: 'initial',
      cause: 'The model starts dry, and no water enters it.',
      remedy: 'Set an initial level, or add a boundary or a source of water.',
    })
  if (typeof transport.dispersion === 'object' && 'along' in transport.dispersion && !friction)
    context.warn({
      place: 'transport.dispersion',
      cause: 'This dispersion goes with the shear velocity, which is 0 without friction.',
      remedy: 'Set a friction, or give the dispersion in m²/s.',
    })
}

/** Water with no value for a substance has none of it, which is seldom meant of oxygen or of heat. */
function checkBackgrounds(context: BuildContext): void {
  const { draft } = context
  const oxygens = (draft.reactions ?? []).map(({ oxygen }) => oxygen?.oxygen)
  const enters = (discharge: unknown): boolean =>
    typeof discharge === 'number' ? discharge > 0 : discharge !== undefined
  for (const [s, { name, unit, minimum, initial }] of (draft.substances ?? []).entries()) {
    // A temperature that starts at 0 is an excess over the river's.
    const isHeat = unit === '°C' && (Boolean(initial) || draft.temperature === name)
    if (!isHeat && !minimum && !oxygens.includes(name)) continue
    const warn = (place: string, what: string): void =>
      context.warn({
        place,
        cause: `${what} has no value for "${name}", so it is taken as 0.`,
        remedy: 'Give it the river’s, or 0 if that is meant.',
      })
    if (initial === undefined) warn(`substances[${s}]`, 'The water at the start')
    for (const list of ['boundaries', 'sources'] as const)
      draft[list]?.forEach((inflow, k) => {
        if (enters(inflow.discharge) && !Object.hasOwn(inflow.concentration ?? {}, name))
          warn(`${list}[${k}]`, `The water from "${inflow.name}"`)
      })
  }
}

function checkLevels(context: BuildContext, { mesh, bed, boundaries, duration }: Model): void {
  const [lowest, highest] = rangeOf(bed)
  const check = (level: number, floor: number, place: string, at: Point, fromFile = false): void => {
    const cause = oddLevel(level, floor, highest)
    const remedy = `Give levels as heights in metres on the datum of the bed, not as depths.${fromFile ? ' For a gauge’s record, set "offset" to the level of its zero.' : ''}`
    if (cause) context.warn({ place, at, cause, remedy })
  }
  const level = context.draft.initial?.level
  if (typeof level === 'number') check(level, lowest, 'initial.level', pointOf(mesh, bed.indexOf(lowest)))
  boundaries.forEach(({ on, condition }, k) => {
    const [floor] = rangeOf(stretchNodes(mesh, on).map((node) => bed[node]))
    const at = stretchMiddle(mesh, on)
    const given = context.draft.boundaries![k]
    const fromFile = [given.level, given.rating].some((input) => typeof input === 'object' && 'file' in input)
    if ('level' in condition)
      check(rangeOver(condition.level, 0, duration)[1], floor, `boundaries[${k}].level`, at, fromFile)
    if ('rating' in condition) {
      const levels = condition.rating.times
      check(
        levels.find((value) => value > floor) ?? levels.at(-1)!,
        floor,
        `boundaries[${k}].rating`,
        at,
        fromFile,
      )
    }
  })
}

/** What is odd about a level, over a bed that is lowest there at `floor` and nowhere above `highest`. */
function oddLevel(level: number, floor: number, highest: number): string | undefined {
  const fits = (water: number, scale: number): boolean =>
    water > floor / scale && water < highest / scale + DEEP
  const hint = (what: string, unit?: [string, number]): string =>
    unit ? ` They look like different units: the ${what} may be in ${unit[0]}.` : ''
  if (level < floor) {
    const below = `The level of ${figure(level)} m is below the bed, which is at ${figure(floor)} m or higher.`
    if (level >= floor / 2) return below
    // Any small number fits a bed in centimetres, and is far more often counted from another zero.
    if (level < DEEP) return `${below} It looks like a depth, or a stage above a gauge’s own zero.`
    return (
      below +
      hint(
        'bed',
        UNITS.find(([, scale]) => fits(level, scale)),
      )
    )
  }
  const unit = UNITS.find(([, scale]) => floor > 1 && fits(level / scale, 1))
  if (level < highest + (unit ? DEEP : 4 * DEEP)) return undefined
  return `The level of ${figure(level)} m is far above the highest bed, ${figure(highest)} m.${hint('level', unit)}`
}
