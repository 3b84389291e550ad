// Changing a thing by its points.
import type { Point } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import { notify } from '../../ui/notices.ts'
import { fewestPoints, figureOf, geometryFrom, withGeometry } from './figures.ts'
import { replaceItem } from './items.ts'
import { distance } from './plane.ts'
import { useEditing } from './store.ts'
import type { Entity } from './entities.ts'

const SAME_PLACE = 1e-3

/** A boundary that ends on a vertex of the outline moves with that vertex. */
export function reshape(thing: Entity, points: Point[], verb = 'Move'): void {
  const figure = figureOf(thing)!
  useProject().edit(`${verb} ${thing.title}`, (draft) => {
    replaceItem(draft, thing, withGeometry(thing, geometryFrom({ ...figure, points })))
    if (thing.kind !== 'outline' || figure.form !== 'ring' || points.length !== figure.points.length) return
    const follow = (end: Point): Point =>
      points[figure.points.findIndex((p) => distance(p, end) < SAME_PLACE)] ?? end
    for (const boundary of draft.boundaries ?? [])
      if (typeof boundary.on !== 'string') boundary.on = [follow(boundary.on[0]), follow(boundary.on[1])]
  })
}

export function removeVertex(thing: Entity, index: number): void {
  const figure = figureOf(thing)!
  const fewest = fewestPoints(figure)
  useEditing().vertex = null
  if (figure.points.length > fewest) reshape(thing, figure.points.toSpliced(index, 1), 'Delete a vertex of')
  else if (fewest < Infinity) notify(`${thing.title} needs at least ${fewest} vertices.`)
}

/** What the Delete key does. */
export function removeSelected(): void {
  const { selected, vertex, remove } = useEditing()
  if (!selected || selected.step !== useProject().step) return
  if (vertex === null) remove(selected)
  else removeVertex(selected, vertex)
}
