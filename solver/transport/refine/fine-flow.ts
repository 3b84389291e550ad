// The flow record on the fine cells. Each coarse face keeps its volume, and each coarse cell its water.
//
// Depth and speed vary sharply inside a cell, but the root of the friction slope, discharge ÷ conveyance, is smooth.
// So that is fitted to each cell's faces and interpolated, and each joint passes its own conveyance times it. What is
// then missing of a face's volume is shared by conveyance, and the pieces of each cell are balanced among themselves.
import { buildCells, reorder, type Cells } from '../../mesh/cells.ts'
import { dragCoefficient } from '../../model/friction.ts'
import { pieceHeights } from '../../model/pieces.ts'
import type { RefinedModel } from '../../model/refined.ts'
import { ridgesOf } from '../../model/ridges.ts'
import { addGains, closedFaces, faceBetween } from '../../record/layout.ts'
import type { Snapshot } from '../../record/store.ts'
import type { FlowWindow } from '../../record/window.ts'
import type { TransportSetup } from '../transport.ts'
import { Balance, type JointWater } from './balance.ts'
import { FinePorts, type PieceWater } from './fine-ports.ts'
import { findJoints, type Joints } from './joints.ts'

/** A bed without friction is taken to have this drag, so that its water moves at one speed for one depth. */
const LEAST_DRAG = 1e-5
/** Water passes a joint at most this many times as deep as its shallower piece. */
const MOST_DEEPENING = 2
/** Keeps the fit of a cell with one wet face from running off sideways. */
const RIDGE = 1e-4

export class FineFlow {
  readonly refined: RefinedModel
  readonly cells: Cells
  /** m³ in each coarse node's cell, and the water over each piece, at the end of the last window. */
  volume: Float64Array
  heights: Float64Array
  /** The most that each coarse cell has held at the end of a window. */
  readonly fullest: Float64Array
  private window: FlowWindow | null = null
  private readonly coarse: Cells
  private readonly joints: Joints
  private readonly ports: FinePorts
  private readonly balance: Balance
  private readonly isClosed: Uint8Array
  private readonly water: JointWater
  private readonly pieces: PieceWater
  /** Each fine node's discharge ÷ conveyance, as x and y. */
  private readonly drive: Float64Array

  /** `depth` is each coarse node's at the start. */
  constructor(refined: RefinedModel, coarse: Cells, depth: Float64Array) {
    const { model, pieces } = refined
    const volume = depth.map((each, node) => each * refined.coarse.mesh.area[node])
    this.refined = refined
    this.coarse = coarse
    this.cells = buildCells(model.mesh, model.boundaries)
    this.volume = volume
    this.fullest = volume.slice()
    this.heights = pieceHeights(refined, volume)
    this.joints = findJoints(coarse, this.cells, pieces)
    this.ports = new FinePorts(refined, coarse, this.cells)
    const mostPieces = coarse.nodeOf.reduce(
      (most, i) => Math.max(most, pieces.start[i + 1] - pieces.start[i]),
      0,
    )
    this.balance = new Balance(this.joints, mostPieces)
    this.isClosed = new Uint8Array(coarse.faces.count)
    for (const face of closedFaces(refined.coarse, coarse)) this.isClosed[face] = 1
    const [conveyance, passed] = [0, 1].map(() => new Float64Array(this.joints.from.length))
    const [heights, perWidth, surplus] = [0, 1, 2].map(() => new Float64Array(pieces.node.length))
    this.water = { conveyance, passed, surplus }
    this.pieces = { heights, conveyance: perWidth, surplus }
    this.drive = new Float64Array(2 * this.cells.count)
  }

  /** The current window or the next, on the fine cells. Transport holds a steady flow's first, and reads only the times of the others. */
  follow(window: FlowWindow): FlowWindow {
    if (!this.window || (!this.refined.coarse.flow.steady && this.window.start !== window.start)) {
      this.window = this.refine(window)
      this.volume.forEach((volume, node) => (this.fullest[node] = Math.max(this.fullest[node], volume)))
    }
    return { ...this.window, start: window.start, end: window.end }
  }

  /** What transport starts from. */
  setup(): Pick<TransportSetup, 'model' | 'cells' | 'depth' | 'ridges'> {
    const { coarse, joints, refined, cells } = this
    const { model, pieces } = refined
    const ridges = ridgesOf(refined.coarse).flatMap(({ from, to, top }) => {
      const face = faceBetween(coarse, coarse.cellOf[from], coarse.cellOf[to])
      return Array.from({ length: joints.start[face + 1] - joints.start[face] }, (_, k) => {
        const joint = joints.start[face] + k
        return { from: pieces.node[joints.from[joint]], to: pieces.node[joints.to[joint]], top }
      })
    })
    return { model, cells, ridges, depth: reorder(model.initial.depth, cells.nodeOf) }
  }

