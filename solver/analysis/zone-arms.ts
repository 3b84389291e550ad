// Sections through the parts of a zone that its axis does not run along: a side channel, or the reach that a tide fills.
import { pointOf } from '../mesh/plane.ts'
import { crossSection, type PlumeField, type Sample } from './plume-axis.ts'
import { valueIn } from './profile.ts'
import type { Beside } from './zone-water.ts'

/** Slacker water than this share of the zone's greatest unit discharge does not tell which way an arm runs. */
const SLACK = 0.1
/** The cosine of the mean angle between the flow and a section's normal must pass this. */
const SQUARE = 0.97
const MOST_SECTIONS = 240

/** Each is square to the flow where that is strongest. `known` are the axis's, and each stands for `reach` cells round it. */
export function armSections(
  field: PlumeField,
  zone: Set<number>,
  known: Sample[][][],
  reach: number,
  beside: Beside,
): Sample[][][] {
  const { mesh, depth, u, v } = field
  const covered = new Set<number>()
  const cover = (section: Sample[][]): void => {
    const near = new Set(section.flat().flatMap(({ stencil }) => [...stencil.nodes]))
    for (let step = 0, ring = [...near]; step < reach; step++)
      ring = ring.flatMap(beside).filter((node) => zone.has(node) && !near.has(node) && near.add(node))
    for (const node of near) covered.add(node)
  }
  known.forEach(cover)
  const strength = depth.map((h, node) => (zone.has(node) ? h * Math.hypot(u[node], v[node]) : 0))
  const least = SLACK * strength.reduce((most, each) => Math.max(most, each))
  const sections: Sample[][][] = []
  const open = [...zone].filter((node) => !covered.has(node) && strength[node] > least)
  for (const node of open.sort((a, b) => strength[b] - strength[a])) {
    if (covered.has(node)) continue
    const speed = Math.hypot(u[node], v[node])
    const size = Math.sqrt(mesh.area[node])
    const section = crossSection(field, pointOf(mesh, node), [u[node] / speed, v[node] / speed], size)
    cover(section)
    if (
      runsAcross(field, section, u[node] / speed, v[node] / speed) &&
      sections.push(section) === MOST_SECTIONS
    )
      break
  }
  return sections
}

/** At a fork or in an eddy, a line square to the local flow may lie along the river, and would overstate the width. */
function runsAcross({ u, v }: PlumeField, section: Sample[][], alongX: number, alongY: number): boolean {
  let [through, moving] = [0, 0]
  for (const { depth, stencil } of section.flat()) {
    const [x, y] = [valueIn(stencil, u), valueIn(stencil, v)]
    through += depth * (x * alongX + y * alongY)
    moving += depth * Math.hypot(x, y)
  }
  return through > SQUARE * moving
}
