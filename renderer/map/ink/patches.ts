// Parts of the mesh in a flat colour of their own, for what has no place on a colour scale.
import type { TriangleMesh } from '../../../solver/index.ts'
import { toScreen } from '../camera.ts'
import type { Patches } from '../scene.ts'
import type { Pen } from './marks.ts'

const paths = new WeakMap<Int8Array, Map<number, Path2D>>()

/** The median-dual cells of the nodes of one class, measured from the first node so that they keep their precision. */
function pathOf({ x, y, triangles }: TriangleMesh, classes: Int8Array, wanted: number): Path2D {
  const path = new Path2D()
  function ring(...corners: number[][]): void {
    const mean = (values: Float64Array, nodes: number[]): number =>
      nodes.reduce((sum, node) => sum + values[node], 0) / nodes.length - values[0]
    corners.forEach((nodes, i) => path[i ? 'lineTo' : 'moveTo'](mean(x, nodes), mean(y, nodes)))
  }
  for (let t = 0; t < triangles.length; t += 3) {
    const nodes = [triangles[t], triangles[t + 1], triangles[t + 2]]
    if (nodes.every((node) => classes[node] === wanted)) ring(...nodes.map((node) => [node]))
    else
      nodes.forEach((node, k) => {
        if (classes[node] === wanted)
          ring([node], [node, nodes[(k + 1) % 3]], nodes, [node, nodes[(k + 2) % 3]])
      })
  }
  return path
}

export function drawPatches({ ink, view }: Pen, mesh: TriangleMesh, { classes, kinds }: Patches): void {
  const known = paths.get(classes) ?? new Map(kinds.map(({ value }) => [value, pathOf(mesh, classes, value)]))
  paths.set(classes, known)
  ink.save()
  ink.translate(...toScreen(view, [mesh.x[0], mesh.y[0]]))
  ink.scale(1 / view.metresPerPixel, -1 / view.metresPerPixel)
  for (const { value, colour } of kinds) {
    ink.fillStyle = colour
    ink.fill(known.get(value)!)
  }
  ink.restore()
}