  snapshot(): Snapshot {
    return { window: this.window, volume: this.volume, fullest: this.fullest.slice() }
  }

  restore({ window, volume, fullest }: Snapshot): void {
    this.window = window as FlowWindow | null
    this.volume = volume as Float64Array
    this.heights = pieceHeights(this.refined, this.volume)
    this.fullest.set(fullest as Float64Array)
  }

  private refine(window: FlowWindow): FlowWindow {
    const { coarse, ports } = this
    const { layout } = ports
    const volumes = new Float64Array(layout.length)
    volumes.set(window.faces)
    volumes.set(window.open, layout.faceCount)
    volumes.set(window.sources, layout.faceCount + layout.openCount)
    volumes.set(window.links, layout.firstLink)
    const gains = new Float64Array(coarse.count)
    addGains(coarse, layout, volumes, gains)
    this.moveSurface(reorder(gains, coarse.cellOf))
    this.findConveyances()
    this.fitDrive(window.faces)
    const shared = ports.share(volumes.subarray(layout.faceCount), this.pieces, volumes)
    const { ofNode } = this.refined.pieces
    window.links.forEach((volume, link) => {
      this.water.surplus[ofNode[2 * coarse.nodeOf[layout.links.from[link]]]] -= volume
      this.water.surplus[ofNode[2 * coarse.nodeOf[layout.links.to[link]]]] += volume
    })
    this.shareFaces(volumes)
    this.balanceCells()
    const faces = new Float64Array(this.cells.faces.count)
    const { face } = this.joints
    for (let k = 0; k < face.length; k++)
      if (face[k] !== 0) faces[Math.abs(face[k]) - 1] = Math.sign(face[k]) * this.water.passed[k]
    const { openCount } = ports.fineLayout
    return { ...window, faces, open: shared.subarray(0, openCount), sources: shared.subarray(openCount) }
  }

  /** Sets the pieces' mean heights over the window, and what each must gain in it. */
  private moveSurface(gains: Float64Array): void {
    const { owner, area } = this.refined.pieces
    const { heights, surplus } = this.pieces
    const before = this.heights
    if (this.refined.coarse.flow.steady) {
      heights.set(before)
      // The gains are rounding, and go where the water is.
      for (let p = 0; p < area.length; p++)
        surplus[p] = before[p] > 0 ? (-gains[owner[p]] * area[p] * before[p]) / this.volume[owner[p]] : 0
      return
    }
    this.volume = this.volume.map((volume, node) => volume + gains[node])
    const after = (this.heights = pieceHeights(this.refined, this.volume))
    for (let p = 0; p < area.length; p++) {
      const [first, last] = [Math.max(before[p], 0), Math.max(after[p], 0)]
      heights[p] = first + last > 0 ? (first + last) / 2 : (before[p] + after[p]) / 2
      surplus[p] = area[p] * (first - last)
    }
  }

  private findConveyances(): void {
    const { friction, gravity } = this.refined.model
    const { node } = this.refined.pieces
    const { heights, conveyance: perWidth } = this.pieces
    for (let p = 0; p < node.length; p++) {
      const depth = heights[p]
      if (!(depth > 1e-30)) perWidth[p] = 0
      else if (!friction) perWidth[p] = depth
      else
        perWidth[p] =
          depth * Math.sqrt(depth / Math.max(LEAST_DRAG, dragCoefficient(friction, node[p], depth, gravity)))
    }
    const { from, to, length } = this.joints
    const { conveyance } = this.water
    for (let k = 0; k < from.length; k++) {
      const a = from[k]
      const b = to[k]
      if (perWidth[a] === 0 || perWidth[b] === 0) {
        conveyance[k] = 0
        continue
      }
      const fastest = Math.max(perWidth[a] / heights[a], perWidth[b] / heights[b])
      const most = MOST_DEEPENING * Math.min(heights[a], heights[b]) * fastest
      conveyance[k] = length[k] * Math.min((perWidth[a] + perWidth[b]) / 2, most)
    }
  }

