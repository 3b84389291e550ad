// The case's `mesh`, as a mesh with its named lines and materials.
import type { Case, MeshFile } from '../case/schema.ts'
import { InputError } from '../base/errors.ts'
import { LIMITS } from '../base/limits.ts'
import { reorder } from '../mesh/cells.ts'
import { mendMesh, type MendedMesh } from '../mesh/mend.ts'
import { channelMesh, type Mesh } from '../mesh/mesh.ts'
import { rectangleMesh, rectangleSides } from '../mesh/rectangle.ts'
import { refuse, type BuildContext } from './context.ts'
import { meshOutline } from './generated-mesh.ts'
import { refineDomain } from './refined-domain.ts'
import { meshRiver } from './river-mesh.ts'
import { profileAt } from './long-river.ts'
import type { RawMesh } from '../mesh/mesh.ts'

export interface Domain {
  mesh: Mesh
  /** The mesh file's own. */
  bed?: Float64Array
  lines: RawMesh['boundaries']
  materials: { name: string; nodes: Uint32Array }[]
}

type MeshInput = Case['mesh']

export function buildDomain(context: BuildContext, input: MeshInput): Promise<Domain> {
  return context.remember([input], async () => {
    const domain = await givenDomain(context, input)
    if ('line' in input || 'river' in input) return domain
    return refineDomain(context, domain, 'outline' in input ? [] : (input.refine ?? []), input.split ?? 0)
  })
}

async function givenDomain(context: BuildContext, input: MeshInput): Promise<Domain> {
  if ('file' in input) return fileDomain(context, input)
  if ('line' in input) return { mesh: lineMesh(input), lines: [], materials: [] }
  if ('river' in input) return { ...(await meshRiver(context, input.river)), materials: [] }
  if ('outline' in input) return { mesh: await meshOutline(context, input), lines: [], materials: [] }
  return { mesh: rectangleMesh(input.rectangle), lines: rectangleSides(input.rectangle), materials: [] }
}

function lineMesh({ line, width }: Extract<MeshInput, { line: unknown }>): Mesh {
  const faces =
    'faces' in line
      ? Float64Array.from(line.faces)
      : new Float64Array(line.cells + 1).map((_, i) => line.from + ((line.to - line.from) * i) / line.cells)
  if (faces.length > LIMITS.nodes + 1 || faces.some((x, i) => i > 0 && !(x > faces[i - 1] && x < Infinity)))
    refuse({
      place: 'mesh.line',
      cause: 'Its cells are too many, or too short to tell apart.',
      remedy: 'Use fewer cells.',
    })
  const given = line.width ?? width ?? 1
  return channelMesh(faces, typeof given === 'number' ? given : profileAt(given.profile, faces))
}

async function fileDomain(context: BuildContext, reference: MeshFile): Promise<Domain> {
  const raw = await context.inputs.mesh(reference)
  const { file } = reference
  let mended: MendedMesh
  try {
    mended = mendMesh(raw)
  } catch (error) {
    throw error instanceof InputError ? new InputError({ ...error.problem, file }) : error
  }
  const { mesh, fileNode, meshNode, notes } = mended
  for (const note of notes) context.warn({ ...note, file, place: 'mesh' })
  const inMesh = (nodes: number[]): number[] => nodes.map((node) => meshNode[node] ?? -1)
  return {
    mesh,
    bed: raw.bed && reorder(raw.bed, fileNode),
    lines: raw.boundaries.map(({ name, edges }) => ({
      name,
      edges: Uint32Array.from(
        inMesh([...edges]).filter(
          (node, k, nodes) => node >= 0 && nodes[k ^ 1] >= 0 && node !== nodes[k ^ 1],
        ),
      ),
    })),
    materials: raw.materials.map(({ name, triangles }) => {
      const corners = inMesh([...triangles].flatMap((t) => [0, 1, 2].map((k) => raw.triangles[3 * t + k])))
      return { name, nodes: Uint32Array.from(new Set(corners.filter((node) => node >= 0))) }
    }),
  }
}
