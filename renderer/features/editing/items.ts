// Reading, replacing and removing one thing of a draft.
import type { Draft } from '../../../solver/index.ts'
import { layersOf, setLayers } from './fields.ts'
import { riverLines, setRiverLines } from './river.ts'
import { followName } from '../../state/names.ts'
import type { GeneratedMesh, Items, Selection, EntityKind } from '../../state/entity-types.ts'

type List<Kind extends EntityKind> = Omit<Selection<Kind>, 'index'>

export const MESH_LISTS = { hole: 'holes', breakline: 'breaklines', refine: 'refine' } as const
export const CASE_LISTS = {
  boundary: 'boundaries',
  structure: 'structures',
  rain: 'rain',
  substance: 'substances',
  reaction: 'reactions',
  source: 'sources',
  gauge: 'gauges',
  section: 'sections',
  mixingZone: 'mixingZones',
} as const

export const generatedMesh = ({ mesh }: Draft): GeneratedMesh | undefined =>
  mesh && 'outline' in mesh ? mesh : undefined

export const isChannel = ({ mesh }: Draft): boolean => mesh !== undefined && 'line' in mesh

function home(draft: Draft, kind: EntityKind): [owner: object | undefined, key: string] {
  const { mesh } = draft
  if (kind === 'refine' && mesh && ('file' in mesh || 'rectangle' in mesh)) return [mesh, kind]
  return Object.hasOwn(MESH_LISTS, kind)
    ? [generatedMesh(draft), Reflect.get(MESH_LISTS, kind)]
    : [draft, Reflect.get(CASE_LISTS, kind)]
}

export function itemsOf<Kind extends EntityKind>(draft: Draft, { kind, field }: List<Kind>): Items[Kind][] {
  if (kind === 'layer') return layersOf(draft, field!) as Items[Kind][]
  if (kind === 'riverLine') return riverLines(draft) as Items[Kind][]
  const mesh = generatedMesh(draft)
  if (kind === 'outline') return (mesh ? [mesh.outline] : []) as Items[Kind][]
  const [owner, key] = home(draft, kind)
  return (owner && Reflect.get(owner, key)) ?? []
}

export function setItems<Kind extends EntityKind>(
  draft: Draft,
  list: List<Kind>,
  items: Items[Kind][],
): void {
  if (list.kind === 'layer') return setLayers(draft, list.field!, items as Items['layer'][])
  if (list.kind === 'riverLine') return setRiverLines(draft, items as Items['riverLine'][])
  if (list.kind === 'outline') {
    const mesh = generatedMesh(draft)
    draft.mesh = mesh && items.length > 0 ? { ...mesh, outline: items[0] as Items['outline'] } : undefined
    return
  }
  const [owner, key] = home(draft, list.kind)
  if (owner) Reflect.set(owner, key, items.length > 0 ? items : undefined)
}

export function addItem<Kind extends EntityKind>(draft: Draft, kind: Kind, item: Items[Kind]): Selection {
  const items = itemsOf(draft, { kind })
  setItems(draft, { kind }, [...items, item])
  return { kind, index: items.length }
}

export const nameOf = (item: unknown): string | undefined => (item as { name?: string } | undefined)?.name

/** Whatever refers to the thing by name follows a change of that name. */
export function replaceItem<Kind extends EntityKind>(
  draft: Draft,
  at: Selection<Kind>,
  item: Items[Kind],
): void {
  const items = itemsOf(draft, at)
  const [before, after] = [nameOf(items[at.index]), nameOf(item)]
  setItems(draft, at, items.with(at.index, item))
  if (before !== undefined && before !== after) followName(draft, at.kind, before, after)
}

/** Whatever refers to the thing by name goes with it. */
export function removeItem(draft: Draft, at: Selection): void {
  const items = itemsOf(draft, at)
  const name = nameOf(items[at.index])
  setItems(draft, at, items.toSpliced(at.index, 1))
  if (name !== undefined) followName(draft, at.kind, name, undefined)
}
