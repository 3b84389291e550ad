// Sources, gauges and sections: the things that are put on the map.
import type { Case } from '../case/schema.ts'
import type { Point } from '../base/errors.ts'
import { meshLocator } from '../mesh/locate.ts'
import { stencilBehindCrests, type Ground } from './subgrid.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { outlineEdges } from '../mesh/outline.ts'
import { between, crossing, distance, pointOf, rangeOf } from '../mesh/plane.ts'
import { within } from './boundaries.ts'
import { refuse, type BuildContext } from './context.ts'
import { diffuserPoints, sourcePoint } from './diffuser.ts'
import type { Gauge, Section, Source } from './model.ts'
import type { Stencil } from '../mesh/mesh.ts'
import { buildConcentrations, buildWaterSeries, bySubstance } from './series-input.ts'
import { constantSeries } from '../base/series.ts'
import { nodesInCircle } from './shapes.ts'
import { sourceStencil, takesWholeCells } from './source-stencil.ts'
import { coordinates, figure } from '../base/text.ts'

type SourceInput = NonNullable<Case['sources']>[number]

/** A point typed on the outline may miss it by this share of a cell. */
const ROUNDED = 0.02

function stencilAt(mesh: Mesh, at: Point, what: string, place: string, key = 'at'): Stencil {
  const { stencil, distance: gap, cellSize } = meshLocator(mesh).closest(...at)
  if (gap <= ROUNDED * cellSize) return stencil
  return refuse({
    place: `${place}.${key}`,
    at,
    cause: `${what} at ${coordinates(at)} is outside the mesh, by ${Number(gap.toPrecision(3))} m.`,
    remedy: 'Move it inside.',
  })
}

export function buildGauge(ground: Ground, { name, at }: Omit<Gauge, 'stencil'>, place: string): Gauge {
  return {
    name,
    at,
    stencil: stencilBehindCrests(ground, at, stencilAt(ground.mesh, at, `The gauge "${name}"`, place)),
  }
}

export function buildSection(mesh: Mesh, { name, line }: Section, place: string): Section {
  const points = line.filter((point, k) => k === 0 || distance(point, line[k - 1]) > 0)
  if (points.length > 1 && meetsMesh(mesh, points)) return { name, line: points }
  return refuse({
    place: `${place}.line`,
    at: line[0],
    cause: `The section "${name}" does not cross the mesh.`,
    remedy:
      mesh.kind === 'channel' ? 'Draw it across y = 0, within the channel.' : 'Draw it from bank to bank.',
  })
}

function meetsMesh(mesh: Mesh, line: Point[]): boolean {
  const locator = meshLocator(mesh)
  const segments = line.slice(1).map((end, k) => [line[k], end])
  if (mesh.kind === 'channel')
    return segments.some(([a, b]) => {
      const [low, high] = rangeOf([a[1], b[1]])
      return low <= 0 && high >= 0 && low < high && locator.stencil(...between(a, b, a[1] / (a[1] - b[1])))
    })
  if ([...line, ...segments.map(([a, b]) => between(a, b, 0.5))].some((point) => locator.stencil(...point)))
    return true
  // Each edge is drawn out a little, so that a line through a node of the outline crosses one.
  return outlineEdges(mesh).some(([from, to]) => {
    const [c, d] = [-0.01, 1.01].map((share) => between(pointOf(mesh, from), pointOf(mesh, to), share))
    return segments.some(([a, b]) => crossing(a, b, c, d))
  })
}

/** A circle need only reach into the mesh. */
function checkPlace(mesh: Mesh, input: SourceInput, place: string): void {
  const { name, line, ports, radius = 0 } = input
  const at = sourcePoint(input)
  if (line)
    for (const point of diffuserPoints(mesh, line, ports))
      stencilAt(mesh, point, `The diffuser "${name}"`, place, 'line')
  else if (
    radius === 0 ||
    nodesInCircle(mesh, mesh.kind === 'channel' ? [at[0], 0] : at, radius).length === 0
  )
    stencilAt(mesh, at, `The source "${name}"`, place)
}

export async function buildSource(
  context: BuildContext,
  ground: Ground,
  input: SourceInput,
  place: string,
): Promise<Source> {
  const { name, line, ports, radius = 0, start = 0, discharge = 0, mass } = input
  const at = sourcePoint(input)
  const { duration, flow } = context.draft
  const common = {
    name,
    at,
    radius,
    ...(line && { line }),
    ...(ports && { ports }),
    start,
  }
  const { mesh } = ground
  checkPlace(mesh, input, place)
  const stencilOf = (whole: boolean): Stencil => {
    const stencil = sourceStencil(mesh, common, whole)
    return whole || line || radius > 0 ? stencil : stencilBehindCrests(ground, at, stencil)
  }
  const end = input.end ?? (mass ? start : Infinity)
  if (start >= duration)
    context.warn({
      place: `${place}.start`,
      at,
      cause: `The source "${name}" starts at ${figure(start)} s, and the run ends at ${figure(duration)} s.`,
      remedy: 'Start it sooner, or lengthen the run.',
    })
  const use = { place, at, from: start, to: Math.max(start, Math.min(end, duration)) }
  if (mass)
    return {
      ...common,
      stencil: stencilOf(false),
      kind: 'mass',
      end,
      mass: bySubstance(context, mass).map((kg) => kg ?? 0),
    }
  if (flow?.steady && (start > 0 || end < duration))
    refuse({
      place: `${place}.${start > 0 ? 'start' : 'end'}`,
      at,
      cause: `The flow is steady, but the source "${name}" ${start > 0 ? 'starts' : 'stops'} its water at ${figure(start || end)} s.`,
      remedy:
        'Let the water run throughout and vary its concentration, release a mass, or turn flow.steady off.',
    })
  const concentration = await buildConcentrations(context, input.concentration, within(use, 'concentration'))
  const water = {
    kind: 'water' as const,
    discharge: await buildWaterSeries(context, discharge, 'discharge', within(use, 'discharge')),
  }
  return {
    ...common,
    ...water,
    stencil: stencilOf(takesWholeCells(mesh, water)),
    end,
    concentration: concentration.map((series) => series ?? constantSeries(0)),
  }
}
