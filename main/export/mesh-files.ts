// The mesh with its bed and its named boundaries, as Gmsh's .msh 2.2 and as SMS's .2dm.
import { outlineRings, type Model, type TriangleMesh } from '../../solver/index.ts'
import { nameGiver, renameWarnings } from './names.ts'
import type { Encoded, Pieces } from './output.ts'

interface NamedLines {
  name: string
  /** Runs of nodes along the outline, with the water on their left. */
  runs: number[][]
}

function runsAlong(rings: Uint32Array[], edges: Uint32Array): number[][] {
  const key = (a: number, b: number): string => (a < b ? `${a} ${b}` : `${b} ${a}`)
  const keys = new Set<string>()
  for (let i = 0; i < edges.length; i += 2) keys.add(key(edges[i], edges[i + 1]))
  const runs: number[][] = []
  for (const ring of rings) {
    const node = (i: number): number => ring[i % ring.length]
    const included = (i: number): boolean => keys.has(key(node(i), node(i + 1)))
    // Starting after a gap keeps a run whole where it passes the ring's first node.
    const start = ring.findIndex((_, i) => !included(i)) + 1
    for (let i = start; i < start + ring.length; i++) {
      if (!included(i)) continue
      if (i === start || !included(i - 1)) runs.push([node(i)])
      runs.at(-1)!.push(node(i + 1))
    }
  }
  return runs
}

function namedLines(model: Model, mesh: TriangleMesh, give: (name: string) => string): NamedLines[] {
  const rings = outlineRings(mesh)
  return model.boundaries.map(({ name, on }) => ({
    name: give(name),
    runs: typeof on === 'string' ? [] : runsAlong(rings, on),
  }))
}

const renamed = (model: Model, lines: NamedLines[]): [string, string][] =>
  lines.map(({ name }, b) => [model.boundaries[b].name, name])

function* nodeLines(model: Model, prefix: string): Pieces {
  const { x, y } = model.mesh
  for (let i = 0; i < x.length; i++) yield `${prefix}${i + 1} ${x[i]} ${y[i]} ${model.bed[i]}\n`
}

function* triangleLines(
  { triangles }: TriangleMesh,
  line: (number: number, nodes: string) => string,
): Pieces {
  for (let t = 0; t < triangles.length; t += 3)
    yield line(t / 3 + 1, `${triangles[t] + 1} ${triangles[t + 1] + 1} ${triangles[t + 2] + 1}`)
}

export function gmshMesh(model: Model, mesh: TriangleMesh): Encoded {
  const give = nameGiver([], 120)
  const lines = namedLines(model, mesh, (name) => give(name.replace(/["\\\p{Cc}]/gu, '_')))
  const surface = lines.length + 1
  const triangles = mesh.triangles.length / 3
  const segments = lines.flatMap(({ runs }, b) =>
    runs.flatMap((run) => run.slice(1).map((node, i) => `1 2 ${b + 1} ${b + 1} ${run[i] + 1} ${node + 1}`)),
  )
  function* pieces(): Pieces {
    yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${surface}\n`
    yield* lines.map(({ name }, b) => `1 ${b + 1} "${name}"\n`)
    yield `2 ${surface} "${give('water')}"\n$EndPhysicalNames\n$Nodes\n${mesh.x.length}\n`
    yield* nodeLines(model, '')
    yield `$EndNodes\n$Elements\n${segments.length + triangles}\n`
    yield* segments.map((segment, i) => `${i + 1} ${segment}\n`)
    yield* triangleLines(mesh, (number, nodes) => `${segments.length + number} 2 2 ${surface} 1 ${nodes}\n`)
    yield '$EndElements\n'
  }
  return { pieces: pieces(), warnings: renameWarnings('.msh', renamed(model, lines)) }
}

/** Ten nodes to a line. The last is negative, and the name follows it. */
function* nodeString(name: string, run: number[]): Pieces {
  const numbers = run.map((node, i) => (i === run.length - 1 ? `${-(node + 1)} ${name}` : node + 1))
  for (let i = 0; i < numbers.length; i += 10) yield `NS ${numbers.slice(i, i + 10).join(' ')}\n`
}

export function smsMesh(model: Model, mesh: TriangleMesh): Encoded {
  const give = nameGiver()
  // Readers split a card at spaces, and end it at #.
  const lines = namedLines(model, mesh, (name) => give(name.replace(/["#\s\p{Cc}]/gu, '_')))
  function* pieces(): Pieces {
    yield 'MESH2D\nNUM_MATERIALS_PER_ELEM 1\n'
    yield* triangleLines(mesh, (number, nodes) => `E3T ${number} ${nodes} 1\n`)
    yield* nodeLines(model, 'ND ')
    for (const { name, runs } of lines) for (const run of runs) yield* nodeString(name, run)
  }
  return { pieces: pieces(), warnings: renameWarnings('.2dm', renamed(model, lines)) }
}
