// Where to refine, and how far, so that a limit no longer lies within an answer's range.
import type { Point } from '../../base/errors.ts'
import { WET_DEPTH } from '../../base/limits.ts'
import type { Case, Draft } from '../../case/schema.ts'
import { buildCells } from '../../mesh/cells.ts'
import { pointOf, rangeOf, turn } from '../../mesh/plane.ts'
import { valueRange } from '../../presentation/variables.ts'
import { limitsOn } from '../../run/gauge-verdicts.ts'
import { upstreamOf } from '../../run/upstream.ts'
import { REASONS } from '../../run/verdict.ts'
import type { AnsweredResults, MixingZone } from '../answer-types.ts'
import { refinementOf } from '../rerun.ts'
import { gaugePath, rangeAt, zonePath } from './paths.ts'
import { finerMesh, typicalSize } from './resolutions.ts'
import type { MeshCheck, RangedAnswer, Remedy } from './types.ts'

const MOST_REFINE = 8
/** Water whose peak is under this share of the gauge's has little say in it. */
const FRINGE = 0.1
/** Halving the cells is taken to narrow a range this many times. */
const NARROWING = 3
/** Transport is to blame where doubling its cells alone makes this share of the change that doubling all of them does. */
const TRANSPORT_SHARE = 0.7
/** The region reaches this many of the present cells beyond the water that matters. */
const MARGIN = 2

/** Andrew's monotone chain. */
function convexHull(points: Point[]): Point[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])
  const half = (ordered: Point[]): Point[] => {
    const chain: Point[] = []
    for (const point of ordered) {
      while (chain.length > 1 && turn(chain.at(-2)!, chain.at(-1)!, point) <= 0) chain.pop()
      chain.push(point)
    }
    return chain.slice(0, -1)
  }
  return [...half(sorted), ...half(sorted.toReversed())]
}

/** Its corners are on a grid of about `margin`, so that they are few and read well in a case file. */
function ringAround(points: Point[], margin: number): Point[] {
  const step = 10 ** Math.round(Math.log10(margin))
  const onGrid = (value: number): number => Number((Math.round(value / step) * step).toPrecision(12))
  const reach = margin + step / 2
  return convexHull(
    convexHull(points)
      .concat([points[0]])
      .flatMap(([x, y]) =>
        [-reach, reach].flatMap((dx) => [-reach, reach].map((dy): Point => [onGrid(x + dx), onGrid(y + dy)])),
      ),
  )
}

function isTransportToBlame({ runs }: MeshCheck, { value, values }: RangedAnswer): boolean {
  const change = (role: string): number =>
    Math.abs((values[runs.findIndex((run) => run.role === role)] ?? value) - value)
  return change('coarser transport') > TRANSPORT_SHARE * Math.max(change('coarser'), 2 * change('finer'))
}

function remedyFor(
  results: AnsweredResults,
  answer: RangedAnswer,
  limit: number,
  nodes: number[],
  description: string,
): Remedy {
  const { mesh } = results.model
  const { path, low, high, values } = answer
  const refine = refinementOf(results)
  const room = Math.abs((values.at(-1) ?? answer.value) - limit)
  const factor = (high - low) / 2 > NARROWING * room ? 4 : 2
  const byTransport = isTransportToBlame(results.check!, answer) ? Math.min(factor, MOST_REFINE / refine) : 1
  if (byTransport === factor) return { path, region: null, refine: refine * factor }
  const now = typicalSize(mesh, nodes)
  const ring = ringAround(
    nodes.map((node) => pointOf(mesh, node)),
    MARGIN * now,
  )
  const size = Number(((now * byTransport) / factor).toPrecision(2))
  return { path, region: { ring, size, description }, refine: refine * byTransport }
}

