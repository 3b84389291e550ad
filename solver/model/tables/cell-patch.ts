// The terrain of one cell, with the level at which each point of it is joined to the cell's own pool.
//
// A cell has one water level. Where a crest divides it, the water is taken to lie on one side, and the other side,
// with the faces there, is reached only over the crest. So nothing passes a levee before it is overtopped.
import { fansOf, nextEdge, previousEdge, type Fans } from '../../mesh/half-edges.ts'
import { frictionIn, terrainIn, type Ground } from '../subgrid.ts'
import type { Friction } from '../model.ts'
import { Patch, REFERENCE_MANNING } from './rating-table.ts'

/** A hollow that is shallower (m) is no pool of its own. */
const HOLLOW = 1e-3
/** The pool that holds the node is preferred until another is this many times as large. */
const OWN_POOL = 3
/** Smoother ground would draw all of a cell's water to itself. */
export const LEAST_MANNING = 0.008

/** Strickler's n for a roughness height, which is enough to share the water within a cell. */
export const manningOf = (law: Friction['law'], value: number): number =>
  Math.max(LEAST_MANNING, law === 'manning' ? value : value ** (1 / 6) / 26)

/** The points of a cell's part of one element, and those just beyond its faces. (i, j) count from the node. */
interface Pattern {
  i: number[]
  j: number[]
  /** 0 beyond the faces. */
  weight: number[]
  links: number[]
  /** The points on the element's two sides from the node. */
  sides: [number[], number[]]
  /** Along each of the two pieces of face, from the side to the centroid: the points before and behind each sample. */
  faces: [number[], number[]]
}

function trianglePattern(n: number): Pattern {
  const pattern: Pattern = { i: [], j: [], weight: [], links: [], sides: [[], []], faces: [[], []] }
  const places = new Map<number, number>()
  const at = (i: number, j: number): number | undefined => places.get(i + 100 * j)
  for (let j = 0; j <= n; j++)
    for (let i = 0; n - i - j >= Math.max(i, j) - 1; i++) {
      const owners = [i, j].filter((other) => other === n - i - j).length + 1
      const share = i + j === 0 ? 1 / 6 : i * j === 0 ? 1 / 2 : 1
      places.set(i + 100 * j, pattern.i.length)
      if (j === 0) pattern.sides[0].push(pattern.i.length)
      if (i === 0) pattern.sides[1].push(pattern.i.length)
      pattern.i.push(i)
      pattern.j.push(j)
      pattern.weight.push(n - i - j < Math.max(i, j) ? 0 : share / owners)
    }
  pattern.i.forEach((i, here) => {
    const j = pattern.j[here]
    for (const other of [at(i + 1, j), at(i, j + 1), i > 0 ? at(i - 1, j + 1) : undefined])
      if (other !== undefined) pattern.links.push(here, other)
  })
  for (let j = 0; j <= n / 3; j++)
    for (const i of [Math.floor((n - j) / 2), Math.ceil((n - j) / 2)]) {
      pattern.faces[0].push(at(i, j)!)
      pattern.faces[1].push(at(j, i)!)
    }
  return pattern
}

function channelPattern(n: number): Pattern {
  const i = Array.from({ length: n + 1 }, (_, k) => k)
  return {
    ...{ i, j: i.map(() => 0), weight: i.map((k) => (k % n === 0 ? 0.5 : 1)), sides: [[], []] },
    ...{
      links: i.slice(1).flatMap((k) => [k - 1, k]),
      faces: [
        [n, n],
        [0, 0],
      ],
    },
  }
}

/** Reads one cell after another. */
export class CellPatch extends Patch {
  /** Samples along a piece of face. In a triangle, piece e runs from the middle of half-edge e to the centroid. */
  readonly samples: number
  /** For each piece and sample: the level under which no water passes there, and REFERENCE_MANNING / n. */
  readonly faceLevel: Float64Array
  readonly faceEase: Float32Array
  /** Whether a crest raised the piece. */
  readonly raised: Uint8Array
  private readonly ground: Ground
  private readonly friction: Friction | null
  private readonly n: number
  private readonly pattern: Pattern
  private readonly fans: Fans | null
  private terrain = new Float64Array()
  private joined = new Float64Array()
  private eases = new Float64Array()
  private weights = new Float64Array()
  private links = new Uint32Array()
  private points = 0
  private linkEnd = 0

  constructor(ground: Ground, friction: Friction | null) {
    super()
    const { mesh } = ground
    const channel = mesh.kind === 'channel'
    this.ground = ground
    this.friction = friction
    this.n = Math.max(6, ground.subgrid?.divisions ?? 1)
    this.pattern = channel ? channelPattern(this.n) : trianglePattern(this.n)
    this.fans = channel ? null : fansOf(mesh.x.length, mesh.triangles)
    this.samples = this.pattern.faces[0].length / 2
    this.raised = new Uint8Array(channel ? mesh.x.length + 1 : mesh.triangles.length)
    this.faceLevel = new Float64Array(this.samples * this.raised.length).fill(-Infinity)
    this.faceEase = new Float32Array(this.faceLevel.length)
  }

