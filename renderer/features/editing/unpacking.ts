// Turning a shape that is a file into vertices that can be changed.
import type { Draft, Geometry } from '../../../solver/index.ts'
import { withGeometry } from './figures.ts'
import { addItem, itemsOf, setItems } from './items.ts'
import type { Entity } from './entities.ts'

export function whyNotUnpacked({ kind }: Entity, { polygons }: Geometry): string | undefined {
  if (kind === 'breakline' || kind === 'riverLine') return undefined
  if (polygons.length === 0) return 'This file has no polygon to edit.'
  if (kind === 'outline')
    return polygons.length > 1 ? 'An outline of several polygons cannot be edited here.' : undefined
  return polygons.some((rings) => rings.length > 1) ? 'Polygons with holes cannot be edited here.' : undefined
}

/** Each polygon or line becomes a thing of its own, and an outline's holes become islands. */
export function unpackFile(draft: Draft, thing: Entity, { polygons, lines }: Geometry): void {
  const shapes =
    thing.kind === 'breakline' || thing.kind === 'riverLine'
      ? [...lines, ...polygons.flat().map((ring) => [...ring, ring[0]])]
      : polygons.map(([outer]) => outer)
  const items = shapes.map((shape) => withGeometry(thing, shape))
  setItems(draft, thing, itemsOf(draft, thing).toSpliced(thing.index, 1, ...items))
  if (thing.kind === 'outline') for (const hole of polygons[0].slice(1)) addItem(draft, 'hole', hole)
}
