// TELEMAC's boundary conditions file (.cli): a row for each node of the outline, in order round each contour.
import { rangeOf, type RawMesh } from '../../../solver/index.ts'
import { refuse, type ReadContext } from '../read-context.ts'
import { eachLine, readText } from '../text/decode.ts'
import { fieldNumber } from '../text/numbers.ts'

interface Row {
  node: number
  line: number
  /** The codes for depth and velocity. Undefined on a wall. */
  condition?: string
  depthCode: number
  speedCode: number
  tracerCode: number
  /** What is prescribed where the steering file gives nothing. */
  depth: number
  u: number
  v: number
  tracer: number
}

export interface LiquidBoundary {
  /** Its name as a line of the mesh. */
  name: string
  edges: number[]
  /** Those of the nodes at which its edges start. */
  rows: Row[]
}

const WALL = 2
const NODE_COLUMN = 11
const MATCH_MESH = 'Use the whole .cli file that was made with this mesh.'

function readRows(reading: ReadContext): Row[] {
  const rows: Row[] = []
  eachLine(readText(reading), (text, line) => {
    const words = text
      .replace(/[#!].*/, '')
      .trim()
      .split(/\s+/, 13)
    if (words[0] === '') return
    const numbers = words.map(fieldNumber)
    if (words.length < 13 || numbers.some(Number.isNaN) || !Number.isInteger(numbers[NODE_COLUMN]))
      refuse(reading, {
        place: `line ${line}`,
        cause: 'This is not a row of a TELEMAC boundary file, which has 13 numbers. It may be cut short.',
        remedy: MATCH_MESH,
      })
    const condition = numbers[0] === WALL ? undefined : `${numbers[0]} ${numbers[1]}`
    const [depthCode, speedCode, , depth, u, v, , tracerCode, tracer] = numbers
    const node = numbers[NODE_COLUMN] - 1
    rows.push({ node, line, condition, depthCode, speedCode, tracerCode, depth, u, v, tracer })
  })
  if (rows.length === 0) refuse(reading, { cause: 'The file has no rows.', remedy: MATCH_MESH })
  return rows
}

/** Tells whether two of the rows' nodes are joined by an edge that only one triangle has. */
function outlineTest({ x, triangles }: RawMesh, rows: Row[]): (a: Row, b: Row) => boolean {
  const listed = new Uint8Array(x.length)
  for (const { node } of rows) listed[node] = 1
  const key = (a: number, b: number): number => Math.min(a, b) * x.length + Math.max(a, b)
  const edges = new Set<number>()
  triangles.forEach((a, i) => {
    const b = triangles[i % 3 === 2 ? i - 2 : i + 1]
    if (listed[a] && listed[b] && !edges.delete(key(a, b))) edges.add(key(a, b))
  })
  return (a, b) => edges.has(key(a.node, b.node))
}

function contours(reading: ReadContext, mesh: RawMesh, rows: Row[]): Row[][] {
  const mismatch = (row: Row, detail: string): never =>
    refuse(reading, {
      place: `line ${row.line}`,
      cause: `The file does not fit the mesh, or is cut short: ${detail}.`,
      remedy: MATCH_MESH,
    })
  const stray = rows.find(({ node }) => node < 0 || node >= mesh.x.length)
  if (stray) mismatch(stray, `the mesh has no node ${stray.node + 1}`)
  const joined = outlineTest(mesh, rows)
  const found: Row[][] = []
  for (let start = 0, i = 0; i < rows.length; i++) {
    if (i + 1 < rows.length && joined(rows[i], rows[i + 1])) continue
    if (i - start < 2 || !joined(rows[i], rows[start]))
      mismatch(rows[i], `the outline breaks off at node ${rows[i].node + 1}`)
    found.push(rows.slice(start, i + 1))
    start = i + 1
  }
  return found
}

/** In their order round the contour, from its row `first`. */
function openStretches(contour: Row[], first: number): Omit<LiquidBoundary, 'name'>[] {
  const stretches: Omit<LiquidBoundary, 'name'>[] = []
  const rowAt = (step: number): Row => contour[(first + step) % contour.length]
  for (let step = 0; step < contour.length; step++) {
    const [from, to] = [rowAt(step), rowAt(step + 1)]
    if (!from.condition || !to.condition) continue
    const last = stretches.at(-1)
    if (last?.rows[0].condition === from.condition && last.edges.at(-1) === from.node) {
      last.edges.push(from.node, to.node)
      last.rows.push(from)
    } else stretches.push({ edges: [from.node, to.node], rows: [from] })
  }
  const [head, tail] = [stretches[0], stretches[stretches.length - 1]]
  if (
    head !== tail &&
    head.rows[0].condition === tail.rows[0].condition &&
    tail.edges.at(-1) === head.edges[0]
  ) {
    stretches[0] = { edges: tail.edges.concat(head.edges), rows: tail.rows.concat(head.rows) }
    stretches.pop()
  }
  return stretches
}

/** Contours in the file's order, each from its south-west corner. */
function namedStretches({ x, y }: RawMesh, all: Row[][]): LiquidBoundary[] {
  const reach = ({ node }: Row): number => x[node] + y[node]
  return all
    .flatMap((contour) =>
      openStretches(
        contour,
        contour.reduce((best, row, i) => (reach(row) < reach(contour[best]) ? i : best), 0),
      ),
    )
    .map((stretch, i) => ({ ...stretch, name: `open-${i + 1}` }))
}

export function readTelemacBoundaries(reading: ReadContext, mesh: RawMesh): RawMesh['boundaries'] {
  const stretches = namedStretches(mesh, contours(reading, mesh, readRows(reading)))
  return stretches.map(({ name, edges }) => ({ name, edges: Uint32Array.from(edges) }))
}

/** TELEMAC takes nodes as equally far south-west within this share of the outline's span. */
const TIE = 1e-4

/**
 * In the order of TELEMAC's own numbers (its routine FRONT2). Of the contours that are left it takes the one with the
 * south-westernmost node, and of several such nodes the southernmost. That is nearly always the order of their names.
 */
export function liquidBoundaries(reading: ReadContext, mesh: RawMesh): LiquidBoundary[] {
  const { x, y } = mesh
  let left = contours(reading, mesh, readRows(reading))
  const named = namedStretches(mesh, left)
  const ordered: LiquidBoundary[] = []
  while (ordered.length < named.length && left.length > 0) {
    const rows = left.flat()
    const [least, most] = rangeOf(rows.map(({ node }) => x[node] + y[node]))
    const start = rows
      .filter(({ node }) => x[node] + y[node] - least <= TIE * (most - least))
      .reduce((best, row) => (y[row.node] < y[best.node] ? row : best))
    const contour = left.find((candidate) => candidate.includes(start))!
    for (const stretch of openStretches(contour, contour.indexOf(start)))
      ordered.push(named.find((other) => other.rows.includes(stretch.rows[0]))!)
    left = left.filter((other) => other !== contour)
  }
  return ordered
}
