// How each variable is mapped.
import {
  ARRIVAL_DEPTH,
  axisUnit,
  concentrationUnit,
  contourLines,
  defaultScale,
  depthVariable,
  detailedView,
  extendToShore,
  formatQuantity,
  limitRules,
  mapValues,
  shownUnit,
  valueRange,
  variableName,
  variableUnit,
  WET_DEPTH,
  withUnit,
  type ColourScale,
  type MapVariable,
  type ScenarioResults,
  type TriangleMesh,
  type VariableKind,
} from '../../../solver/index.ts'
import type { MapContent } from '../figures/map.ts'
import type { Marker } from '../figures/markers.ts'
import { nodePoints } from '../figures/view.ts'
import type { Context } from './context.ts'
import { pointMarkers } from './site.ts'

export const THRESHOLD_STROKE = { colour: '#000000', width: 0.7, dash: '2.5 1.5' }

/**
 * One scale for several maps. It is logarithmic for depths and speeds where, as on a flood plain below a gorge, most of
 * the water would otherwise have the lowest colour.
 */
export function mapScale(
  { area }: TriangleMesh,
  kind: VariableKind,
  maps: { values: Float64Array; depth: Float64Array }[],
): ColourScale {
  const ranges = maps.flatMap(({ values, depth }) => valueRange(values, depth) ?? [])
  const [min, max] = [Math.min(...ranges.map(({ min }) => min)), Math.max(...ranges.map(({ max }) => max))]
  const linear = defaultScale(kind, ranges.length ? { min, max } : null)
  if (!['depth', 'maxDepth', 'speed', 'maxSpeed'].includes(kind) || !(max > 0)) return linear
  let lowOverHigh = 0
  for (const { values, depth } of maps)
    values.forEach((value, i) => {
      if (depth[i] > WET_DEPTH) lowOverHigh += value < linear.max / 10 ? area[i] : -area[i]
    })
  return lowOverHigh > 0 ? { ...linear, min: 10 ** Math.round(Math.log10(max / 300)), log: true } : linear
}

/** One scale serves a substance's every map, so that they can be compared. */
function substanceScale({ results, model }: Context, substance: number): ColourScale {
  const { peak } = results.maxima.substances[substance]
  const { min } = results.summary.substances[model.substances[substance].name]
  const max = valueRange(peak, results.maxima.depth)?.max ?? 0
  // The few cells at a sudden spill are far stronger than its plume, which would otherwise be left uncoloured.
  const plume = peak.filter((value) => value > 1e-4 * max).sort()
  const strong = plume[Math.floor(0.99 * (plume.length - 1))] ?? 0
  const threshold = model.substances[substance].threshold ?? strong / 500
  const { show } = shownUnit(concentrationUnit(model.substances[substance]))
  return defaultScale(
    'peak',
    { min: show(Math.min(min, max)), max: show(max) },
    { threshold: show(threshold) },
  )
}

/** A page shows no more detail than this. */
const MOST_NODES = 120_000
const drawn = new WeakMap<ScenarioResults, ScenarioResults>()

/** The results on the terrain within the cells. */
export function drawnResults({ results }: Context): ScenarioResults {
  if (!drawn.has(results)) drawn.set(results, detailedView(results, MOST_NODES))
  return drawn.get(results)!
}

export function resultMap(context: Context, variable: MapVariable): MapContent {
  const results = drawnResults(context)
  const { model } = results
  const mesh = model.mesh as TriangleMesh
  const depth = mapValues(results, depthVariable(variable)!)
  const raw = mapValues(results, variable)
  const isTime = variableUnit(variable) === 's'
  const { symbol, show } = axisUnit(variableUnit(variable, model), valueRange(raw, depth)?.max ?? 0)
  const values = raw.map(show)
  const title = withUnit(variableName(model, variable), symbol)
  const scale = mapScale(mesh, variable.kind, [{ values, depth }])
  const layer = { values, title, scale }
  const everWet = (node: number): boolean => results.maxima.depth[node] > WET_DEPTH
  const content = {
    surface: { mesh, bed: model.bed },
    depth,
    layer,
    markers: [
      ...pointMarkers(model, context.labelled),
      ...model.structures.map(({ line }): Marker => ({ kind: 'structure', name: '', lines: [line] })),
    ],
    focus: nodePoints(mesh, everWet),
  }
  if (variable.kind === 'wetAt' && values.some((time, i) => Number.isNaN(time) && depth[i] > WET_DEPTH))
    return { ...content, water: `Never deeper than ${formatQuantity(ARRIVAL_DEPTH, 'm')}` }
  if (!('substance' in variable)) return content

  const shared = substanceScale(context, variable.substance)
  const substance = model.substances[variable.substance]
  const { threshold } = substance
  const unit = concentrationUnit(substance)
  const { peak } = results.maxima.substances[variable.substance]
  const floor = isTime && threshold !== null ? threshold : shared.log ? shownUnit(unit).store(shared.min) : 0
  const focus = nodePoints(mesh, (node) => peak[node] > floor && everWet(node))
  if (isTime) {
    // The colours end where the peak meets the threshold, which is between nodes.
    const reached = values.map((time) => Number(!Number.isNaN(time)))
    const cut = {
      values: extendToShore(mesh, values, reached),
      floor,
      floorOf: extendToShore(mesh, peak, depth),
    }
    const water = `Never above ${formatQuantity(floor, unit)}`
    return { ...content, focus, water, layer: { ...layer, ...cut } }
  }
  return {
    ...content,
    focus,
    layer: { ...layer, scale: shared, floor: shared.log ? shared.min : undefined },
    water: shared.log ? `Under ${formatQuantity(floor, unit)}` : undefined,
    overlays: limitRules(substance).map(({ value, label }) => ({
      name: label,
      lines: contourLines(mesh, extendToShore(mesh, raw, depth), value),
      stroke: THRESHOLD_STROKE,
    })),
  }
}
