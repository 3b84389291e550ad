import type { Shape, ShapeFile } from '../case/values.ts'
import type { Point } from '../base/errors.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { between, boxOf, distance, pointOf, polygonTest, rangeOf, roundingOf } from '../mesh/plane.ts'
import { refuse, type BuildContext } from './context.ts'
import type { Geometry } from './inputs.ts'

export const readGeometry = (context: BuildContext, reference: ShapeFile): Promise<Geometry> =>
  context.remember(['geometry', reference], () => context.inputs.geometry(reference))

export async function filePolygons(context: BuildContext, reference: ShapeFile): Promise<Point[][][]> {
  const { polygons } = await readGeometry(context, reference)
  if (polygons.length > 0) return polygons
  return refuse({
    file: reference.file,
    cause: 'It holds no polygon.',
    remedy: 'Close its lines, or choose another file or layer.',
  })
}

/** The nodes in a shape or on its edge, each once. */
export async function nodesInShape(context: BuildContext, mesh: Mesh, shape: Shape): Promise<number[]> {
  if ('x' in shape) {
    const [from, to] = rangeOf(shape.x)
    const [minX, maxX] = rangeOf(mesh.x)
    const margin = roundingOf([minX, 0, maxX, 0])
    return meshLocator(mesh).nodesIn([from - margin, -Infinity, to + margin, Infinity])
  }
  if ('centre' in shape) return nodesInCircle(mesh, shape.centre, shape.radius)
  const polygons = Array.isArray(shape) ? [[shape]] : await filePolygons(context, shape)
  const nodes = polygons.flatMap((rings) => {
    const margin = roundingOf(boxOf(rings[0]))
    const inside = polygonTest(rings, margin)
    return meshLocator(mesh)
      .nodesIn(boxOf(rings[0], margin))
      .filter((node) => inside(mesh.x[node], mesh.y[node]))
  })
  return polygons.length > 1 ? [...new Set(nodes)] : nodes
}

export function nodesInCircle(mesh: Mesh, centre: Point, radius: number): number[] {
  const reach = radius + roundingOf(boxOf([centre], radius))
  return meshLocator(mesh)
    .nodesIn(boxOf([centre], reach))
    .filter((node) => distance(pointOf(mesh, node), centre) <= reach)
    .sort((a, b) => a - b)
}

/** A place to show for a shape, where that needs no file. */
export function shapePlace(shape: Shape): Point | undefined {
  if (Array.isArray(shape)) return shape[0]
  return 'centre' in shape ? shape.centre : undefined
}

/** Whether a shape that holds no node still lies over the mesh, between its nodes. */
export async function shapeMeetsMesh(context: BuildContext, mesh: Mesh, shape: Shape): Promise<boolean> {
  const locator = meshLocator(mesh)
  if ('x' in shape) return shape.x.some((x) => x >= rangeOf(mesh.x)[0] && x <= rangeOf(mesh.x)[1])
  if ('centre' in shape) return locator.closest(...shape.centre).distance < shape.radius
  const rings = Array.isArray(shape) ? [shape] : (await filePolygons(context, shape)).flat()
  const STEPS = 64
  return rings.some((ring) =>
    ring.some((from, k) =>
      Array.from({ length: STEPS }).some((_, step) =>
        locator.stencil(...between(from, ring[(k + 1) % ring.length], step / STEPS)),
      ),
    ),
  )
}
