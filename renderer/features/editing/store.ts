// The things of the current draft, which one is selected, and what is wrong with them.
import { defineStore } from 'pinia'
import { computed, shallowReactive, shallowRef, watch } from 'vue'
import {
  boxOf,
  fileReferences,
  type Draft,
  type Geometry,
  type Point,
  type Problem,
  type ShapeFile,
} from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { useMap } from '../../map/store.ts'
import { useProject } from '../../state/store.ts'
import { figureOf } from './figures.ts'
import { removeItem, replaceItem } from './items.ts'
import { reportLosses } from './losses.ts'
import { midpoint } from './plane.ts'
import { placeOf, type Place } from './problem-places.ts'
import { keyOf, listEntities, type Entity } from './entities.ts'
import type { Items, Selection, EntityKind } from '../../state/entity-types.ts'

export interface Finding extends Place {
  problem: Problem
  kind: 'error' | 'warning'
}

export const useEditing = defineStore('editing', () => {
  const project = useProject()
  const map = useMap()
  const things = computed(() => (project.draft ? listEntities(project.draft) : []))
  const find = (at?: Selection | null): Entity | undefined =>
    at ? things.value.find((thing) => thing.key === keyOf(at)) : undefined
  const selected = computed(() => find(project.selection))
  /** The selected thing's vertex that Delete would remove. */
  const vertex = shallowRef<number | null>(null)
  /** The place of the problem that was last asked for. */
  const spot = shallowRef<Point | null>(null)
  watch(
    () => selected.value?.key,
    () => (vertex.value = null),
    { flush: 'sync' },
  )
  watch([() => project.revision, () => project.opened], () => (spot.value = null))

  function keyNaming(file: string): string | undefined {
    const names = (part: unknown): boolean =>
      fileReferences(part).some((reference) => reference.file === file)
    return Object.entries(project.draft ?? {}).find(([, part]) => names(part))?.[0]
  }

  /** A problem in a file belongs to the thing that uses the file, where only one does. */
  function place(problem: Problem): Place {
    const byKey = placeOf(problem, keyNaming)
    if (byKey.selection || !problem.file) return byKey
    const users = things.value.filter(
      ({ item, step }) =>
        step === byKey.step && fileReferences(item).some(({ file }) => file === problem.file),
    )
    return { ...byKey, selection: users.length === 1 ? users[0] : undefined }
  }

  const findings = computed((): Finding[] => {
    if (!project.built || !project.draft?.mesh || !project.builtFrom?.mesh) return []
    const { errors, warnings } = project.built
    return [...errors, ...warnings].map((problem, i) => ({
      ...place(problem),
      problem,
      kind: i < errors.length ? 'error' : 'warning',
    }))
  })

  const geometries = shallowReactive(new Map<string, Geometry | null>())
  watch(
    () => project.opened,
    () => geometries.clear(),
    { flush: 'sync' },
  )

  /** Null until it has been read. A file that cannot be read is among the findings. */
  function fileGeometry(reference: ShapeFile): Geometry | null {
    const key = JSON.stringify([reference, project.draft?.crs])
    if (!geometries.has(key)) {
      geometries.set(key, null)
      api.readGeometry(project.draft!, reference).then(
        (geometry) => geometries.set(key, geometry),
        () => {},
      )
    }
    return geometries.get(key)!
  }

  function select(at: Selection): void {
    const thing = find(at)
    if (!thing) return
    if (project.step !== thing.step) project.step = thing.step
    project.selection = { kind: at.kind, index: at.index, field: at.field }
  }

  /** An edit that adds a thing, which is then selected. */
  function add(label: string, recipe: (draft: Draft) => Selection | void): void {
    let added: Selection | undefined
    const before = project.draft!
    project.edit(label, (draft) => void (added = recipe(draft) ?? undefined))
    if (added) select(added)
    reportLosses(before, project.draft!, `“${label}”`)
  }

  function change(thing: Entity, item: Items[EntityKind], verb = 'Change'): void {
    project.edit(`${verb} ${thing.title}`, (draft) => replaceItem(draft, thing, item))
  }

  function remove(thing: Entity): void {
    project.selection = null
    const before = project.draft!
    project.edit(`Delete ${thing.title}`, (draft) => removeItem(draft, thing))
    reportLosses(before, project.draft!, `Deleting “${thing.title}”`, thing.kind)
  }

  function centreOf(thing: Entity): Point | undefined {
    const figure = figureOf(thing)
    const read = figure?.file && fileGeometry(figure.file)
    const points = read
      ? [...read.polygons.flat(2), ...read.lines.flat()]
      : ((thing.kind === 'boundary' ? project.built?.boundaries[thing.index]?.flat() : figure?.points) ?? [])
    const [west, south, east, north] = boxOf(points)
    return points.length > 0 ? midpoint([west, south], [east, north]) : undefined
  }

  /** Goes to what a problem is about, in the steps and on the map. */
  function locate(problem: Problem): void {
    const { step, selection } = place(problem)
    const thing = find(selection)
    if (thing) select(thing)
    else if (step !== 'run') project.step = step
    const at = problem.at ?? (thing && centreOf(thing))
    spot.value = problem.at ?? null
    if (at) map.focusOn(at)
  }

  /** The lowest bed along these lines, or of the whole mesh where there are none. */
  function lowestBed(lines: Point[][] = []): number {
    const { mesh, bed } = project.built ?? {}
    if (!mesh || !bed) return 0
    const xs = new Set(lines.flat().map(([x]) => x))
    const ys = new Set(lines.flat().map(([, y]) => y))
    const lowest = bed.reduce(
      (least, z, i) => (z < least && (xs.size === 0 || (xs.has(mesh.x[i]) && ys.has(mesh.y[i]))) ? z : least),
      Infinity,
    )
    return Number.isFinite(lowest) ? lowest : xs.size > 0 ? lowestBed() : 0
  }

  return {
    things,
    selected,
    vertex,
    spot,
    findings,
    fileGeometry,
    select,
    add,
    change,
    remove,
    centreOf,
    locate,
    lowestBed,
  }
})
