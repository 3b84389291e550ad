// The shape of each kind of DXF entity.
import type { Point } from '../../../solver/index.ts'
import type { Triple, Vertex } from '../content.ts'
import { bulgePoints, ellipseArc, fittedPoints, splinePoints, sweepBetween } from './curves.ts'
import type { DxfRecord } from './dxf-records.ts'

const RADIAN = Math.PI / 180
const [CLOSED, POLYLINE_3D, POLYGON_MESH, FACE_MESH] = [1, 8, 16, 64]
const [SPLINE_FRAME, MESH_VERTEX, FACE] = [16, 64, 128]

const scaled = (vector: Triple, factor: number): Triple => vector.map((term) => term * factor) as Triple
const cross = ([a, b, c]: Triple, [d, e, f]: Triple): Triple => [b * f - c * e, c * d - a * f, a * e - b * d]

/** Square to the entity's plane. A tilt that is only rounding would give a flat drawing heights. */
function normalOf(entity: DxfRecord): Triple {
  const normal: Triple = [entity.number(210, 0), entity.number(220, 0), entity.number(230, 1)]
  return Math.hypot(normal[0], normal[1]) < 1e-12
    ? [0, 0, normal[2] < 0 ? -1 : 1]
    : scaled(normal, 1 / Math.hypot(...normal))
}

const vertexOf = (record: DxfRecord, code: number): Triple => [
  ...record.point(code),
  record.number(code + 20, 0),
]
const atHeight = (run: Point[], z: number): Vertex[] => run.map(([x, y]) => [x, y, z])

function bulgedRun(corners: DxfRecord[], isClosed: boolean): Point[] {
  const points = corners.map((corner) => corner.point(10))
  if (isClosed && points.length > 0) points.push(points[0])
  return points.flatMap((point, i) =>
    i + 1 < points.length ? [point, ...bulgePoints(point, points[i + 1], corners[i].number(42, 0))] : [point],
  )
}

/** `sign` is -1 for the clockwise edges of a hatch, whose angles are measured clockwise too. */
function arcOf(record: DxfRecord, major: Point, ratio: number, from: number, to: number, sign = 1): Point[] {
  return ellipseArc(
    record.point(10),
    major,
    [-major[1] * ratio * sign, major[0] * ratio * sign],
    from,
    sweepBetween(from, to),
  )
}

const degrees = (record: DxfRecord): [number, number] => [
  record.number(50, 0) * RADIAN,
  record.number(51, 0) * RADIAN,
]

function splineOf(record: DxfRecord, degree: number, weights: number[], isClosed = false): Vertex[] {
  const [controls, fitted, [first], [last]] = [10, 11, 12, 13].map((code) =>
    record.split(code).map((part) => vertexOf(part, code)),
  )
  const unit = (vector?: Triple): Triple | undefined =>
    vector && Math.hypot(...vector) > 0 ? scaled(vector, 1 / Math.hypot(...vector)) : undefined
  // Without control points there are only the points that the curve was fitted to.
  if (controls.length === 0) return fittedPoints(fitted, isClosed, [unit(first), unit(last)])
  const run =
    splinePoints(degree, record.numbers(40), controls, weights) ??
    record.fail('The knots of this spline do not fit its points.')
  // Weights would leave a contour's one height a little uneven.
  const isLevel = controls.every(([, , z]) => z === controls[0][2])
  const levelled = isLevel ? run.map(([x, y]): Vertex => [x, y, controls[0][2]]) : run
  return isClosed ? [...levelled, levelled[0]] : levelled
}

function ellipseOf(entity: DxfRecord): Vertex[] {
  const [centre, major] = [vertexOf(entity, 10), vertexOf(entity, 11)]
  const minor = scaled(cross(normalOf(entity), major), entity.number(40))
  const from = entity.number(41, 0)
  return ellipseArc([0, 0], [1, 0], [0, 1], from, sweepBetween(from, entity.number(42, 0))).map(
    ([cos, sin]) => centre.map((term, k) => term + cos * major[k] + sin * minor[k]) as Triple,
  )
}

