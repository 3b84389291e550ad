import { triangleMesh, type TriangleMesh } from './mesh.ts'

export interface Rectangle {
  length: number
  width: number
  nx: number
  ny: number
}

/** `nx` by `ny` cells from (0, 0), each cut along its rising diagonal. Nodes run along x, row by row. */
export function rectangleMesh({ length, width, nx, ny }: Rectangle): TriangleMesh {
  const row = nx + 1
  const x = new Float64Array(row * (ny + 1)).map((_, node) => length * ((node % row) / nx))
  const y = x.map((_, node) => width * (Math.floor(node / row) / ny))
  const triangles = new Uint32Array(6 * nx * ny)
  for (let j = 0; j < ny; j++)
    for (let i = 0; i < nx; i++) {
      const node = j * row + i
      triangles.set([node, node + 1, node + row + 1, node, node + row + 1, node + row], 6 * (j * nx + i))
    }
  return triangleMesh(x, y, triangles)
}

/** The four sides, each as pairs of nodes. */
export function rectangleSides({ nx, ny }: Rectangle): { name: string; edges: Uint32Array }[] {
  const side = (first: number, step: number, count: number): Uint32Array =>
    new Uint32Array(2 * count).map((_, k) => first + step * Math.ceil(k / 2))
  return [
    { name: 'west', edges: side(0, nx + 1, ny) },
    { name: 'east', edges: side(nx, nx + 1, ny) },
    { name: 'south', edges: side(0, 1, nx) },
    { name: 'north', edges: side(ny * (nx + 1), 1, nx) },
  ]
}
