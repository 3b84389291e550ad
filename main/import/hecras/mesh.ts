// Cuts each cell into triangles about its centre, which keeps the perimeter, the breaklines and the refinement.
import { distance, ringArea, type Point } from '../../../solver/index.ts'
import { mean } from '../conversion.ts'
import type { Area, Cell, Face } from './areas.ts'

/** A node knows the cells and faces that it touches, from which it takes its values. */
export interface Node {
  at: Point
  area: Area
  cells: number[]
  /** At a cell's centre, all the cell's own. */
  faces: Face[]
  isCentre?: boolean
}

export interface RasMesh {
  nodes: Node[]
  triangles: number[]
  /** The nodes along each face, from its first end to its second. */
  chains: Map<Face, number[]>
}

/** A bend this close to the last, as a share of its face, would only make a sliver. */
const CLOSE_BEND = 0.1
/** Areas that touch are drawn back by this share of a cell, so that only their connections join them. */
const SETBACK = 0.02
/** A triangle under this share of its cell is too thin to stand on the centre. */
const THIN = 1e-4

function keptBends({ ends, bends }: Face, points: Point[]): Point[] {
  const [from, to] = ends.map((end) => points[end])
  const isReversed = bends.length > 1 && distance(bends[0], from) > distance(bends.at(-1)!, from)
  const least = CLOSE_BEND * distance(from, to)
  const kept: Point[] = []
  for (const bend of isReversed ? bends.toReversed() : bends)
    if (distance(bend, kept.at(-1) ?? from) > least && distance(bend, to) > least) kept.push(bend)
  return kept
}

/** For a cell whose centre does not see all its sides. The ring runs anticlockwise. */
function clipEars(
  ring: number[],
  turn: (a: number, b: number, c: number) => number,
  at: (node: number) => Point,
): number[] {
  const triangles: number[] = []
  const left = [...ring]
  while (left.length > 2) {
    const ears = left.map((b, i) => {
      const [a, c] = [left.at(i - 1)!, left[(i + 1) % left.length]]
      const isEmpty = left.every(
        (p) => [a, b, c].includes(p) || Math.min(turn(a, b, p), turn(b, c, p), turn(c, a, p)) < 0,
      )
      const longest = Math.max(distance(at(a), at(b)), distance(at(b), at(c)), distance(at(c), at(a)))
      return { corners: [a, b, c], shape: turn(a, b, c) / longest ** 2 - (isEmpty ? 0 : 1) }
    })
    const best = ears.reduce((most, ear) => (ear.shape > most.shape ? ear : most))
    triangles.push(...best.corners)
    left.splice(left.indexOf(best.corners[1]), 1)
  }
  return triangles
}

function addArea({ nodes, triangles, chains }: RasMesh, area: Area, isSetBack: boolean): void {
  const ofPoint = new Map<number, number>()
  const pointNode = (point: number): number => {
    if (!ofPoint.has(point))
      ofPoint.set(point, nodes.push({ at: area.points[point], area, cells: [], faces: [] }) - 1)
    return ofPoint.get(point)!
  }
  const between = new Map<string, Face>()
  const rim = new Set<number>()
  for (const face of area.faces) {
    const bends = keptBends(face, area.points).map((at) => nodes.push({ at, area, cells: [], faces: [] }) - 1)
    const chain = [pointNode(face.ends[0]), ...bends, pointNode(face.ends[1])]
    chains.set(face, chain)
    between.set(face.ends.join(), face)
    for (const node of chain) nodes[node].faces.push(face)
    if (face.cells.some((cell) => cell >= area.cells.length)) for (const node of chain) rim.add(node)
  }
  const at = (node: number): Point => nodes[node].at
  const turn = (...corners: number[]): number => ringArea(corners.map(at))
  area.cells.forEach(({ corners, centre }: Cell, cell) => {
    const faces: Face[] = []
    const ring = corners.flatMap((from, k) => {
      const to = corners[(k + 1) % corners.length]
      const face = between.get(`${from},${to}`) ?? between.get(`${to},${from}`)
      if (!face) return pointNode(from)
      faces.push(face)
      return (face.ends[0] === from ? chains.get(face)! : chains.get(face)!.toReversed()).slice(0, -1)
    })
    const size = ringArea(ring.map(at))
    if (size < 0) ring.reverse()
    for (const node of ring) nodes[node].cells.push(cell)
    const middle = nodes.push({ at: centre, area, cells: [cell], faces, isCentre: true }) - 1
    const fan = ring.map((node, k) => [node, ring[(k + 1) % ring.length], middle])
    const fits = (): boolean => fan.every((triangle) => turn(...triangle) > THIN * Math.abs(size))
    if (!fits()) nodes[middle].at = [0, 1].map((axis) => mean(ring.map((node) => at(node)[axis]))) as Point
    if (fits()) return void triangles.push(...fan.flat())
    nodes.pop()
    triangles.push(...clipEars(ring, turn, at))
  })
  for (const node of isSetBack ? rim : [])
    nodes[node].at = at(node).map(
      (value, axis) =>
        value + SETBACK * mean(nodes[node].cells.map((cell) => area.cells[cell].centre[axis] - value)),
    ) as Point
}

export function triangulate(areas: Area[]): RasMesh {
  const mesh: RasMesh = { nodes: [], triangles: [], chains: new Map() }
  for (const area of areas) addArea(mesh, area, areas.length > 1)
  return mesh
}

/** The mesh as a .2dm, with a node string for each run of nodes that has a name. */
export function meshText(
  points: Point[],
  bed: Float64Array,
  triangles: number[],
  strings: Map<string, number[][]>,
): string {
  const lines = ['MESH2D']
  for (let t = 0; t < triangles.length; t += 3)
    lines.push(
      `E3T ${t / 3 + 1} ${triangles
        .slice(t, t + 3)
        .map((node) => node + 1)
        .join(' ')} 1`,
    )
  points.forEach(([x, y], node) => lines.push(`ND ${node + 1} ${x} ${y} ${bed[node].toFixed(4)}`))
  for (const [name, runs] of strings)
    for (const run of runs)
      lines.push(
        `NS ${run.map((node, k) => (k < run.length - 1 ? node + 1 : -node - 1)).join(' ')} "${name}"`,
      )
  return `${lines.join('\n')}\n`
}
