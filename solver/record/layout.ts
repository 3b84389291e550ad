// Where each volume stands in the flow record: the inner faces, then the ports, then the links.
import type { Cells } from '../mesh/cells.ts'
import type { Stencil } from '../mesh/mesh.ts'
import type { Infiltration, Passage, Rain } from '../model/structure-types.ts'

/** Raise it when the order below changes. Version 2 added rain and links after all that version 1 had. */
export const RECORD_VERSION = 2

/** What the layout depends on. A `Model` and a `FlowModel` both have it. */
export interface Recorded {
  boundaries: unknown[]
  sources: { kind: string; stencil: Stencil }[]
  rain: Pick<Rain, 'nodes' | 'intensity'>[]
  infiltration: Infiltration | null
  structures: { passages: Passage[] }[]
}

/** It has the ports from `first` up to `end`. Evaporation leaves substances behind; all other outflows take them. */
export interface PortOwner {
  kind: 'boundary' | 'source' | 'rain' | 'evaporation' | 'infiltration'
  /** Among the boundaries, the water sources, or the entries of `rain`. */
  index: number
  first: number
  end: number
}

type OwnerName = Pick<PortOwner, 'kind' | 'index'>

export interface RecordLayout {
  length: number
  faceCount: number
  /** A port joins a cell to the outside, and its volume counts inwards. The first `openCount` are the open faces. */
  ports: { cell: Uint32Array; owner: Uint32Array }
  openCount: number
  owners: PortOwner[]
  /** A link joins two cells through a structure, in the order of the structures' passages. */
  links: { from: Uint32Array; to: Uint32Array }
  firstLink: number
}

/** In the order of their ports. */
export function portOwners({ boundaries, sources, rain, infiltration }: Recorded): OwnerName[] {
  const owners = boundaries.map((_, index): OwnerName => ({ kind: 'boundary', index }))
  sources.filter(({ kind }) => kind === 'water').forEach((_, index) => owners.push({ kind: 'source', index }))
  rain.forEach(({ intensity: { values } }, index) => {
    if (values.some((value) => value > 0)) owners.push({ kind: 'rain', index })
    if (values.some((value) => value < 0)) owners.push({ kind: 'evaporation', index })
  })
  if (infiltration) owners.push({ kind: 'infiltration', index: 0 })
  return owners
}

function cellsOfOwner(model: Recorded, { open, cellOf }: Cells, { kind, index }: OwnerName): Uint32Array {
  if (kind === 'boundary') return open.cell.subarray(open.start[index], open.start[index + 1])
  if (kind === 'source')
    return model.sources
      .filter((each) => each.kind === 'water')
      [index].stencil.nodes.map((node) => cellOf[node])
  if (kind !== 'infiltration') return model.rain[index].nodes.map((node) => cellOf[node]).sort()
  const { initial, rate } = model.infiltration!
  return cellOf.filter((_, node) => initial[node] + rate[node] > 0).sort()
}

export function recordLayout(model: Recorded, cells: Cells): RecordLayout {
  const { faces, open, cellOf } = cells
  const owners: PortOwner[] = []
  const groups = portOwners(model).map((owner) => {
    const group = cellsOfOwner(model, cells, owner)
    const first = owners.at(-1)?.end ?? 0
    owners.push({ ...owner, first, end: first + group.length })
    return group
  })
  const count = owners.at(-1)?.end ?? 0
  const ports = { cell: new Uint32Array(count), owner: new Uint32Array(count) }
  owners.forEach(({ first, end }, k) => {
    ports.cell.set(groups[k], first)
    ports.owner.fill(k, first, end)
  })
  const linked = passagesOf(model).filter(({ closesFace }) => !closesFace)
  const [from, to] = (['from', 'to'] as const).map((end) =>
    Uint32Array.from(linked, (link) => cellOf[link[end]]),
  )
  const firstLink = faces.count + count
  return {
    ...{ length: firstLink + linked.length, faceCount: faces.count, openCount: open.count },
    ...{ ports, owners, links: { from, to }, firstLink },
  }
}

const passagesOf = ({ structures }: Pick<Recorded, 'structures'>): Passage[] =>
  structures.flatMap(({ passages }) => passages)

/** The inner face between two neighbours. */
export function faceBetween({ around }: Cells, cell: number, other: number): number {
  return around.face[around.cell.indexOf(other, around.start[cell])]
}

/** The inner faces that structures have taken over, in order. Only a structure passes water through one. */
export function closedFaces(model: Pick<Recorded, 'structures'>, cells: Cells): Uint32Array {
  const faces = passagesOf(model)
    .filter(({ closesFace }) => closesFace)
    .map(({ from, to }) => faceBetween(cells, cells.cellOf[from], cells.cellOf[to]))
  return Uint32Array.from(new Set(faces)).sort()
}

/** Adds to each cell what the volumes bring it. */
export function addGains(
  { faces }: Cells,
  { ports, links, firstLink }: RecordLayout,
  volumes: Float64Array,
  gains: Float64Array,
): void {
  const { left, right, count } = faces
  for (let f = 0; f < count; f++) {
    gains[left[f]] -= volumes[f]
    gains[right[f]] += volumes[f]
  }
  for (let port = 0; port < ports.cell.length; port++) gains[ports.cell[port]] += volumes[count + port]
  for (let link = 0; link < links.from.length; link++) {
    gains[links.from[link]] -= volumes[firstLink + link]
    gains[links.to[link]] += volumes[firstLink + link]
  }
}

/** The sums of what enters and what leaves through the ports. */
export function portTotals(
  { faceCount, firstLink }: RecordLayout,
  volumes: Float64Array,
): { in: number; out: number } {
  const totals = { in: 0, out: 0 }
  for (let k = faceCount; k < firstLink; k++) totals[volumes[k] > 0 ? 'in' : 'out'] += Math.abs(volumes[k])
  return totals
}

/** A compensated sum (Neumaier, 1974), since budgets are held to 1e-12. */
export function totalVolume(area: Float64Array, depth: Float64Array): number {
  let sum = 0
  let lost = 0
  for (let i = 0; i < area.length; i++) {
    const part = area[i] * depth[i]
    const next = sum + part
    lost += sum >= part ? sum - next + part : part - next + sum
    sum = next
  }
  return sum + lost
}
