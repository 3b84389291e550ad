// What a long river needs: a channel's varying width, its dispersion, and dead zones.
import type { Point } from '../base/errors.ts'
import { seriesFromPairs, valueAt } from '../base/series.ts'
import { figure } from '../base/text.ts'
import type { Field } from '../case/values.ts'
import { rangeOf } from '../mesh/plane.ts'
import { refuse, type BuildContext } from './context.ts'
import type { Domain } from './domain.ts'
import { buildField } from './fields.ts'
import type { DeadZones } from './model.ts'

export function profileAt(profile: Point[], positions: Float64Array): Float64Array {
  const series = seriesFromPairs(profile)
  return positions.map((x) => valueAt(series, x))
}

export async function buildDeadZones(
  context: BuildContext,
  domain: Domain,
  storage: Record<keyof DeadZones, Field>,
): Promise<DeadZones> {
  const build = async (key: keyof DeadZones, unit: string): Promise<Float64Array> => {
    const place = `transport.storage.${key}`
    const values = await buildField(context, domain, {
      field: storage[key],
      place,
      quantity: 'value',
      unit,
      base: 0,
    })
    const [min] = rangeOf(values)
    if (min < 0)
      refuse({ place, cause: `The ${key} of the dead zones is ${figure(min)}.`, remedy: 'Give 0 or more.' })
    return values
  }
  return { share: await build('share', '-'), exchange: await build('exchange', '1/s') }
}