  /** By least squares in each coarse cell, and between them in proportion to their conveyances. */
  private fitDrive(faces: Float64Array): void {
    const { start, nx, ny, length } = this.joints
    const { conveyance } = this.water
    const { nodeOf, count } = this.coarse
    const { left, right } = this.coarse.faces
    // For each coarse node: the normal matrix (xx, xy, yy) and the right side; then its weight, and that times the drive.
    const fits = new Float64Array(5 * count)
    for (let f = 0; f < faces.length; f++) {
      let [x, y, sum] = [0, 0, 0]
      for (let k = start[f]; k < start[f + 1]; k++) {
        if (conveyance[k] === 0) continue
        x += (conveyance[k] * nx[k]) / length[k]
        y += (conveyance[k] * ny[k]) / length[k]
        sum += conveyance[k]
      }
      if (sum === 0 || this.isClosed[f]) continue
      for (let side = 0; side < 2; side++) {
        const at = 5 * nodeOf[side ? right[f] : left[f]]
        fits[at] += (x * x) / sum
        fits[at + 1] += (x * y) / sum
        fits[at + 2] += (y * y) / sum
        fits[at + 3] += (x * faces[f]) / sum
        fits[at + 4] += (y * faces[f]) / sum
      }
    }
    for (let at = 0; at < fits.length; at += 5) {
      const trace = fits[at] + fits[at + 2]
      if (trace === 0) continue
      const [xx, xy, yy] = [fits[at] / trace + RIDGE, fits[at + 1] / trace, fits[at + 2] / trace + RIDGE]
      fits[at] = trace
      fits[at + 1] = (yy * fits[at + 3] - xy * fits[at + 4]) / (xx * yy - xy * xy)
      fits[at + 2] = (xx * fits[at + 4] - xy * fits[at + 3]) / (xx * yy - xy * xy)
    }
    const { corners, weights } = this.refined.subdivision
    const { drive } = this
    for (let node = 0; 2 * node < drive.length; node++) {
      let [x, y, sum] = [0, 0, 0]
      for (let k = 3 * node; k < 3 * node + 3; k++) {
        sum += weights[k] * fits[5 * corners[k]]
        x += weights[k] * fits[5 * corners[k] + 1]
        y += weights[k] * fits[5 * corners[k] + 2]
      }
      drive[2 * node] = sum > 0 ? x / sum : 0
      drive[2 * node + 1] = sum > 0 ? y / sum : 0
    }
    this.driveJoints()
  }

  private driveJoints(): void {
    const { from, to, nx, ny, length } = this.joints
    const { conveyance, passed } = this.water
    const { node } = this.refined.pieces
    const { drive } = this
    for (let k = 0; k < from.length; k++) {
      const a = 2 * node[from[k]]
      const b = 2 * node[to[k]]
      const across = (drive[a] + drive[b]) * nx[k] + (drive[a + 1] + drive[b + 1]) * ny[k]
      passed[k] = conveyance[k] > 0 ? (conveyance[k] * across) / (2 * length[k]) : 0
    }
  }

  private shareFaces(faces: Float64Array): void {
    const { start, from, to } = this.joints
    const { conveyance, passed, surplus } = this.water
    const { heights } = this.pieces
    for (let f = 0; f < this.isClosed.length; f++) {
      let [missing, sum, lowest, deepest] = [faces[f], 0, start[f], -Infinity]
      for (let k = start[f]; k < start[f + 1]; k++) {
        // No water circles through a face that the flow keeps shut, nor through a structure.
        if (faces[f] === 0 || this.isClosed[f]) passed[k] = 0
        missing -= passed[k]
        sum += conveyance[k]
        const height = Math.min(heights[from[k]], heights[to[k]])
        if (height > deepest) [lowest, deepest] = [k, height]
      }
      if (sum === 0) passed[lowest] = missing
      else for (let k = start[f]; k < start[f + 1]; k++) passed[k] += (missing * conveyance[k]) / sum
    }
    for (let k = 0; k < from.length; k++) {
      surplus[from[k]] -= passed[k]
      surplus[to[k]] += passed[k]
    }
  }

  private balanceCells(): void {
    const { start, area } = this.refined.pieces
    const { around, cellOf, faces, count } = this.coarse
    const { surplus, passed } = this.water
    const { heights } = this.pieces
    for (let node = 0; node < count; node++) {
      const pieces = start[node + 1] - start[node]
      if (pieces === 1) continue
      let [moved, scale] = [0, 0]
      for (let p = start[node]; p < start[node + 1]; p++) {
        moved += Math.abs(surplus[p])
        scale += area[p] * Math.max(0, heights[p])
      }
      if (moved === 0) continue
      for (let k = around.start[cellOf[node]]; k < around.start[cellOf[node] + 1]; k++)
        scale += Math.abs(passed[this.joints.start[around.face[k]]])
      this.balance.solve(faces.count + node, start[node], pieces, this.water, moved + scale)
    }
  }
}
