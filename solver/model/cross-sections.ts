// A surface through surveyed cross-sections that follows the channel. Each section is cut at its deepest point, and
// the two sides are blended with the same sides of the next, along curves that cross both sections squarely.
// So the deepest line runs on from section to section, where a triangulation of the points would dam it.
import type { Point, Problem } from '../base/errors.ts'
import { between, crossing, distance, pointOf, rangeOf } from '../mesh/plane.ts'
import { refuse } from './context.ts'
import type { ScatteredPoints } from './inputs.ts'
import { banks, fromBankToBank, orderAlongRiver, sideOf } from './section-order.ts'
import { valueAt, type Series } from '../base/series.ts'
import { coordinates } from '../base/text.ts'

export interface Surface extends ScatteredPoints {
  triangles: Uint32Array
}

/** Against a station that is -1 at the left bank, 0 at the deepest point and 1 at the right bank. */
interface Section {
  x: Series
  y: Series
  z: Series
}

/** Rows of points from one section to the next. */
const ROWS = 24

const pointAt = ({ x, y }: Section, station: number): Point => [valueAt(x, station), valueAt(y, station)]

/** The survey in order along the river, with each section from bank to bank. */
export function orderedSections(listed: ScatteredPoints[]): {
  sections: ScatteredPoints[]
  doubts: Problem[]
} {
  if (listed.length < 2 || listed.some((section) => section.x.length < 2))
    refuse({
      cause: 'It needs at least two cross-sections, each of at least two points.',
      remedy: 'Check the column that names the sections, or read the file as plain soundings.',
    })
  const sections = listed.map(fromBankToBank)
  const doubts: Problem[] = []
  const order = orderAlongRiver(sections, (doubt) => doubts.push(doubt))
  order.slice(1).forEach((k, i) => {
    const at = crossing(...banks(sections[order[i]]), ...banks(sections[k]))
    if (at)
      refuse({
        cause: `Cross-sections ${order[i] + 1} and ${k + 1} cross each other at ${coordinates(at)}.`,
        remedy: 'Shorten one of them, or leave it out.',
        at,
      })
  })
  return { sections: order.map((k) => sections[k]), doubts }
}

export function surfaceFromSections(ordered: ScatteredPoints[]): Surface {
  const sections = ordered.map((section, k) =>
    stationed(facesDownstream(ordered, k) ? section : reversed(section)),
  )
  const [x, y, values, triangles]: number[][] = [[], [], [], []]
  for (let k = 1; k < sections.length; k++) {
    const [from, to] = [sections[k - 1], sections[k]]
    const stations = [...new Set([-1, 0, 1, ...from.z.times, ...to.z.times])].sort((a, b) => a - b)
    stations.forEach((station, column) => {
      const path = curve(from, to, station)
      for (let row = 0; row <= ROWS; row++) {
        const [node, share] = [x.length, row / ROWS]
        const [px, py] = path(share)
        x.push(px)
        y.push(py)
        values.push((1 - share) * valueAt(from.z, station) + share * valueAt(to.z, station))
        const beside = node - ROWS - 1
        if (row > 0 && column > 0) triangles.push(node, node - 1, beside - 1, node, beside - 1, beside)
      }
    })
  }
  return {
    x: Float64Array.from(x),
    y: Float64Array.from(y),
    values: Float64Array.from(values),
    triangles: Uint32Array.from(triangles),
  }
}

/** Whether a section runs from left to right, seen on the way from the section before it to the one after. */
function facesDownstream(sections: ScatteredPoints[], k: number): boolean {
  return sideOf(sections[k], sections[k + 1]) > sideOf(sections[k], sections[k - 1])
}

const reversed = ({ x, y, values }: ScatteredPoints): ScatteredPoints => ({
  x: x.toReversed(),
  y: y.toReversed(),
  values: values.toReversed(),
})

function stationed(section: ScatteredPoints): Section {
  const { x, y, values } = section
  const along = new Float64Array(x.length)
  for (let i = 1; i < x.length; i++)
    along[i] = along[i - 1] + distance(pointOf(section, i - 1), pointOf(section, i))
  // Of a flat bottom, the middle counts as deepest, unless a bar rises there.
  const [lowest] = rangeOf(values)
  const first = values.indexOf(lowest)
  let last = first
  while (values[last + 1] === lowest) last++
  const deepest = (along[first] + along[last]) / 2
  const width = along[x.length - 1]
  const times = along.map((at) => (at - deepest) / (at < deepest ? deepest : width - deepest) || 0)
  return { x: { times, values: x }, y: { times, values: y }, z: { times, values } }
}

/** A cubic Hermite curve between the same station of two sections, which is close to an arc in a bend. */
function curve(from: Section, to: Section, station: number): (share: number) => Point {
  const [start, end] = [pointAt(from, station), pointAt(to, station)]
  const [first, second] = [heading(from), heading(to)]
  const bend = Math.atan2(Math.sin(second - first), Math.cos(second - first))
  // Sections that are skewed alike do not bend the river: only the turn between them counts, about the chord.
  const chord = Math.atan2(end[1] - start[1], end[0] - start[0])
  const offsets = [first, second].map((angle) => Math.atan2(Math.sin(angle - chord), Math.cos(angle - chord)))
  const bow = offsets[0] * offsets[1] < 0 ? Math.sign(bend) * Math.min(...offsets.map(Math.abs)) : 0
  const reach = distance(start, end) / Math.cos(bow / 2) ** 2
  return (s) => {
    const [x, y] = between(start, end, s * s * (3 - 2 * s))
    const [leaving, arriving] = [reach * s * (1 - s) ** 2, -reach * s * s * (1 - s)]
    return [
      x + leaving * Math.cos(chord - bow) + arriving * Math.cos(chord + bow),
      y + leaving * Math.sin(chord - bow) + arriving * Math.sin(chord + bow),
    ]
  }
}

/** The direction in which the river crosses a section squarely. */
function heading(section: Section): number {
  const [left, right] = [pointAt(section, -1), pointAt(section, 1)]
  return Math.atan2(right[0] - left[0], left[1] - right[1])
}
