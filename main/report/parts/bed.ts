import {
  defaultScale,
  formatNumber,
  valueRange,
  withUnit,
  type Case,
  type Field,
  type Friction,
} from '../../../solver/index.ts'
import { addChart, addMap, ALONG_CHANNEL, type Context, counted, formatRange, listed } from './context.ts'

/** Where a field's values come from. */
function origin(field: Field): string {
  const layers = [field].flat()
  const parts = layers.flatMap((layer) => {
    if (typeof layer === 'number')
      return layers.length > 1 ? `a base value of ${formatNumber(layer, 6)}` : 'one value'
    if ('points' in layer) return counted(layer.points.length, 'sounding')
    if ('sections' in layer) return counted(layer.sections.length, 'surveyed cross-section')
    return 'file' in layer ? `the file ${layer.file}` : 'profile' in layer ? 'a profile along x' : []
  })
  const zones = layers.length - parts.length
  return listed(zones ? [...parts, counted(zones, 'zone')] : parts)
}

/** In the law that the user chose. */
export function roughness(
  given: Case['friction'],
  { law, values }: Friction,
): { name: string; unit: string; values: Float64Array } {
  if (law === 'nikuradse') return { name: "Nikuradse's roughness height", unit: 'm', values }
  if (given && 'strickler' in given)
    return { name: "Strickler's coefficient", unit: 'm¹⁄³/s', values: values.map((n) => 1 / n) }
  return { name: "Manning's n", unit: 's/m¹⁄³', values }
}

export async function bed(context: Context): Promise<void> {
  const { document, model, maps, formatLevel } = context
  const given = context.input.scenario.case
  const range = valueRange(model.bed)!
  const friction = model.friction && roughness(given.friction, model.friction)
  const frictionRange = friction && valueRange(friction.values)
  const source = given.bed === undefined ? ('file' in given.mesh ? 'the mesh file' : null) : origin(given.bed)
  const frictionVaries = frictionRange && frictionRange.max > frictionRange.min * (1 + 1e-9)
  document.section('Bed and friction')
  document.paragraph([
    range.max > range.min
      ? `The bed lies from ${formatRange(range, 'm', formatLevel)}.`
      : `The bed is flat, at ${formatLevel(range.min)} m.`,
    range.max > range.min && source !== null && `It comes from ${source}.`,
    friction
      ? `${friction.name} is ${formatRange(frictionRange, friction.unit)}${frictionVaries ? '' : ' everywhere'}.`
      : 'There is no friction.',
    !!frictionVaries && !!given.friction && `It is set by ${origin(Object.values(given.friction)[0])}.`,
  ])
  const show = async (name: string, unit: string, values: Float64Array, isBed: boolean): Promise<void> => {
    if (!maps)
      return addChart(
        context,
        `${name}.`,
        [{ name, x: model.mesh.x, y: values, style: isBed ? 'ground' : 'line' }],
        ALONG_CHANNEL,
        { name, unit },
      )
    const scale = defaultScale(isBed ? 'bed' : 'level', valueRange(values))
    const caption = isBed ? 'Bed level, lit from the upper left.' : `${name}.`
    await addMap(context, caption, { layer: { values, scale, shaded: isBed, title: withUnit(name, unit) } })
  }
  if (range.max > range.min) await show('Bed level', 'm', model.bed, true)
  if (friction && frictionVaries) await show(friction.name, friction.unit, friction.values, false)
}
