// Labels beside points of the screen, each where it covers nothing else.
import type { Point } from '../../solver/index.ts'

export type Box = [left: number, top: number, right: number, bottom: number]

const LETTER_WIDTH = 7
const LINE_HEIGHT = 12
const GAP = 6

const overlap = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]

/** The places that a label may take round its point, the best first. */
function boxesAround([x, y]: Point, label: string): Box[] {
  const width = LETTER_WIDTH * label.length
  const [right, left, middle] = [x + GAP, x - GAP - width, x - width / 2]
  const [above, below] = [y - GAP - LINE_HEIGHT, y + GAP]
  const corners = [right, left, middle].flatMap((start) => [above, below].map((top) => [start, top]))
  return corners.map(([start, top]) => [start, top, start + width, top + LINE_HEIGHT])
}

/** Null for a label that has no room. Earlier labels choose first. */
export function placeLabels(points: { at: Point; label: string }[], obstacles: Box[]): (Box | null)[] {
  const taken = [...obstacles, ...points.map(({ at: [x, y] }): Box => [x - GAP, y - GAP, x + GAP, y + GAP])]
  return points.map(({ at, label }) => {
    const free = label && boxesAround(at, label).find((box) => !taken.some((other) => overlap(box, other)))
    if (free) taken.push(free)
    return free || null
  })
}
