// The case's `mesh.split`, and its `mesh.refine` for meshes that the mesher does not make.
import { LIMITS } from '../base/limits.ts'
import type { Shape } from '../case/values.ts'
import type { TriangleMesh } from '../mesh/mesh.ts'
import { nodeDistance } from '../mesh/plane.ts'
import { splitSides, withMiddles } from '../mesh/split.ts'
import { refuse, type BuildContext } from './context.ts'
import type { Domain } from './domain.ts'
import { nodesInShape, shapePlace } from './shapes.ts'

/** Halving a side that is longer than this many times the size brings it nearer to that size. */
const TOO_LONG = Math.SQRT2

function splitDomain(domain: Domain, place: string, isWanted: (a: number, b: number) => boolean): Domain {
  const count = domain.mesh.x.length
  const { mesh, parents, middleOf } = splitSides(domain.mesh as TriangleMesh, isWanted)
  if (mesh.x.length > LIMITS.nodes)
    refuse({ place, cause: 'The mesh would have too many nodes.', remedy: 'Refine it less.' })
  const halves = (edges: Uint32Array): number[] =>
    [...edges].flatMap((node, k) => {
      const middle = k % 2 === 0 ? middleOf(node, edges[k + 1]) : undefined
      return middle === undefined ? [node] : [node, middle, middle]
    })
  const withOwnMiddles = (nodes: Uint32Array): number[] => {
    const own = new Set(nodes)
    for (let k = 0; k < parents.length; k += 2)
      if (own.has(parents[k]) && own.has(parents[k + 1])) own.add(count + k / 2)
    return [...own]
  }
  return {
    ...domain,
    mesh,
    bed: domain.bed && withMiddles(domain.bed, parents),
    lines: domain.lines.map((line) => ({ ...line, edges: Uint32Array.from(halves(line.edges)) })),
    materials: domain.materials.map((each) => ({
      ...each,
      nodes: Uint32Array.from(withOwnMiddles(each.nodes)),
    })),
  }
}

export async function refineDomain(
  context: BuildContext,
  domain: Domain,
  zones: { in: Shape; size: number }[],
  split: number,
): Promise<Domain> {
  for (const [k, zone] of zones.entries()) {
    const place = `mesh.refine[${k}]`
    for (let before = 0; before < domain.mesh.x.length;) {
      const { mesh } = domain
      const inside = new Set(await nodesInShape(context, mesh, zone.in))
      if (inside.size === 0)
        context.warn({
          place,
          at: shapePlace(zone.in),
          cause: 'It holds no node of the mesh, so it has no effect.',
          remedy: 'Make it larger, or check its coordinates.',
        })
      before = mesh.x.length
      const isTooLong = (a: number, b: number): boolean =>
        (inside.has(a) || inside.has(b)) && nodeDistance(mesh, a, b) > TOO_LONG * zone.size
      domain = splitDomain(domain, place, isTooLong)
    }
  }
  for (let times = 0; times < split; times++) domain = splitDomain(domain, 'mesh.split', () => true)
  return domain
}
