// Drawings are made of separate strokes, which are joined where they meet end to end.
import Flatbush from 'flatbush'
import { boxOf, distance, type Point, type Problem } from '../../../solver/index.ts'
import { warn, type ReadContext } from '../read-context.ts'
import { isClosed, openRing, withoutCopies } from './rings.ts'

/** An arc is stored by its angles, so rounding parts its end from the next stroke's. In the file's own unit. */
const WIDEST_GAP = 0.01
const GAP_SHARE = 0.001

/** A line whose ends are within this share of its length was meant to close. */
const NEARLY_CLOSED = 0.05

const lengthOf = (run: Point[]): number =>
  run.reduce((sum, point, i) => (i === 0 ? 0 : sum + distance(run[i - 1], point)), 0)

/** A junction of three stays apart. */
function joinExactly(lines: Point[][]): Point[][] {
  const keyOf = ([x, y]: Point): string => `${Math.round(x * 1e7)} ${Math.round(y * 1e7)}`
  const ends = Map.groupBy(
    lines.flatMap((line) => [line[0], line[line.length - 1]].map((end) => ({ line, key: keyOf(end) }))),
    ({ key }) => key,
  )
  const used = new Set<Point[]>()
  const extend = (run: Point[]): Point[] => {
    for (;;) {
      const key = keyOf(run[run.length - 1])
      const meeting = ends.get(key)
      const next = meeting?.length === 2 ? meeting.find(({ line }) => !used.has(line))?.line : undefined
      if (!next) return run
      used.add(next)
      for (const point of (keyOf(next[0]) === key ? next : next.toReversed()).slice(1)) run.push(point)
    }
  }
  return lines.flatMap((line) => {
    if (used.has(line)) return []
    used.add(line)
    const run = extend(extend([...line]).reverse()).reverse()
    if (keyOf(run[0]) === keyOf(run[run.length - 1])) run[run.length - 1] = run[0]
    return [run]
  })
}

/** Moves an end onto the one other end that all but meets it. */
function closeGaps(runs: Point[][]): void {
  const ends = runs.flatMap((run) => {
    const reach = Math.min(WIDEST_GAP, GAP_SHARE * lengthOf(run))
    return [0, run.length - 1].map((at) => ({ run, at, reach, point: run[at] }))
  })
  const index = new Flatbush(ends.length)
  for (const { point } of ends) index.add(...boxOf([point]))
  index.finish()
  ends.forEach(({ run, at, reach, point }, i) => {
    const near = index.neighbors(...point, 3, reach).filter((other) => other !== i)
    if (near.length === 1 && near[0] < i) run[at] = ends[near[0]].point
  })
}

export function joinLines(lines: Point[][]): Point[][] {
  const runs = joinExactly(withoutCopies(lines))
  const [closed, open] = [runs.filter(isClosed), runs.filter((run) => !isClosed(run))]
  if (open.length === 0) return runs
  closeGaps(open)
  return [...closed, ...joinExactly(open)]
}

export const looseEnd = ([end]: Point[]): Problem => ({
  place: `at (${end.map((value) => Number(value.toPrecision(9))).join(', ')})`,
  cause: 'A line that ends here does not close, so it makes no polygon.',
  remedy: 'If it is a bank, an island or a zone, join its ends.',
})

/** The rings that the strokes make. One that fails to close would otherwise be an island missing without a word. */
export function closedStrokes(reading: ReadContext, strokes: Point[][], shouldAllClose: boolean): Point[][] {
  const runs = joinLines(strokes)
  const open = runs.filter((run) => !isClosed(run))
  const doubtful =
    open.find((run) => distance(run[0], run.at(-1)!) < NEARLY_CLOSED * lengthOf(run)) ??
    (shouldAllClose ? open.at(0) : undefined)
  if (doubtful) warn(reading, looseEnd(doubtful))
  return runs.filter(isClosed).map(openRing)
}