function gaugeRemedies(results: AnsweredResults): Remedy[] {
  const { model, summary, maxima, times } = results
  return model.gauges.flatMap(({ name, stencil }) =>
    model.substances.flatMap((substance, s) => {
      const answer = summary.gauges[name].substances[substance.name]
      if (answer.reason !== REASONS.mesh) return []
      const { peak } = maxima.substances[s]
      const background = valueRange(peak, maxima.depth)?.min ?? 0
      const flow = { ...results.flow(times.length - 1), depth: maxima.depth }
      const cells = buildCells(model.mesh, model.boundaries)
      const upstream = upstreamOf(model, cells, flow, stencil.nodes, () => (model.flow.steady ? 0 : Infinity))
      const plume = upstream.filter((node) => peak[node] - background >= FRINGE * (answer.peak - background))
      return limitsOn(substance).flatMap(({ figure, side, value }) => {
        const nodes = side === 'upper' ? plume : upstream
        const range = rangeAt(results.check, gaugePath(name, substance.name, figure))
        if (!range || value < range.low || value > range.high) return []
        return remedyFor(results, range, value, [...nodes, ...stencil.nodes], `on the way to "${name}"`)
      })
    }),
  )
}

function zoneRemedies(results: AnsweredResults, zone: MixingZone): Remedy[] {
  const { model, maxima } = results
  return zone.checks.flatMap(({ measure, limit, reason }) => {
    if (reason !== REASONS.mesh) return []
    const { peak } = maxima.substances[model.substances.findIndex(({ name }) => name === zone.substance)]
    const edge = (zone.threshold + zone.dilution.background) / 2
    const source = model.sources.find(({ name }) => name === zone.source)!
    const reach = 1.5 * zone.length + zone.width
    const isNear = (node: number): boolean =>
      Math.hypot(model.mesh.x[node] - source.at[0], model.mesh.y[node] - source.at[1]) <= reach
    const nodes = [...peak.keys()].filter(
      (node) => maxima.depth[node] > WET_DEPTH && peak[node] > edge && isNear(node),
    )
    const range = rangeAt(results.check, zonePath(zone.source, zone.substance, measure))!
    return remedyFor(
      results,
      range,
      limit,
      [...nodes, ...source.stencil.nodes],
      `in the mixing zone of "${zone.source}"`,
    )
  })
}

/** One for each limit that the mesh leaves unsettled. */
export function remedies(results: AnsweredResults, zones: MixingZone[]): Remedy[] {
  if (!results.check) return []
  return [...gaugeRemedies(results), ...zones.flatMap((zone) => zoneRemedies(results, zone))]
}

function refinedLine(
  input: Extract<Case['mesh'], { line: unknown }>,
  ring: Point[],
  size: number,
): Case['mesh'] {
  const { line } = input
  const [from, to] = rangeOf(ring.map(([x]) => x))
  if (!('faces' in line))
    return {
      ...input,
      line: { ...line, cells: Math.max(line.cells, Math.round((line.to - line.from) / size)) },
    }
  const old = line.faces
  const faces = old.flatMap((x, k) => {
    const count = k > 0 && x > from && old[k - 1] < to ? Math.max(1, Math.round((x - old[k - 1]) / size)) : 1
    return Array.from({ length: count }, (_, piece) =>
      piece === count - 1 ? x : old[k - 1] + ((piece + 1) * (x - old[k - 1])) / count,
    )
  })
  return { ...input, line: { ...line, faces } }
}

/** Changes the draft in place. An even channel and a river's long cells are refined throughout. */
export function applyRemedy(draft: Draft, { region, refine }: Remedy): void {
  const { mesh } = draft
  if (refine > 1) draft.transport = { ...draft.transport, refine } as Draft['transport']
  if (!region || !mesh) return
  const { ring, size } = region
  if ('line' in mesh) draft.mesh = refinedLine(mesh, ring, size)
  else if ('river' in mesh) draft.mesh = finerMesh(mesh)
  else mesh.refine = [...(mesh.refine ?? []), { in: ring, size: size * 2 ** (mesh.split ?? 0) }]
}
