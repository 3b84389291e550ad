// A file's values at the nodes of a mesh.
import Delaunator from 'delaunator'
import type { Problem } from '../base/errors.ts'
import { nextEdge } from '../mesh/half-edges.ts'
import { interpolate, triangleLocator } from '../mesh/locate.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { nodeDistance } from '../mesh/plane.ts'
import { surfaceWalk } from '../mesh/walk.ts'
import { refuse } from './context.ts'
import { orderedSections, surfaceFromSections, type Surface } from './cross-sections.ts'
import { damsBetweenSections, damsBetweenSoundings } from './dams.ts'
import { missingNodes } from '../mesh/gaps.ts'
import type { FieldData, ScatteredPoints } from './inputs.ts'
import { seriesFromPairs, valueAt } from '../base/series.ts'

/** How well the file supports a node's value. */
export const COVERED = 0
/** Between points that are far apart. */
export const SPARSE = 1
/** Just outside the data, and taken from its edge. */
export const BESIDE = 2

export interface Samples {
  /** NaN where the file has nothing near. */
  values: Float64Array
  support: Uint8Array
  /** A raster's cell, or the usual distance between points. */
  spacing: number
  /** What the user should check in the result. */
  doubts?: Problem[]
}

/** A gap is small up to this many times the data's spacing. */
export const SMALL_GAP = 3
const SPARSE_SPACINGS = 10
/** A triangle this many times the usual distance to the next sounding joins one track to another. */
const TRACK_SPACINGS = 4

export function scattered(points: number[][]): ScatteredPoints {
  const column = (k: number): Float64Array => Float64Array.from(points, (point) => point[k])
  return { x: column(0), y: column(1), values: column(2) }
}

export async function sampleData(data: FieldData, mesh: Mesh, isBed: boolean): Promise<Samples> {
  const mayDam = isBed && mesh.kind !== 'channel'
  if (data.kind === 'raster') return sampleRaster(data, mesh)
  if (data.kind === 'mesh') {
    const same = (a: Float64Array, b: Float64Array): boolean =>
      a.length === b.length && a.every((value, i) => value === b[i])
    if (same(data.mesh.x, mesh.x) && same(data.mesh.y, mesh.y))
      return { values: data.values, support: new Uint8Array(mesh.x.length), spacing: 0 }
    return sampleSurface({ ...data.mesh, values: data.values }, mesh, false)
  }
  if (data.kind === 'sections') {
    const { sections, doubts } = orderedSections(data.sections)
    const samples = sampleSurface(surfaceFromSections(sections), mesh, false)
    if (mayDam) doubts.push(...damsBetweenSections(sections, mesh, samples.values))
    return { ...samples, doubts }
  }
  const points = measured(data)
  const triangles = triangulate(points)
  if (triangles.length > 0) {
    const { spanned, ...samples } = sampleSurface({ ...points, triangles }, mesh, true)
    return { ...samples, doubts: mayDam ? damsBetweenSoundings(mesh, samples.values, spanned) : [] }
  }
  if (mesh.kind === 'channel' && points.x.length > 0) return sampleAlongX(points, mesh)
  return refuse({
    cause: 'Its points are fewer than three, or lie on one line, so they give no surface.',
    remedy: 'Give points that cover the mesh.',
  })
}

function measured({ x, y, values }: ScatteredPoints): ScatteredPoints {
  const kept = (_: number, i: number): boolean => Number.isFinite(x[i] + y[i] + values[i])
  return { x: x.filter(kept), y: y.filter(kept), values: values.filter(kept) }
}

function triangulate({ x, y }: ScatteredPoints): Uint32Array {
  if (x.length < 3) return new Uint32Array()
  const local = new Float64Array(2 * x.length).map((_, k) => (k & 1 ? y[k >> 1] - y[0] : x[k >> 1] - x[0]))
  return new Delaunator(local).triangles
}

