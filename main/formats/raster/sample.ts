// Reads a grid a block at a time, so that its size does not matter.
import type { Blocks, Grid } from '../content.ts'

const blocksAcross = ({ columns, blockColumns }: Blocks): number => Math.ceil(columns / blockColumns)
const blockCount = (grid: Grid): number => blocksAcross(grid) * Math.ceil(grid.rows / grid.blockRows)

/** The value of each cell, numbered along the rows. Only the blocks that hold one are read, each once. */
async function cellValues(grid: Grid, cells: Float64Array): Promise<Float64Array> {
  const { columns, blockColumns, blockRows } = grid
  const across = blocksAcross(grid)
  // Each block's requests form a linked list.
  const first = new Map<number, number>()
  const next = new Int32Array(cells.length)
  cells.forEach((cell, i) => {
    if (Number.isNaN(cell)) return
    const block =
      Math.floor(Math.floor(cell / columns) / blockRows) * across +
      Math.floor((cell % columns) / blockColumns)
    next[i] = first.get(block) ?? -1
    first.set(block, i)
  })
  const values = new Float64Array(cells.length).fill(NaN)
  for (const [index, head] of [...first].sort((a, b) => a[0] - b[0])) {
    const block = await grid.readBlock(index)
    for (let i = head; i >= 0; i = next[i]) {
      const row = Math.floor(cells[i] / columns) % blockRows
      values[i] = block[row * blockColumns + ((cells[i] % columns) % blockColumns)]
    }
  }
  return values
}

/** The grid's values in one block of another of the same size, which may be cut up differently. */
export function underBlock(grid: Grid, other: Blocks, index: number): Promise<Float64Array> {
  const { columns, rows, blockColumns, blockRows } = other
  if (grid.blockColumns === blockColumns && grid.blockRows === blockRows) return grid.readBlock(index)
  const [left, top] = [
    (index % blocksAcross(other)) * blockColumns,
    Math.floor(index / blocksAcross(other)) * blockRows,
  ]
  const cells = new Float64Array(blockColumns * Math.min(blockRows, rows - top)).map((_, i) => {
    const column = left + (i % blockColumns)
    return column < columns ? (top + Math.floor(i / blockColumns)) * columns + column : NaN
  })
  return cellValues(grid, cells)
}

/** A point this share of a cell outside the grid is on its edge. */
const ROUNDING = 1e-6

/**
 * Bilinear between the middles of cells, at positions in pixels from the top left corner. It is NaN outside the grid
 * and in a cell that has no data. Beside such a cell it uses the others.
 */
export async function sampleGrid(grid: Grid, column: Float64Array, row: Float64Array): Promise<Float64Array> {
  const { columns, rows } = grid
  const within = (value: number, size: number): number => Math.min(Math.max(value, 0), size - 1)
  const cells = new Float64Array(4 * column.length).fill(NaN)
  for (let i = 0; i < column.length; i++) {
    const inside =
      Math.abs(column[i] - columns / 2) <= columns / 2 + ROUNDING &&
      Math.abs(row[i] - rows / 2) <= rows / 2 + ROUNDING
    const [left, top] = [Math.floor(column[i] - 0.5), Math.floor(row[i] - 0.5)]
    for (let k = 0; inside && k < 4; k++)
      cells[4 * i + k] = within(top + (k >> 1), rows) * columns + within(left + (k & 1), columns)
  }
  const corners = await cellValues(grid, cells)
  return column.map((_, i) => {
    const right = column[i] - 0.5 - Math.floor(column[i] - 0.5)
    const down = row[i] - 0.5 - Math.floor(row[i] - 0.5)
    const own = corners[4 * i + Number(right >= 0.5) + 2 * Number(down >= 0.5)]
    // Summing differences keeps a flat raster exactly flat.
    let [sum, total] = [0, 0]
    for (let k = 0; k < 4; k++) {
      if (Number.isNaN(corners[4 * i + k])) continue
      const weight = (k & 1 ? right : 1 - right) * (k >> 1 ? down : 1 - down)
      sum += weight * (corners[4 * i + k] - own)
      total += weight
    }
    return own + sum / total
  })
}

/** Visits every row of every block, without the padding of the blocks on the edges. */
export async function eachRun(grid: Grid, visit: (values: Float64Array) => void): Promise<void> {
  const { columns, rows, blockColumns, blockRows } = grid
  const across = blocksAcross(grid)
  for (let index = 0; index < blockCount(grid); index++) {
    const block = await grid.readBlock(index)
    const width = Math.min(blockColumns, columns - (index % across) * blockColumns)
    const height = Math.min(blockRows, rows - Math.floor(index / across) * blockRows)
    for (let row = 0; row < height; row++)
      visit(block.subarray(row * blockColumns, row * blockColumns + width))
  }
}

/** The coarsest of a grid and its overviews that still has this many cells along its longer side. */
export function coarseEnough(grids: Grid[], side: number): Grid {
  return grids.reduce((best, grid) =>
    grid.columns < best.columns && Math.max(grid.columns, grid.rows) >= side ? grid : best,
  )
}

/** Evenly spaced cells of the grid, at most `side` along either side. */
export async function thinned(
  grid: Grid,
  side: number,
): Promise<{ columns: number; rows: number; values: Float64Array }> {
  const step = Math.ceil(Math.max(grid.columns, grid.rows) / side)
  /** For each block along an axis, pairs of a position in the result and one in the block. */
  const picks = (size: number, blockSize: number): Map<number, number[][]> => {
    const count = Math.ceil(size / step)
    const cells = Array.from({ length: count }, (_, i) => Math.floor(((i + 0.5) * size) / count))
    return Map.groupBy(
      cells.map((cell, i) => [i, cell % blockSize]),
      ([i]) => Math.floor(cells[i] / blockSize),
    )
  }
  const [columns, rows] = [Math.ceil(grid.columns / step), Math.ceil(grid.rows / step)]
  const values = new Float64Array(columns * rows)
  const across = picks(grid.columns, grid.blockColumns)
  for (const [blockRow, pickedRows] of picks(grid.rows, grid.blockRows))
    for (const [blockColumn, pickedColumns] of across) {
      const block = await grid.readBlock(blockRow * blocksAcross(grid) + blockColumn)
      for (const [row, y] of pickedRows)
        for (const [column, x] of pickedColumns)
          values[row * columns + column] = block[y * grid.blockColumns + x]
    }
  return { columns, rows, values }
}
