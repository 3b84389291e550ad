// A triangle's medians cut it into six wedges of equal area, each in one dual cell.
//
// Wedge 2e lies along the first half of half-edge e, and wedge 2e + 1 along the second. A wedge's corners are its node,
// the middle of the edge and the centroid, with barycentric coordinates a, b and c. Side 0 is where a = 0, and so on.
// A point on a side has the same coordinates in both wedges.
import type { Cells } from '../../mesh/cells.ts'
import { edgeId, fansOf, nextEdge, previousEdge, twinsOf } from '../../mesh/half-edges.ts'
import type { TriangleMesh } from '../../mesh/mesh.ts'
import type { Boundary } from '../../model/model.ts'
import { entryBetween } from '../stiffness.ts'

/** The part of an open face that is one wedge's side 2. */
export interface Opening {
  wedge: number
  face: number
  share: number
}

export class Wedges {
  /** The cell at the start of each half-edge, its twin, and the dual face that crosses it. */
  readonly corners: Uint32Array
  readonly twins: Int32Array
  readonly faces: Uint32Array
  /** Each cell's first wedge, anticlockwise: on the outline if the cell is. */
  readonly first: Uint32Array
  readonly openings = new Map<number, Opening>()
  readonly openingsOfFace: Opening[][]
  private readonly cells: Cells
  private readonly owners: Uint32Array

  constructor(mesh: TriangleMesh, cells: Cells, boundaries: Pick<Boundary, 'on'>[]) {
    const corners = (this.corners = mesh.triangles.map((node) => cells.cellOf[node]))
    this.cells = cells
    this.twins = twinsOf(corners, fansOf(cells.count, corners))
    this.faces = corners.map(
      (cell, edge) => cells.around.face[entryBetween(cells, cell, corners[nextEdge(edge)])],
    )
    this.first = new Uint32Array(cells.count)
    this.owners = new Uint32Array(2 * corners.length)
    corners.forEach((cell, edge) => {
      this.first[cell] = 2 * edge
      this.owners[2 * edge] = this.owners[2 * previousEdge(edge) + 1] = cell
    })
    this.openingsOfFace = Array.from(cells.open.cell, () => [])
    this.followOutline(boundaries)
  }

  private followOutline(boundaries: Pick<Boundary, 'on'>[]): void {
    const { x, y, cellOf, open } = this.cells
    const facesOn = new Map<number, Map<number, number>>()
    boundaries.forEach(({ on }, boundary) => {
      if (typeof on === 'string') return
      const faceOfCell = new Map<number, number>()
      for (let face = open.start[boundary]; face < open.start[boundary + 1]; face++)
        faceOfCell.set(open.cell[face], face)
      for (let k = 0; k < on.length; k += 2) facesOn.set(edgeId(cellOf[on[k]], cellOf[on[k + 1]]), faceOfCell)
    })
    this.twins.forEach((twin, edge) => {
      if (twin >= 0) return
      const [from, to] = [this.cell(2 * edge), this.cell(2 * edge + 1)]
      this.first[from] = 2 * edge
      for (const wedge of [2 * edge, 2 * edge + 1]) {
        const face = facesOn.get(edgeId(from, to))?.get(this.cell(wedge))
        if (face === undefined) continue
        const opening = { wedge, face, share: Math.hypot(x[to] - x[from], y[to] - y[from]) }
        this.openings.set(wedge, opening)
        this.openingsOfFace[face].push(opening)
      }
    })
    for (const parts of this.openingsOfFace) {
      const length = parts.reduce((sum, { share }) => sum + share, 0)
      for (const part of parts) part.share /= length
    }
  }

  cell(wedge: number): number {
    return this.owners[wedge]
  }

  apex(wedge: number): number {
    return this.corners[previousEdge(wedge >> 1)]
  }

  area(wedge: number): number {
    const { x, y } = this.cells
    const a = this.cell(wedge & ~1)
    const b = this.cell(wedge | 1)
    const c = this.apex(wedge)
    return ((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])) / 12
  }

  /** Of b, then of c. */
  gradients(wedge: number): number[] {
    const { x, y } = this.cells
    const [node, other, apex] = [this.cell(wedge), this.cell(wedge ^ 1), this.apex(wedge)]
    const [middleX, middleY] = [(x[other] - x[node]) / 2, (y[other] - y[node]) / 2]
    const centreX = (2 * middleX + x[apex] - x[node]) / 3
    const centreY = (2 * middleY + y[apex] - y[node]) / 3
    return [centreY, -centreX, -middleY, middleX].map(
      (each) => each / (middleX * centreY - middleY * centreX),
    )
  }

  /** The wedge beyond a side, or −1 beyond the outline. */
  beyond(wedge: number, side: number): number {
    const edge = wedge >> 1
    if (side === 0) return wedge ^ 1
    if (side === 1) return wedge & 1 ? 2 * nextEdge(edge) : 2 * previousEdge(edge) + 1
    return this.twins[edge] < 0 ? -1 : 2 * this.twins[edge] + 1 - (wedge & 1)
  }

  /** The cell's next wedge anticlockwise, or −1 after its last. */
  following(wedge: number): number {
    const next = this.beyond(wedge, 1 + (wedge & 1))
    return next === this.first[this.cell(wedge)] ? -1 : next
  }
}