function sampleAlongX({ x, values }: ScatteredPoints, mesh: Mesh): Samples {
  const pairs = Array.from(x, (at, i): [number, number] => [at, values[i]]).sort((a, b) => a[0] - b[0])
  const profile = seriesFromPairs(pairs)
  const [from, to] = [pairs[0][0], pairs.at(-1)![0]]
  return {
    values: mesh.x.map((at) => (at >= from && at <= to ? valueAt(profile, at) : NaN)),
    support: new Uint8Array(mesh.x.length),
    spacing: (to - from) / pairs.length,
  }
}

/** Linear in each triangle of the surface. A triangulation of scattered points also spans places with no data. */
function sampleSurface(surface: Surface, mesh: Mesh, spansGaps: boolean): Samples & { spanned: Uint8Array } {
  const values = new Float64Array(mesh.x.length).fill(NaN)
  const support = new Uint8Array(mesh.x.length)
  const spanned = new Uint8Array(mesh.x.length)
  const { triangles } = surface
  if (triangles.length === 0) return { values, support, spanned, spacing: 0 }
  const sidesOf = (corners: Uint32Array): number[] =>
    [0, 1, 2].map((k) => nodeDistance(surface, corners[k], corners[nextEdge(k)]))
  const stride = Math.ceil(triangles.length / 30_000)
  const [alongTracks, spacing] = [Math.min, Math.max].map((pick) => {
    const sides = new Float64Array(Math.ceil(triangles.length / 3 / stride))
      .map((_, k) => pick(...sidesOf(triangles.subarray(3 * k * stride, 3 * k * stride + 3))))
      .sort()
    return sides[sides.length >> 1]
  })

  const locator = triangleLocator(surface)
  const near = (x: number, y: number, reach: number): boolean =>
    locator.nodesIn([x - reach, y - reach, x + reach, y + reach]).length > 0
  const walk = mesh.x.length > triangles.length / 30 ? surfaceWalk(surface) : undefined
  mesh.x.forEach((x, node) => {
    const y = mesh.y[node]
    const found = walk?.to(x, y)
    if (
      found !== undefined &&
      !(spansGaps && walk!.longestSide() > Math.min(TRACK_SPACINGS * alongTracks, SPARSE_SPACINGS * spacing))
    )
      return void (values[node] = found)
    const element = locator.elementAt(x, y)
    const stencil = element < 0 ? undefined : locator.stencil(x, y, element)
    if (stencil) {
      walk?.from(element)
      values[node] = interpolate(stencil, surface.values)
      const longest = spansGaps ? Math.max(...sidesOf(stencil.nodes)) : 0
      if (longest > TRACK_SPACINGS * alongTracks) spanned[node] = 1
      if (longest > SPARSE_SPACINGS * spacing && !near(x, y, spacing)) support[node] = SPARSE
      return
    }
    const edge = locator.closest(x, y)
    if (edge.distance > Math.max(spacing, Math.min(edge.cellSize / 4, SMALL_GAP * spacing))) return
    values[node] = interpolate(edge.stencil, surface.values)
    // A file in single precision puts the same outline a little to one side.
    if (edge.distance > 1e-7 * (Math.abs(x) + Math.abs(y))) support[node] = BESIDE
  })
  return { values, support, spanned, spacing }
}

/** A node with no value takes the mean of the nearest ring round it that has any. */
async function sampleRaster(raster: Extract<FieldData, { kind: 'raster' }>, mesh: Mesh): Promise<Samples> {
  const values = await raster.sample(mesh.x, mesh.y)
  const support = new Uint8Array(values.length)
  for (let ring = 1; ring <= SMALL_GAP; ring++) {
    const missing = missingNodes(values)
    if (missing.length === 0) break
    const around = (centres: Float64Array, part: (angle: number) => number): Float64Array =>
      new Float64Array(8 * missing.length).map(
        (_, k) => centres[missing[k >> 3]] + ring * raster.cellSize * part((k * Math.PI) / 4),
      )
    const found = await raster.sample(around(mesh.x, Math.cos), around(mesh.y, Math.sin))
    missing.forEach((node, k) => {
      const known = found.subarray(8 * k, 8 * k + 8).filter(Number.isFinite)
      values[node] = known.reduce((sum, value) => sum + value, 0) / known.length
      support[node] = BESIDE
    })
  }
  return { values, support, spacing: raster.cellSize }
}
