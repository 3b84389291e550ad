// The ground on which structures are laid.
import type { Point } from '../base/errors.ts'
import { buildCells, reorder } from '../mesh/cells.ts'
import { neighbourLookup } from '../mesh/gaps.ts'
import type { Mesh } from '../mesh/mesh.ts'
import type { Friction } from './model.ts'
import { terrainAt, type Ground, type Subgrid } from './subgrid.ts'
import { bedTables } from './tables/tables.ts'

export interface Site {
  mesh: Mesh
  terrainAt(point: Point): number
  /** The lowest ground in a node's cell. */
  floorOf(node: number): number
  neighbours(node: number): number[]
}

const known = new WeakMap<Subgrid, Float64Array>()

function floorsOf(ground: Ground & { subgrid: Subgrid }, friction: Friction | null): Float64Array {
  if (!known.has(ground.subgrid)) {
    const cells = buildCells(ground.mesh, [])
    known.set(ground.subgrid, reorder(bedTables(ground, friction, cells).cells.floor, cells.cellOf))
  }
  return known.get(ground.subgrid)!
}

export function siteOf(ground: Ground, friction: Friction | null): Site {
  const { mesh, bed, subgrid } = ground
  const lookup = neighbourLookup(mesh)
  const floors = subgrid ? floorsOf({ ...ground, subgrid }, friction) : bed
  return {
    mesh,
    terrainAt: (point) => terrainAt(ground, ...point),
    floorOf: (node) => floors[node],
    neighbours: (node) => lookup(node).filter((other) => other in mesh.x),
  }
}
