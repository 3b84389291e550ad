// Where a thing lies on the map, as the points by which it can be changed.
import type { Point, Shape, ShapeFile } from '../../../solver/index.ts'
import type { Entity } from './entities.ts'
import { structurePoints, withStructurePoints } from './structures.ts'
import type { Items, EntityKind } from '../../state/entity-types.ts'

export interface Figure {
  form: 'point' | 'line' | 'ring' | 'circle' | 'band' | 'stretch' | 'file'
  /** A circle's are its centre and a point of its rim. A band's have y = 0. */
  points: Point[]
  file?: ShapeFile
  /** A line that has its two ends, and takes no more points. */
  isStraight?: boolean
}

type Geometry = Shape | Point | string
type Subject = Pick<Entity, 'kind' | 'item'>

const GEOMETRY_KEYS: Partial<Record<EntityKind, string>> = {
  refine: 'in',
  layer: 'in',
  rain: 'in',
  boundary: 'on',
  source: 'at',
  gauge: 'at',
  section: 'line',
}

const isDiffuser = ({ kind, item }: Subject): boolean =>
  kind === 'source' && (item as Items['source']).line !== undefined

const geometryKey = (thing: Subject): string | undefined =>
  isDiffuser(thing) ? 'line' : GEOMETRY_KEYS[thing.kind]

export function geometryOf({ kind, item }: Subject): Geometry | undefined {
  if (kind === 'structure') return structurePoints(item as Items['structure'])
  if (kind === 'outline' || kind === 'riverLine' || kind === 'hole' || kind === 'breakline')
    return item as Shape
  return typeof item === 'object' ? Reflect.get(item, geometryKey({ kind, item }) ?? '') : undefined
}

export function withGeometry({ kind, item }: Subject, geometry: Geometry): Items[EntityKind] {
  if (kind === 'structure') return withStructurePoints(item as Items['structure'], geometry as Point[])
  const key = geometryKey({ kind, item })
  return (key ? { ...(item as object), [key]: geometry } : geometry) as Items[EntityKind]
}

export function figureOf(thing: Subject): Figure | undefined {
  const geometry = geometryOf(thing)
  if (geometry === undefined) return undefined
  if (thing.kind === 'structure') {
    const { culvert, pump } = thing.item as Items['structure']
    const points = geometry as Point[]
    return points.length > 1 ? { form: 'line', points, isStraight: !!(culvert ?? pump) } : undefined
  }
  if (thing.kind === 'boundary')
    return { form: 'stretch', points: typeof geometry === 'string' ? [] : (geometry as Point[]) }
  if (isDiffuser(thing)) return { form: 'line', points: geometry as Point[] }
  if (thing.kind === 'source' || thing.kind === 'gauge') return { form: 'point', points: [geometry as Point] }
  const shape = geometry as Shape
  if (Array.isArray(shape))
    return {
      form: ['breakline', 'riverLine', 'section'].includes(thing.kind) ? 'line' : 'ring',
      points: shape,
    }
  if ('file' in shape) return { form: 'file', points: [], file: shape }
  if ('x' in shape) return { form: 'band', points: shape.x.map((x) => [x, 0]) }
  return { form: 'circle', points: [shape.centre, [shape.centre[0] + shape.radius, shape.centre[1]]] }
}

export function geometryFrom({ form, points }: Figure): Geometry {
  const [first, second] = points
  if (form === 'point') return first
  if (form === 'band') return { x: [Math.min(first[0], second[0]), Math.max(first[0], second[0])] }
  if (form !== 'circle') return points
  const radius = Number(Math.hypot(second[0] - first[0], second[1] - first[1]).toPrecision(6))
  return { centre: first, radius: Math.max(radius, 1e-6) }
}

/** The fewest points that it can have, or Infinity where its points cannot be removed. */
export const fewestPoints = ({ form, isStraight }: Figure): number =>
  form === 'ring' ? 3 : form === 'line' && !isStraight ? 2 : Infinity
