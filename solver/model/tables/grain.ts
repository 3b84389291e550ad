// Which way the terrain round each cell slopes, and how much it is like a plane.
import type { Cells } from '../../mesh/cells.ts'
import { elementCount } from '../../mesh/lattice.ts'
import type { Friction } from '../model.ts'
import { frictionIn, terrainIn, type Ground } from '../subgrid.ts'
import { manningOf } from './cell-patch.ts'

/** Gentler slopes have no direction. */
const LEVEL_SLOPE = 1e-4
/** In Manning's formula a change of ln n counts as much as one of the bed by this many metres, in water 1 m deep. */
const ROUGHNESS_AS_BED = 1.5

/** A smaller one (m) is rounding. */
const JUMP = 1e-3

/** For each cell. */
export interface Grain {
  /** xx, xy and yy of a tensor M. For a direction e, e·Me is 1 straight up or down the slope, and 0 along a contour. */
  across: Float64Array
  /** 1 where the bed has a step, a crest or a kink, and 0 where it is smooth. */
  stepped: Float64Array
  /** 1 where it is a plane that a sheet of water would follow. */
  planar: Float64Array
}

// Sums over area: of 1, the bed's gradient, its square, the tensor of bed and friction, and the area that slopes against its element.
const [AREA, GX, GY, SQUARE, XX, XY, YY, AGAINST, SUMS] = [0, 1, 2, 3, 4, 5, 6, 7, 8]

export const ramp = (value: number, from: number, to: number): number =>
  Math.max(0, Math.min(1, (value - from) / (to - from)))

export function grainOf(ground: Ground, friction: Friction | null, { count, cellOf, around }: Cells): Grain {
  const { mesh } = ground
  const own = new Float64Array(SUMS * count)
  const sums = new Float64Array(SUMS)
  for (let element = 0, elements = elementCount(mesh); element < elements; element++) {
    sumElement(ground, friction, element, sums.fill(0))
    for (let corner = 0; corner < (mesh.kind === 'channel' ? 1 : 3); corner++) {
      const cell = cellOf[mesh.kind === 'channel' ? element : mesh.triangles[3 * element + corner]]
      for (let k = 0; k < SUMS; k++) own[SUMS * cell + k] += sums[k]
    }
  }
  const grain = {
    across: new Float64Array(3 * count),
    stepped: new Float64Array(count),
    planar: new Float64Array(count),
  }
  const unevenness = (at: Float64Array, base: number): number =>
    (at[base + SQUARE] - (at[base + GX] ** 2 + at[base + GY] ** 2) / at[base + AREA]) /
    (at[base + SQUARE] + LEVEL_SLOPE ** 2 * at[base + AREA])
  for (let i = 0; i < count; i++) {
    // A cell's gradients reach its neighbours' cells, so their slopes count too.
    sums.set(own.subarray(SUMS * i, SUMS * (i + 1)))
    for (let m = around.start[i]; m < around.start[i + 1]; m++)
      for (let k = 0; k < SUMS; k++) sums[k] += 0.25 * own[SUMS * around.cell[m] + k]
    const floor = LEVEL_SLOPE ** 2 * sums[AREA]
    const trace = sums[XX] + sums[YY] + floor
    grain.across[3 * i] = (sums[XX] + floor) / trace
    grain.across[3 * i + 1] = sums[XY] / trace
    grain.across[3 * i + 2] = (sums[YY] + floor) / trace
    grain.stepped[i] = ramp(unevenness(sums, 0), 0.05, 0.2)
    grain.planar[i] = own[SUMS * i + AGAINST] > 0 ? 0 : ramp(unevenness(own, SUMS * i), 0.3, 0.15)
  }
  return grain
}

function sumElement(ground: Ground, friction: Friction | null, element: number, sums: Float64Array): void {
  const { mesh, subgrid } = ground
  const n = subgrid?.divisions ?? 1
  // The gradients of s and t, and the element's area.
  let [sx, sy, tx, ty, area] = [0, 0, 0, 0, mesh.area[element]]
  if (mesh.kind === 'channel') sx = 1 / (mesh.faces[element + 1] - mesh.faces[element])
  else {
    const { x, y, triangles } = mesh
    const [a, b, c] = [triangles[3 * element], triangles[3 * element + 1], triangles[3 * element + 2]]
    area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])
    ;[sx, sy, tx, ty] = [
      (y[c] - y[a]) / area,
      (x[a] - x[c]) / area,
      (y[a] - y[b]) / area,
      (x[b] - x[a]) / area,
    ]
  }
  const rows = mesh.kind === 'channel' ? 1 : n
  const bed = (i: number, j: number): number => terrainIn(ground, element, i / n, rows === n ? j / n : 0)
  const [bySideS, bySideT] = [bed(n, 0) - bed(0, 0), mesh.kind === 'channel' ? 0 : bed(0, n) - bed(0, 0)]
  const [wholeX, wholeY] = [bySideS * sx + bySideT * tx, bySideS * sy + bySideT * ty]
  const add = (byS: number, byT: number, weight: number, isBed: boolean): void => {
    const gx = n * (byS * sx + byT * tx)
    const gy = n * (byS * sy + byT * ty)
    sums[XX] += weight * gx * gx
    sums[XY] += weight * gx * gy
    sums[YY] += weight * gy * gy
    if (!isBed) return
    sums[AREA] += weight
    sums[GX] += weight * gx
    sums[GY] += weight * gy
    sums[SQUARE] += weight * (gx * gx + gy * gy)
    if (gx * wholeX + gy * wholeY < -(LEVEL_SLOPE ** 2)) sums[AGAINST] += weight
  }
  const walk = (value: (i: number, j: number) => number, isBed: boolean): void => {
    // One lattice triangle of each pair is enough: every link along s or t is in one.
    const weight = area / (rows === n ? (n * (n + 1)) / 2 : n)
    for (let j = 0; j < rows; j++)
      for (let i = 0, here = value(0, j); i + j < n; i++) {
        const next = value(i + 1, j)
        add(next - here, mesh.kind === 'channel' ? 0 : value(i, j + 1) - here, weight, isBed)
        here = next
      }
  }
  walk(bed, true)
  // A channel's bed may jump at a face, where neither cell's lattice shows it.
  for (const side of mesh.kind === 'channel' ? [-1, 1] : []) {
    if (element + side < 0 || element + side >= mesh.x.length) continue
    const jump = terrainIn(ground, element + side, side < 0 ? 1 : 0, 0) - bed(side < 0 ? 0 : n, 0)
    if (Math.abs(jump) > JUMP) add(side * jump, 0, area / (2 * n), true)
  }
  if (!friction || !subgrid?.friction) return
  const { law, values } = friction
  walk(
    (i, j) => ROUGHNESS_AS_BED * Math.log(manningOf(law, frictionIn(ground, values, element, i / n, j / n))),
    false,
  )
}
