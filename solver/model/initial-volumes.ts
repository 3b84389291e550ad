// The water at the start, on a sub-grid bed: what each cell holds under the surface that the case gives at the nodes.
import { buildCells } from '../mesh/cells.ts'
import type { Friction, Model } from './model.ts'
import type { Ground, Subgrid } from './subgrid.ts'
import { KNOTS } from './tables/rating-table.ts'
import { bedTables, MEAN } from './tables/tables.ts'

type Water = Pick<Model['initial'], 'level' | 'depth'>

/**
 * `level` is the bed where the case gives none, and may lie under a node whose cell reaches lower. With `even`, the case
 * gives one depth for all places.
 */
export function fillCells(
  ground: Ground & { subgrid: Subgrid; bed: Float64Array },
  friction: Friction | null,
  level: Float64Array,
  even: boolean,
): Water {
  const { bed } = ground
  const cells = buildCells(ground.mesh, [])
  const { around, nodeOf } = cells
  const tables = bedTables(ground, friction, cells)
  const water = { level: new Float64Array(bed.length), depth: new Float64Array(bed.length) }
  nodeOf.forEach((node, i) => {
    const depth = level[node] - bed[node]
    let [shore, drain, levelRange, depthRange] = [Infinity, Infinity, 0, 0]
    for (let k = around.start[i]; k < around.start[i + 1]; k++) {
      const other = nodeOf[around.cell[k]]
      const sill = tables.faces.floor[around.face[k]]
      if (level[other] <= bed[other]) {
        if (bed[other] < level[node]) drain = Math.min(drain, Math.max(sill, level[other]))
        continue
      }
      if (level[other] <= bed[node] && level[other] > sill) shore = Math.min(shore, level[other])
      levelRange = Math.max(levelRange, Math.abs(level[other] - level[node]))
      depthRange = Math.max(depthRange, Math.abs(level[other] - bed[other] - depth))
    }
    // A thin sheet on a slope is not level within a cell.
    const isSheet =
      depthRange < levelRange && tables.grain.planar[i] > 0 && depth < 8 * tables.cells.at(i, KNOTS - 1, MEAN)
    if (depth > 0 && (even || isSheet)) {
      water.depth[node] = depth
      water.level[node] = level[node]
      return
    }
    // A dry node at the edge of a lake has the lake in the lower part of its cell, unless that part is open to dry land.
    const lake = depth === 0 ? (shore < Infinity ? shore : -Infinity) : level[node]
    const surface = depth > 0 ? lake : Math.min(lake, drain)
    water.level[node] = Math.max(surface, tables.cells.floor[i])
    water.depth[node] = tables.cells.atLevel(i, surface)[MEAN]
  })
  return water
}
