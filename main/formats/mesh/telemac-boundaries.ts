// TELEMAC's boundary conditions file (.cli): a row for each node of the outline, in order round each contour.
import type { RawMesh } from '../../../solver/index.ts'
import { refuse, type ReadContext } from '../read-context.ts'
import { eachLine, readText } from '../text/decode.ts'
import { fieldNumber } from '../text/numbers.ts'

interface Row {
  node: number
  line: number
  /** The codes for depth and velocity. Undefined on a wall. */
  condition?: string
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
    rows.push({ node: numbers[NODE_COLUMN] - 1, line, condition })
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

/** The stretches are numbered as TELEMAC does, from the south-west corner, so that open-2 is the one of Q(2). */
function openStretches({ x, y }: RawMesh, contour: Row[]): number[][] {
  const reach = ({ node }: Row): number => x[node] + y[node]
  const first = contour.reduce((best, row, i) => (reach(row) < reach(contour[best]) ? i : best), 0)
  const stretches: { condition: string; edges: number[] }[] = []
  const rowAt = (step: number): Row => contour[(first + step) % contour.length]
  for (let step = 0; step < contour.length; step++) {
    const [from, to] = [rowAt(step), rowAt(step + 1)]
    if (!from.condition || !to.condition) continue
    const last = stretches.at(-1)
    if (last?.condition === from.condition && last.edges.at(-1) === from.node)
      last.edges.push(from.node, to.node)
    else stretches.push({ condition: from.condition, edges: [from.node, to.node] })
  }
  const [head, tail] = [stretches[0], stretches[stretches.length - 1]]
  if (head !== tail && head.condition === tail.condition && tail.edges.at(-1) === head.edges[0]) {
    head.edges = tail.edges.concat(head.edges)
    stretches.pop()
  }
  return stretches.map(({ edges }) => edges)
}

export function readTelemacBoundaries(reading: ReadContext, mesh: RawMesh): RawMesh['boundaries'] {
  return contours(reading, mesh, readRows(reading))
    .flatMap((contour) => openStretches(mesh, contour))
    .map((edges, i) => ({ name: `open-${i + 1}`, edges: Uint32Array.from(edges) }))
}