  /** Becomes the patch of this node, and notes what it knows of its faces. */
  read(node: number): void {
    const { fans, pattern } = this
    const size = pattern.i.length
    const parts = fans ? fans.edges.subarray(fans.start[node], fans.start[node + 1]) : [node]
    this.makeRoom(parts.length)
    for (let part = 0; part < parts.length; part++) this.readPart(node, parts, part)
    this.joinPools(fans ? 0 : this.n / 2)
    const { terrain, joined, weights, eases } = this
    this.count = 0
    for (let p = 0; p < this.points; p++)
      if (weights[p] > 0) this.add(terrain[p], joined[p], weights[p], eases[p])
    for (let part = 0; part < parts.length; part++)
      for (let side = 0; side < 2; side++) {
        const piece = fans ? (side ? previousEdge(parts[part]) : parts[part]) : node + 1 - side
        for (let sample = 0; sample < this.samples; sample++) {
          const a = part * size + pattern.faces[side][2 * sample]
          const b = part * size + pattern.faces[side][2 * sample + 1]
          const [ground, crest] = [(terrain[a] + terrain[b]) / 2, Math.min(joined[a], joined[b])]
          const at = piece * this.samples + sample
          if (crest > ground + HOLLOW) this.raised[piece] = 1
          this.faceLevel[at] = Math.max(this.faceLevel[at], ground, crest)
          this.faceEase[at] += (eases[a] + eases[b]) / 4
        }
      }
  }

  private makeRoom(parts: number): void {
    this.points = parts * this.pattern.i.length
    this.linkEnd = 0
    if (this.points <= this.terrain.length) return
    for (const name of ['terrain', 'joined', 'eases', 'weights'] as const)
      this[name] = new Float64Array(this.points)
    this.links = new Uint32Array(parts * (this.pattern.links.length + 2 * this.n))
  }

  private readPart(node: number, parts: ArrayLike<number>, part: number): void {
    const { ground, friction, pattern, n, links } = this
    const { mesh } = ground
    const size = pattern.i.length
    const start = part * size
    const edge = parts[part]
    const [element, corner] = mesh.kind === 'channel' ? [node, 0] : [(edge / 3) | 0, edge % 3]
    let area = 1
    if (mesh.kind === 'triangles') {
      const { x, y, triangles } = mesh
      const [b, c] = [triangles[nextEdge(edge)], triangles[previousEdge(edge)]]
      area = (x[b] - x[node]) * (y[c] - y[node]) - (x[c] - x[node]) * (y[b] - y[node])
      for (let other = 0; other < parts.length; other++)
        if (triangles[nextEdge(parts[other])] === c)
          for (let k = 0; k < pattern.sides[0].length; k++) {
            links[this.linkEnd++] = start + pattern.sides[1][k]
            links[this.linkEnd++] = other * size + pattern.sides[0][k]
          }
    }
    for (let k = 0; k < pattern.links.length; k++) links[this.linkEnd++] = start + pattern.links[k]
    const varies = friction !== null && !!ground.subgrid?.friction
    const ownEase = friction ? REFERENCE_MANNING / manningOf(friction.law, friction.values[node]) : 1
    for (let p = 0; p < size; p++) {
      const [next, last] = [pattern.i[p] / n, pattern.j[p] / n]
      const s = corner === 0 ? next : corner === 1 ? 1 - next - last : last
      const t = corner === 0 ? last : corner === 1 ? next : 1 - next - last
      this.terrain[start + p] = terrainIn(ground, element, s, t)
      this.weights[start + p] = area * pattern.weight[p]
      this.eases[start + p] = varies
        ? REFERENCE_MANNING / manningOf(friction.law, frictionIn(ground, friction.values, element, s, t))
        : ownEase
    }
  }

  /** Floods the cell from its lowest point, or from another pool if that is the larger. */
  private joinPools(node: number): void {
    const { terrain, joined, weights, points } = this
    this.flood(this.lowestUnder(Infinity, terrain))
    let rival = node
    if (joined[node] - terrain[node] < HOLLOW)
      for (let p = 0; p < points; p++)
        if (weights[p] > 0 && joined[p] - terrain[p] > joined[rival] - terrain[rival]) rival = p
    const crest = joined[rival]
    if (crest - terrain[rival] < HOLLOW) return
    let [behind, before] = [0, 0]
    for (let p = 0; p < points; p++) {
      if (joined[p] === crest) behind += weights[p] * (crest - terrain[p])
      else if (joined[p] < crest) before += weights[p] * (crest - terrain[p])
    }
    if (behind * (rival === node ? OWN_POOL : 1) <= before) return
    this.flood(rival)
    this.flood(this.lowestUnder(crest, joined))
  }

  /** The cell's lowest point among those whose `levels` are under `limit`. */
  private lowestUnder(limit: number, levels: Float64Array): number {
    const { terrain, weights } = this
    let lowest = -1
    for (let p = 0; p < this.points; p++)
      if (weights[p] > 0 && levels[p] < limit && (lowest < 0 || terrain[p] < terrain[lowest])) lowest = p
    return lowest
  }

  /** Gives each point the highest level on the lowest way to it from the seed. */
  private flood(seed: number): void {
    const { terrain, joined, links, linkEnd } = this
    joined.fill(Infinity, 0, this.points)
    joined[seed] = terrain[seed]
    for (let changed = true, forward = true; changed; forward = !forward) {
      changed = false
      for (let m = 0; m < linkEnd; m += 2) {
        const k = forward ? m : linkEnd - 2 - m
        const high = joined[links[k]] > joined[links[k + 1]] ? links[k] : links[k + 1]
        const level = Math.max(terrain[high], joined[links[k] + links[k + 1] - high])
        if (!(level < joined[high])) continue
        joined[high] = level
        changed = true
      }
    }
  }
}