function hatchEdge(edge: DxfRecord): Point[] {
  const kind = edge.number(72)
  if (kind === 1) return [edge.point(10), edge.point(11)]
  if (kind === 4) return splineOf(edge, edge.number(94), edge.numbers(42)).map(([x, y]) => [x, y])
  const sign = edge.number(73, 1) === 0 ? -1 : 1
  if (kind === 2) return arcOf(edge, [edge.number(40), 0], 1, ...degrees(edge), sign)
  // An elliptic edge gives true angles, where an ELLIPSE gives the curve's parameter.
  const ratio = edge.number(40)
  const [from, to] = degrees(edge).map((angle) => Math.atan2(Math.sin(angle) / ratio, Math.cos(angle)))
  return arcOf(edge, edge.point(11), ratio, from, to, sign)
}

function hatchRings(hatch: DxfRecord): Vertex[][] {
  return hatch
    .until(75, 98)
    .split(92)
    .map((path) => {
      const ring = path.number(92) & 2 ? bulgedRun(path.split(10), true) : path.split(72).flatMap(hatchEdge)
      return atHeight([...ring, ...ring.slice(0, 1)], hatch.number(30, 0))
    })
}

function polylineRuns(polyline: DxfRecord): Vertex[][] {
  const flags = polyline.number(70, 0)
  const corners = polyline.members.filter((vertex) => {
    const kind = vertex.number(70, 0)
    return !(kind & SPLINE_FRAME) && (kind & (MESH_VERTEX | FACE)) !== FACE
  })
  if (flags & (POLYGON_MESH | FACE_MESH)) return corners.map((corner) => [vertexOf(corner, 10)])
  if (!(flags & POLYLINE_3D))
    return [
      atHeight(
        bulgedRun(corners, Boolean(flags & CLOSED)),
        polyline.number(30, 0) || (corners[0]?.number(30, 0) ?? 0),
      ),
    ]
  return [[...corners, ...corners.slice(0, flags & CLOSED)].map((corner) => vertexOf(corner, 10))]
}

/** A run of one vertex is a point. Undefined for an entity that has no shape, such as text. */
export function entityRuns(entity: DxfRecord): Vertex[][] | undefined {
  switch (entity.type) {
    case 'POINT':
      return [[vertexOf(entity, 10)]]
    case '3DFACE':
      return [10, 11, 12, 13]
        .filter((code) => entity.text(code) !== '')
        .map((code) => [vertexOf(entity, code)])
    case 'LINE':
      return [[vertexOf(entity, 10), vertexOf(entity, 11)]]
    case 'LWPOLYLINE':
      return [
        atHeight(bulgedRun(entity.split(10), Boolean(entity.number(70, 0) & CLOSED)), entity.number(38, 0)),
      ]
    case 'POLYLINE':
      return polylineRuns(entity)
    case 'CIRCLE':
    case 'ARC':
      return [atHeight(arcOf(entity, [entity.number(40), 0], 1, ...degrees(entity)), entity.number(30, 0))]
    case 'ELLIPSE':
      return [ellipseOf(entity)]
    case 'SPLINE':
      return [
        splineOf(entity, entity.number(71, 3), entity.numbers(41), Boolean(entity.number(70, 0) & CLOSED)),
      ]
    case 'HATCH':
      return hatchRings(entity)
    default:
      return undefined
  }
}

/**
 * Flat entities are drawn in a plane of their own, which mirroring turns over. This is the way from that plane to the
 * map, by the DXF reference's arbitrary axis algorithm. Undefined where the two are the same.
 */
export function fromOwnPlane(entity: DxfRecord): ((vertex: Vertex) => Vertex) | undefined {
  const isFlat =
    ['LWPOLYLINE', 'CIRCLE', 'ARC', 'HATCH', 'INSERT'].includes(entity.type) ||
    (entity.type === 'POLYLINE' && !(entity.number(70, 0) & (POLYLINE_3D | POLYGON_MESH | FACE_MESH)))
  const up = normalOf(entity)
  if (!isFlat || (up[0] === 0 && up[1] === 0 && up[2] > 0)) return undefined
  const aside = cross(Math.max(Math.abs(up[0]), Math.abs(up[1])) < 1 / 64 ? [0, 1, 0] : [0, 0, 1], up)
  const along = scaled(aside, 1 / Math.hypot(...aside))
  const across = cross(up, along)
  return ([x, y, z = 0]) => up.map((_, k) => x * along[k] + y * across[k] + z * up[k]) as Triple
}
