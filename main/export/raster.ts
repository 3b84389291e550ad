// Lays a north-up grid over a mesh, and samples node arrays at the centres of its cells.
import {
  formatQuantity,
  InputError,
  mapGrid,
  shownUnit,
  unitBySymbol,
  type Mesh,
  type TriangleMesh,
} from '../../solver/index.ts'

const DEFAULT_CELLS = 8_000_000
const MOST_CELLS = 200_000_000
/** The default grid has at least about this many cells along its longer side. */
const LEAST_SIDE = 500

export interface Extent {
  west: number
  east: number
  south: number
  north: number
}

export interface Grid {
  west: number
  north: number
  cellSize: number
  width: number
  height: number
}

export function extentOf({ x, y }: Mesh): Extent {
  const least = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b))
  const most = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b))
  return { west: least(x), east: most(x), south: least(y), north: most(y) }
}

/** The sizes 1, 2 and 5 times a power of ten that lie round `size`. */
function roundSizes(size: number): number[] {
  return [1, 2, 5, 10].map((digits) => Number(`${digits}e${Math.floor(Math.log10(size))}`))
}

const METRES_PER_DEGREE = 111_320
/** A raster with fewer cells than this across the mesh shows nothing of it. */
const FEWEST_ACROSS = 10

/** Metres in one unit of the grid that is written. */
function gridUnit(): number {
  const { symbol } = mapGrid()
  return symbol === '°' ? METRES_PER_DEGREE : (unitBySymbol(symbol)?.factor ?? Number.parseFloat(symbol))
}

/** Half the spacing of the mesh's finer nodes, where that does not make a huge file. */
function defaultCellSize(mesh: Mesh, { west, east, south, north }: Extent): number {
  const fineArea = shownUnit('m²').store(mesh.area.toSorted()[Math.floor(mesh.area.length / 10)])
  const wanted = Math.min(
    Math.sqrt(fineArea) / gridUnit() / 2,
    Math.max(east - west, north - south) / LEAST_SIDE,
  )
  const finest = Math.sqrt(((east - west) * (north - south)) / DEFAULT_CELLS)
  return Math.max(
    roundSizes(wanted).findLast((size) => size <= wanted) ?? wanted,
    roundSizes(finest).find((size) => size >= finest) ?? finest,
  )
}

/** Ten feet are ten on a grid in either kind of foot. */
function inGridUnits(metres: number): number {
  const size = metres / gridUnit()
  const round = Number(size.toPrecision(4))
  return Math.abs(round / size - 1) < 3e-6 ? round : size
}

/**
 * Over a converted mesh, with `wantedSize` in metres. Its corners are whole multiples of the cell size, so that exports
 * of one river line up.
 */
export function gridOver(mesh: Mesh, wantedSize?: number): Grid & { warnings: string[] } {
  const extent = extentOf(mesh)
  const cellSize = wantedSize === undefined ? defaultCellSize(mesh, extent) : inGridUnits(wantedSize)
  const left = Math.floor(extent.west / cellSize)
  const top = Math.ceil(extent.north / cellSize)
  const width = Math.ceil(extent.east / cellSize) - left
  const height = top - Math.floor(extent.south / cellSize)
  const asked = `A cell size of ${formatQuantity(cellSize * gridUnit(), 'm', 6)}`
  const remedy = `Try ${formatQuantity(defaultCellSize(mesh, extent) * gridUnit(), 'm')}.`
  if (!(cellSize > 0 && width >= 1 && height >= 1 && width * height <= MOST_CELLS))
    throw new InputError({
      cause: `${asked} does not give a raster of 1 to ${MOST_CELLS / 1e6} million cells.`,
      remedy,
    })
  const isCoarse = wantedSize !== undefined && Math.min(width, height) < FEWEST_ACROSS
  const warnings = isCoarse
    ? [
        `${asked} gives a raster of only ${width} × ${height} cells, which shows little of the model. ${remedy}`,
      ]
    : []
  return { west: left * cellSize, north: top * cellSize, cellSize, width, height, warnings }
}

/**
 * The rows from `firstRow` of the grid, linear in each triangle, and NaN off the mesh. Nodes without a value
 * are left out of their triangles, and a cell has no value where such nodes weigh more than half.
 */
export function sampleRows(
  mesh: TriangleMesh,
  values: Float64Array,
  grid: Grid,
  firstRow: number,
  rows: number,
): Float32Array {
  const { triangles } = mesh
  const cells = new Float32Array(rows * grid.width).fill(NaN)
  const column = (node: number): number => (mesh.x[node] - grid.west) / grid.cellSize - 0.5
  const row = (node: number): number => (grid.north - mesh.y[node]) / grid.cellSize - 0.5 - firstRow
  const known = values.map((value) => (Number.isFinite(value) ? 1 : 0))
  const given = values.map((value) => (Number.isFinite(value) ? value : 0))
  // Rounding must not drop a cell whose centre lies on an edge.
  const slack = 1e-9
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = [triangles[t], triangles[t + 1], triangles[t + 2]]
    const [ya, yb, yc] = [row(a), row(b), row(c)]
    const top = Math.max(0, Math.ceil(Math.min(ya, yb, yc) - slack))
    const bottom = Math.min(rows - 1, Math.max(ya, yb, yc) + slack)
    if (top > bottom) continue
    const [xa, xb, xc] = [column(a), column(b), column(c)]
    const left = Math.max(0, Math.ceil(Math.min(xa, xb, xc) - slack))
    const right = Math.min(grid.width - 1, Math.max(xa, xb, xc) + slack)
    const twiceArea = (xb - xa) * (yc - ya) - (xc - xa) * (yb - ya)
    for (let y = top; y <= bottom; y++)
      for (let x = left; x <= right; x++) {
        const wb = ((x - xa) * (yc - ya) - (xc - xa) * (y - ya)) / twiceArea
        const wc = ((xb - xa) * (y - ya) - (x - xa) * (yb - ya)) / twiceArea
        if (wb < -slack || wc < -slack || wb + wc > 1 + slack) continue
        const [ka, kb, kc] = [Math.max(0, 1 - wb - wc), Math.max(0, wb), Math.max(0, wc)]
        const weight = ka * known[a] + kb * known[b] + kc * known[c]
        if (weight >= 0.5)
          cells[y * grid.width + x] = (ka * given[a] + kb * given[b] + kc * given[c]) / weight
      }
  }
  return cells
}
