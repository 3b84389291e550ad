// Maps of a flood's hazard, and of what a scenario changes in it.
import {
  afflux,
  ARRIVAL_DEPTH,
  defaultScale,
  floodDepths,
  floodOutline,
  formatArea,
  formatFixedQuantity,
  formatQuantity,
  HAZARD_CLASS_MEANINGS,
  mapValues,
  measured,
  polygonsArea,
  shownValues,
  unitHeading,
  valueRange,
  type ScenarioResults,
} from '../../../solver/index.ts'
import { addMap, quoted, type Context } from './context.ts'
import { resultMap } from './result-map.ts'
import { pointMarkers } from './site.ts'

/** With more other scenarios than this, none is the obvious one to compare with. */
const MOST_COMPARED = 3
/** A change of level (m) under this is not mapped. */
const LEAST_AFFLUX = 0.01

/** Water has spread over ground that was dry, or meets a structure. */
function isFlood({ model, results }: Context): boolean {
  const { wetAt, hazard } = results.maxima
  const flooded = wetAt.reduce((count, time) => count + Number(time > 0), 0)
  return !!hazard && (flooded > 0.02 * wetAt.length || model.structures.length > 0)
}

async function affluxMap(context: Context, other: ScenarioResults): Promise<void> {
  const { results, model, document } = context
  const { rise, wasDryNowWet, wasWetNowDry } = afflux(results, other)
  const range = valueRange(rise)
  if (!range || Math.max(-range.min, range.max) < LEAST_AFFLUX) return
  const values = shownValues(rise, 'm')
  const metres = (value: number): string => formatFixedQuantity(Math.max(0, value), 'm', 2)
  document.paragraph(
    `Against ${quoted(other.model.name)}, the highest level is up to ${metres(range.max)} higher and up to ${metres(-range.min)} lower. ` +
      `${formatArea(polygonsArea(wasDryNowWet))} was dry and is now wet, and ${formatArea(polygonsArea(wasWetNowDry))} was wet and is now dry.`,
  )
  await addMap(context, `Afflux: the highest level, less that in ${quoted(other.model.name)}.`, {
    depth: results.maxima.depth,
    layer: {
      values,
      title: unitHeading('Afflux', 'm'),
      scale: defaultScale('maxLevel', valueRange(values), { difference: true }),
    },
    overlays: [
      { name: 'Was dry, now wet', lines: wasDryNowWet.flat(), stroke: { colour: '#c51b8a', width: 0.9 } },
      { name: 'Was wet, now dry', lines: wasWetNowDry.flat(), stroke: { colour: '#1b7837', width: 0.9 } },
    ].filter(({ lines }) => lines.length > 0),
    markers: pointMarkers(model),
  })
}

export async function flood(context: Context): Promise<void> {
  const { model, results, document, input } = context
  if (!context.maps || !isFlood(context)) return
  document.section('Flood extent and hazard')
  document.paragraph(
    `At its widest the water covers ${formatArea(polygonsArea(floodOutline(floodDepths(results))))}. ` +
      'Hazard is the worst at any of the solver’s steps.',
  )
  await addMap(
    context,
    'The UK’s hazard rating: depth × (speed + 0.5) + debris, in SI units.',
    resultMap(context, { kind: 'hazard' }),
  )
  await addMap(context, 'The Australian hazard classes.', resultMap(context, { kind: 'hazardClass' }))
  const classes = mapValues(results, { kind: 'hazardClass' })
  document.table('The area of the cells in each hazard class, the river’s own included.', {
    headings: ['Class', 'Meaning', 'Area'],
    rows: HAZARD_CLASS_MEANINGS.map((meaning, k) => [
      `H${k + 1}`,
      meaning,
      measured(
        model.mesh.area.reduce((sum, area, node) => (classes[node] === k + 1 ? sum + area : sum), 0),
        'm²',
      ),
    ]),
  })
  if (!model.flow.steady)
    await addMap(
      context,
      `How long the water is deeper than ${formatQuantity(ARRIVAL_DEPTH, 'm')}.`,
      resultMap(context, { kind: 'timeWet' }),
    )
  const others = input.others
    .map((other) => other.results)
    .filter((other) => other.model.mesh.kind === 'triangles')
  if (others.length <= MOST_COMPARED) for (const other of others) await affluxMap(context, other)
}
