// The same case on other meshes.
import type { Case } from '../../case/schema.ts'
import type { Mesh } from '../../mesh/mesh.ts'

type MeshInput = Case['mesh']

/** The side of the typical cell among these nodes: for triangles, that of equilateral ones. */
export function typicalSize(mesh: Mesh, nodes: number[] = [...mesh.x.keys()]): number {
  const sizes = Float64Array.from(nodes, (node) =>
    mesh.kind === 'channel'
      ? mesh.faces[node + 1] - mesh.faces[node]
      : Math.sqrt(mesh.area[node] / (Math.sqrt(3) / 2)),
  )
  return sizes.sort()[sizes.length >> 1]
}

const halved = (count: number): number => Math.max(1, Math.round(count / 2))

/** With every cell's sides halved. */
export function finerMesh(input: MeshInput): MeshInput {
  if ('river' in input) {
    const { across, along } = input.river
    return { ...input, river: { ...input.river, across: 2 * across, ...(along && { along: along / 2 }) } }
  }
  if (!('line' in input)) return { ...input, split: (input.split ?? 0) + 1 }
  const { line } = input
  if (!('faces' in line)) return { ...input, line: { ...line, cells: 2 * line.cells } }
  const faces = line.faces.flatMap((x, k) => (k === 0 ? [x] : [(line.faces[k - 1] + x) / 2, x]))
  return { ...input, line: { ...line, faces } }
}

/** With them doubled. An imported mesh has nothing coarser. */
export function coarserMesh(input: MeshInput): MeshInput | undefined {
  if ('river' in input) {
    const { across, along } = input.river
    return { ...input, river: { ...input.river, across: halved(across), ...(along && { along: 2 * along }) } }
  }
  if ('line' in input) {
    const { line } = input
    if (!('faces' in line)) return { ...input, line: { ...line, cells: halved(line.cells) } }
    const faces = line.faces.filter((_, k, { length }) => k % 2 === 0 || k === length - 1)
    return { ...input, line: { ...line, faces } }
  }
  if (input.split) return { ...input, split: input.split - 1 }
  if ('file' in input) return undefined
  const refine = input.refine?.map((zone) => ({ ...zone, size: 2 * zone.size }))
  if ('outline' in input) return { ...input, size: 2 * input.size, refine }
  const { nx, ny } = input.rectangle
  return { rectangle: { ...input.rectangle, nx: halved(nx), ny: halved(ny) }, refine }
}
