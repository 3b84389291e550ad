// Puts a survey in order: each section's points across the river, and the sections along it.
import type { Point, Problem } from '../base/errors.ts'
import { between, distance, nearestShare, pointOf, turn } from '../mesh/plane.ts'
import type { ScatteredPoints } from './inputs.ts'
import { coordinates } from '../base/text.ts'

/** Listed points are sorted if that shortens the way through them by this factor. A boat's wobble does not. */
const DETOUR = 1.05
/** The sine of the least angle from a section's line at which a neighbour is clearly up or down the river. */
const CLEARLY = 0.3
/** A step this many times any that is needed is a jump to another part of the river. */
const JUMP = 3

export const banks = (section: ScatteredPoints): [Point, Point] => [
  pointOf(section, 0),
  pointOf(section, section.x.length - 1),
]
const middle = (section: ScatteredPoints): Point => between(...banks(section), 0.5)
const steps = (points: Point[]): number[] => points.slice(1).map((point, k) => distance(points[k], point))
const length = (points: Point[]): number => steps(points).reduce((sum, step) => sum + step, 0)
const longest = (points: Point[]): number => steps(points).reduce((a, b) => Math.max(a, b))

/** From -1, squarely behind the section, to 1, squarely ahead of it. */
export function sideOf(section: ScatteredPoints, other: ScatteredPoints | undefined): number {
  if (!other) return 0
  const [left, right] = banks(section)
  return (
    turn(left, right, middle(other)) / distance(left, right) / distance(middle(other), middle(section)) || 0
  )
}

/** A crew often takes both banks first, and the wet part later. */
export function fromBankToBank(section: ScatteredPoints): ScatteredPoints {
  const points = Array.from(section.x, (_, i) => pointOf(section, i))
  const farthest = (from: Point): Point =>
    points.reduce((a, b) => (distance(from, b) > distance(from, a) ? b : a))
  const end = farthest(points[0])
  const start = farthest(end)
  const shares = points.map((point) => nearestShare(point, start, end))
  const order = [...points.keys()].sort((a, b) => shares[a] - shares[b])
  if (length(points) <= DETOUR * length(order.map((i) => points[i]))) return section
  const sorted = (all: Float64Array): Float64Array => Float64Array.from(order, (i) => all[i])
  return { x: sorted(section.x), y: sorted(section.y), values: sorted(section.values) }
}

/** Grows a chain from the first point, at whichever end has the nearest of the rest. */
function nearestChain(points: Point[]): number[] {
  const [chain, rest] = [[0], new Set(points.keys())]
  for (rest.delete(0); rest.size > 0;) {
    let best = { gap: Infinity, next: 0, atHead: false }
    for (const next of rest)
      for (const atHead of [false, true]) {
        const gap = distance(points[next], points[chain.at(atHead ? 0 : -1)!])
        if (gap < best.gap) best = { gap, next, atHead }
      }
    rest.delete(best.next)
    chain.splice(best.atHead ? 0 : chain.length, 0, best.next)
  }
  return chain
}

/** How clearly the river passes through each section: below 0 where it comes and goes on the same side. */
const passages = (sections: ScatteredPoints[]): number[] =>
  sections.map((section, k) => {
    const [before, after] = [sideOf(section, sections[k - 1]), sideOf(section, sections[k + 1])]
    if (k === 0 || k === sections.length - 1) return Math.abs(before + after)
    return -Math.sign(before * after) * Math.min(Math.abs(before), Math.abs(after))
  })

/** The nearest section may lie across a meander's neck, so the listed order stands unless another is clearly right. */
export function orderAlongRiver(sections: ScatteredPoints[], warn: (problem: Problem) => void): number[] {
  const middles = sections.map(middle)
  const chain = nearestChain(middles)
  const chained = chain.map((k) => middles[k])
  const listed = passages(sections)
  const isSuspect = listed.some((passage) => passage < CLEARLY) || longest(middles) > JUMP * longest(chained)
  const moved = chain.find((k, i) => i > 0 && Math.abs(k - chain[i - 1]) > 1)
  if (
    isSuspect &&
    moved !== undefined &&
    length(chained) < length(middles) &&
    passages(chain.map((k) => sections[k])).every((passage) => passage >= CLEARLY)
  ) {
    warn({
      at: middles[moved],
      cause: `The cross-sections are not listed in their order along the river, as at ${coordinates(middles[moved])}. They were put in order by their places.`,
      remedy: 'Check the bed on the map.',
    })
    return chain
  }
  const back = listed.findIndex((passage) => passage < -CLEARLY)
  if (back >= 0)
    warn({
      at: middles[back],
      cause: `The list of cross-sections turns back at number ${back + 1}, at ${coordinates(middles[back])}, so the bed there is doubtful.`,
      remedy:
        'List them in order along one river, with more of them in a tight bend. Give each branch as a layer of its own.',
    })
  return [...sections.keys()]
}
