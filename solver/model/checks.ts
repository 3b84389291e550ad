// Checks before a run, for what is allowed but is seldom meant.
import type { Point } from '../errors.ts'
import { pointOf, rangeOf } from '../mesh/plane.ts'
import type { BuildContext } from './context.ts'
import type { Model } from './model.ts'
import { rangeOver } from './series-input.ts'
import { stretchMiddle, stretchNodes } from './stretches.ts'
import { figure } from './words.ts'

const UNITS: [name: string, perMetre: number][] = [
  ['feet', 1 / 0.3048],
  ['centimetres', 100],
]

/** Water that stands this far (m) above every part of the bed is suspect. */
const DEEP = 15

export function checkNames({ draft, errors }: BuildContext): void {
  for (const key of ['boundaries', 'substances', 'sources', 'gauges', 'sections'] as const) {
    const names = new Set<string>()
    for (const [k, item] of (draft[key] ?? []).entries()) {
      if (names.has(item.name))
        errors.push({
          place: `${key}[${k}].name`,
          cause: `Two ${key} are named "${item.name}".`,
          remedy: 'Rename one of them.',
          at: 'at' in item ? item.at : undefined,
        })
      names.add(item.name)
    }
  }
}

export function checkModel(context: BuildContext, model: Model): void {
  checkLevels(context, model)
  const { initial, boundaries, sources, transport, friction } = model
  const fed = boundaries.length > 0 || sources.some(({ kind }) => kind === 'water')
  if (!fed && !initial.depth.some((depth) => depth > 0))
    context.warn({
      place: 'initial',
      cause: 'The model starts dry, and no water enters it.',
      remedy: 'Set an initial level, or add a boundary or a source of water.',
    })
  if (typeof transport.dispersion === 'object' && !friction)
    context.warn({
      place: 'transport.dispersion',
      cause: 'This dispersion goes with the shear velocity, which is 0 without friction.',
      remedy: 'Set a friction, or give the dispersion in m²/s.',
    })
}

function checkLevels(context: BuildContext, { mesh, bed, boundaries, duration }: Model): void {
  const [lowest, highest] = rangeOf(bed)
  const check = (level: number, floor: number, place: string, at: Point): void => {
    const fits = (value: number): boolean => value > floor && value < highest + DEEP
    if (fits(level)) return
    const bedIn = UNITS.find(
      ([, scale]) => level * scale > floor && level < highest / scale + DEEP && floor > DEEP,
    )
    const levelIn = UNITS.find(([, scale]) => level > floor && floor > 1 && fits(level / scale))
    const unit = level > floor ? levelIn : bedIn
    if (!unit && level > floor && level < highest + 10 * DEEP) return
    const relation =
      level > floor
        ? `far above the highest bed, ${figure(highest)} m`
        : `below the bed, whose lowest point${place === 'initial.level' ? '' : ' there'} is ${figure(floor)} m`
    const guess = unit
      ? ` They look like different units: the ${level > floor ? 'level' : 'bed'} may be in ${unit[0]}.`
      : ''
    context.warn({
      place,
      at,
      cause: `The level of ${figure(level)} m is ${relation}.${guess}`,
      remedy: 'Give levels as heights in metres on the datum of the bed, not as depths.',
    })
  }
  const level = context.draft.initial?.level
  if (typeof level === 'number' && level !== lowest)
    check(level, lowest, 'initial.level', pointOf(mesh, bed.indexOf(lowest)))
  boundaries.forEach(({ on, condition }, k) => {
    const [floor] = rangeOf(stretchNodes(mesh, on).map((node) => bed[node]))
    const at = stretchMiddle(mesh, on)
    if ('level' in condition)
      check(rangeOver(condition.level, 0, duration)[1], floor, `boundaries[${k}].level`, at)
    if ('rating' in condition) {
      const levels = condition.rating.times
      check(levels.find((value) => value > floor) ?? levels.at(-1)!, floor, `boundaries[${k}].rating`, at)
    }
  })
}
