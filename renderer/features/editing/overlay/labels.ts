// Where the things' names go on the map: each takes the first side of its place that is free.
import type { Box, Point } from '../../../../solver/index.ts'
import { midpoint } from '../plane.ts'
import type { Entity } from '../entities.ts'

/** Pixels from a thing's place to the middle of its name. */
export type LabelOffset = Point

export interface Labelled {
  title: string
  /** On the screen. */
  at: Point
  /** A boundary's name stays off the water, where there is room. */
  outside: boolean
}

const LETTER_WIDTH = 7.4
const HALF_HEIGHT = 8
const GAP = 11
const LONGEST_LABEL = 32
const CORNERS_FIRST: Point[] = [
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
  [0, -1],
  [0, 1],
]
const SIDES_FIRST: Point[] = [[1, 0], [-1, 0], ...CORNERS_FIRST.toReversed()]

export const labelText = (title: string): string =>
  title.length > LONGEST_LABEL ? `${title.slice(0, LONGEST_LABEL - 1)}…` : title

export const middleOf = (line: Point[]): Point =>
  midpoint(line[(line.length - 1) >> 1], line[line.length >> 1])

/** `line` is a boundary's stretch of the outline. Zones and the mesh's own shapes have no name on the map. */
export function labelPlace({ kind }: Entity, points: Point[], line: Point[] | undefined): Point | undefined {
  if (kind === 'boundary') return line?.length ? middleOf(line) : undefined
  return ['source', 'gauge', 'section', 'structure'].includes(kind) ? points.at(-1) : undefined
}

const around = ([x, y]: Point, halfWidth: number): Box => [
  x - halfWidth,
  y - HALF_HEIGHT,
  x + halfWidth,
  y + HALF_HEIGHT,
]

const overlap = (a: Box, b: Box): number =>
  Math.max(0, Math.min(a[2], b[2]) - Math.max(a[0], b[0])) *
  Math.max(0, Math.min(a[3], b[3]) - Math.max(a[1], b[1]))

/** The layer list and the zoom buttons, the legend, and the scale bar. */
const furniture = (width: number, height: number): Box[] => [
  [width - 220, 0, width, 40],
  [width - 42, 40, width, 98],
  [width - 306, height - 90, width, height],
  [0, height - 48, 160, height],
]

export function placeLabels(
  labels: Labelled[],
  [width, height]: Point,
  inMesh: (screen: Point) => boolean,
): LabelOffset[] {
  const taken = [...furniture(width, height), ...labels.map(({ at }) => around(at, HALF_HEIGHT))]
  return labels.map(({ title, at, outside }) => {
    const half = (LETTER_WIDTH * labelText(title).length) / 2
    const choices = (outside ? SIDES_FIRST : CORNERS_FIRST).map(([right, down]) => {
      const offset: Point = [right * (GAP + half), down * (right ? GAP : GAP + HALF_HEIGHT)]
      const box = around([at[0] + offset[0], at[1] + offset[1]], half)
      const cutOff = overlap(box, box) - overlap(box, [0, 0, width, height])
      const covering = taken.reduce((sum, other) => sum + overlap(box, other), 0)
      const corners = [box[0], box[2]].flatMap((side) => [box[1], box[3]].map((edge): Point => [side, edge]))
      const onWater = outside ? corners.filter(inMesh).length : 0
      return { offset, box, cost: Math.round(cutOff + covering) + onWater }
    })
    const best = choices.reduce((least, choice) => (choice.cost < least.cost ? choice : least))
    taken.push(best.box)
    return best.offset
  })
}
