import {
  defaultScale,
  formatQuantity,
  formatRange,
  shownValues,
  unitHeading,
  unitSystem,
  valueRange,
  type Case,
  type Field,
  type Friction,
  type TriangleMesh,
} from '../../../solver/index.ts'
import { addChart, addMap, ALONG_CHANNEL, counted, formatLevels, listed, type Context } from './context.ts'
import { drawnResults } from './result-map.ts'

/** Where a field's values come from. */
function origin(field: Field, unit: string): string {
  const layers = [field].flat()
  const parts = layers.flatMap((layer) => {
    if (typeof layer === 'number')
      return layers.length > 1 ? `a base value of ${formatQuantity(layer, unit, 6)}` : 'one value'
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
  // With feet, Manning's formula takes a factor, so that n is the same number.
  return { name: "Manning's n", unit: unitSystem() === 'si' ? 's/m¹⁄³' : '', values }
}

export async function bed(context: Context): Promise<void> {
  const { document, model, maps } = context
  const given = context.input.scenario.case
  const range = valueRange(model.bed)!
  const friction = model.friction && roughness(given.friction, model.friction)
  const frictionRange = friction && valueRange(friction.values)
  const source =
    given.bed === undefined ? ('file' in given.mesh ? 'the mesh file' : null) : origin(given.bed, 'm')
  const frictionVaries = frictionRange && frictionRange.max > frictionRange.min * (1 + 1e-9)
  document.section('Bed and friction')
  document.paragraph([
    range.max > range.min
      ? `The bed lies from ${formatLevels(context, range)}.`
      : `The bed is flat, at ${formatLevels(context, range.min)}.`,
    range.max > range.min && source !== null && `It comes from ${source}.`,
    friction
      ? `${friction.name} is ${formatRange(frictionRange, friction.unit)}${frictionVaries ? '' : ' everywhere'}.`
      : 'There is no friction.',
    !!frictionVaries &&
      !!given.friction &&
      `It is set by ${origin(Object.values(given.friction)[0], friction.unit)}.`,
  ])
  const show = async (name: string, unit: string, values: Float64Array, isBed: boolean): Promise<void> => {
    const series = [{ name, x: model.mesh.x, y: values, style: isBed ? 'ground' : 'line' } as const]
    if (!maps) return addChart(context, `${name}.`, { series, ...ALONG_CHANNEL, yLabel: name, yUnit: unit })
    const { mesh, bed } = drawnResults(context).model
    const shown = shownValues(isBed ? bed : values, unit)
    const scale = defaultScale(isBed ? 'bed' : 'level', valueRange(shown))
    await addMap(context, isBed ? 'Bed level, lit from the upper left.' : `${name}.`, {
      surface: isBed ? { mesh: mesh as TriangleMesh, bed } : undefined,
      layer: { values: shown, scale, shaded: isBed, title: unitHeading(name, unit) },
    })
  }
  if (range.max > range.min) await show('Bed level', 'm', model.bed, true)
  if (friction && frictionVaries) await show(friction.name, friction.unit, friction.values, false)
}
