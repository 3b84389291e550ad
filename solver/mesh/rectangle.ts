import { triangleMesh, type TriangleMesh } from './mesh.ts'

export interface Rectangle {
  length: number
  width: number
  nx: number
  ny: number
}

/**
 * `nx` by `ny` cells from (0, 0), with nodes along x, row by row. Each is cut along its rising diagonal, but for the
 * two in which that would leave a corner of the mesh with one triangle: its small cell would set the time step.
 */
export function rectangleMesh({ length, width, nx, ny }: Rectangle): TriangleMesh {
  const row = nx + 1
  const x = new Float64Array(row * (ny + 1))
  const y = new Float64Array(x.length)
  for (let i = 0; i < row; i++) x[i] = length * (i / nx)
  for (let j = 1; j <= ny; j++) {
    x.copyWithin(j * row, 0, row)
    y.fill(width * (j / ny), j * row, (j + 1) * row)
  }
  const triangles = new Uint32Array(6 * nx * ny)
  for (let cell = 0, at = 0; cell < nx * ny; cell++, at += 6) {
    const node = cell + Math.floor(cell / nx)
    triangles[at] = triangles[at + 3] = node
    triangles[at + 1] = node + 1
    triangles[at + 2] = triangles[at + 4] = node + row + 1
    triangles[at + 5] = node + row
  }
  for (const cell of nx > 1 && ny > 1 ? [nx - 1, nx * (ny - 1)] : []) {
    const [a, b, c, , , d] = triangles.subarray(6 * cell)
    triangles.set([a, b, d, b, c, d], 6 * cell)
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
