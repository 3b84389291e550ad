// A river as a ladder: closely spaced rungs from one bank to the other, from which a mesh takes its rows.
import { InputError, type Point } from '../base/errors.ts'
import { coordinates } from '../base/text.ts'
import { between, distance } from '../mesh/plane.ts'

export type Rung = [left: Point, right: Point]

/** Gives the rungs, with changes in their direction spread over `reach` river widths. */
export type Ladder = (reach: number) => Rung[]

const SAMPLES_PER_WIDTH = 8
const MOST_SAMPLES = 100_000
/** The best pairing of the banks is sought within this many samples of the greedy one. */
const BAND = 80

export const folded = (at: Point): InputError =>
  new InputError({
    place: 'mesh.river',
    at,
    cause: `The banks meet, or turn too sharply for rows of cells to follow them, at ${coordinates(at)}.`,
    remedy: 'Ease the line there or narrow the river, or mesh the reach from an outline.',
  })

interface Walk {
  length: number
  at(chainage: number): Point
}

function walk(line: Point[]): Walk {
  const chainages = [0]
  for (let k = 1; k < line.length; k++) chainages.push(chainages[k - 1] + distance(line[k - 1], line[k]))
  return {
    length: chainages.at(-1)!,
    at(chainage) {
      let [low, high] = [0, line.length - 1]
      while (high - low > 1) {
        const middle = (low + high) >> 1
        if (chainages[middle] <= chainage) low = middle
        else high = middle
      }
      const share = (chainage - chainages[low]) / (chainages[high] - chainages[low])
      return between(line[low], line[high], Math.max(0, Math.min(1, share)))
    },
  }
}

function samples({ length, at }: Walk, width: number): Point[] {
  const count = Math.max(16, Math.min(MOST_SAMPLES, Math.ceil((SAMPLES_PER_WIDTH * length) / width)))
  return Array.from({ length: count + 1 }, (_, k) => at((length * k) / count))
}

/** A Gaussian mean. Beyond the ends the values are mirrored through them, so the ends stay as they are. */
function smoothed(values: number[], deviation: (k: number) => number): number[] {
  const last = values.length - 1
  const at = (k: number): number =>
    k < 0 ? 2 * values[0] - values[-k] : k > last ? 2 * values[last] - values[2 * last - k] : values[k]
  return values.map((_, k) => {
    const spread = Math.max(deviation(k), 0.1)
    const reach = Math.min(last, 2000, Math.ceil(4 * spread))
    let [sum, weights] = [0, 0]
    for (let d = -reach; d <= reach; d++) {
      const weight = Math.exp(-0.5 * (d / spread) ** 2)
      sum += weight * at(k + d)
      weights += weight
    }
    return sum / weights
  })
}

/** Steps along whichever bank keeps the rung shorter. */
function greedyPairs(left: Point[], right: Point[]): [number, number][] {
  const pairs: [number, number][] = [[0, 0]]
  for (let [i, j] = [0, 0]; i < left.length - 1 || j < right.length - 1; pairs.push([i, j])) {
    const [onLeft, onRight] = [
      i + 1 < left.length ? distance(left[i + 1], right[j]) : Infinity,
      j + 1 < right.length ? distance(left[i], right[j + 1]) : Infinity,
    ]
    if (onLeft <= onRight) i++
    else j++
  }
  return pairs
}

/** The pairing whose rungs are shortest in sum: a path through a grid, as in Fuchs, Kedem and Uselton (1977). */
function bestPairs(left: Point[], right: Point[]): [number, number][] {
  const [first, last] = [left.map(() => Infinity), left.map(() => 0)]
  for (const [i, j] of greedyPairs(left, right)) {
    first[i] = Math.min(first[i], Math.max(0, j - BAND))
    last[i] = Math.min(right.length - 1, j + BAND)
  }
  const sums: Float64Array[] = []
  const sumAt = (i: number, j: number): number => sums[i]?.[j - first[i]] ?? Infinity
  left.forEach((point, i) => {
    sums.push(new Float64Array(last[i] - first[i] + 1))
    for (let j = first[i]; j <= last[i]; j++)
      sums[i][j - first[i]] =
        distance(point, right[j]) + (i + j && Math.min(sumAt(i - 1, j), sumAt(i, j - 1)))
  })
  const pairs: [number, number][] = []
  for (let [i, j] = [left.length - 1, right.length - 1]; i + j >= 0;) {
    pairs.push([i, j])
    if (sumAt(i - 1, j) <= sumAt(i, j - 1)) i--
    else j--
  }
  return pairs.reverse()
}

export function medianWidth(rungs: Rung[]): number {
  return rungs.map((rung) => distance(...rung)).sort((a, b) => a - b)[rungs.length >> 1]
}

/** The first bank gives the direction; the other may run either way. */
export function ladderBetween(first: Point[], other: Point[]): Ladder {
  const ends = (line: Point[]): number => distance(first[0], line[0]) + distance(first.at(-1)!, line.at(-1)!)
  const banks = [first, ends(other) <= ends(other.toReversed()) ? other : other.toReversed()].map(walk)
  const sampled = (width: number): Point[][] => banks.map((bank) => samples(bank, width))
  const [a, b] = sampled(banks[0].length / 500)
  const width = medianWidth(
    bestPairs(a, b).flatMap(([i, j], k): Rung[] => (k % 2 === 0 ? [[a[i], b[j]]] : [])),
  )
  if (!(width > 1e-6 * banks[0].length)) throw folded(first[0])
  const [left, right] = sampled(width)
  const pairs = bestPairs(left, right)
  const steps = [banks[0].length / (left.length - 1), banks[1].length / (right.length - 1)]
  const widths = smoothed(
    pairs.map(([i, j]) => distance(left[i], right[j])),
    () => 4 * SAMPLES_PER_WIDTH,
  )
  return (reach) => {
    const deviation = (k: number): number => (4 * reach * widths[k]) / (steps[0] + steps[1])
    const counts = smoothed(
      pairs.map(([i]) => i),
      deviation,
    )
    return counts.map((i, k) => [banks[0].at(i * steps[0]), banks[1].at((k - i) * steps[1])])
  }
}

/** Rungs that cross the line askew, as at a corner, are lengthened to keep the width, by at most this factor. */
const LONGEST_MITRE = 2

export function ladderAlong(centreline: Point[], width: number): Ladder {
  const line = walk(centreline)
  const points = samples(line, width / 2)
  const step = line.length / (points.length - 1)
  const headings: number[] = []
  points.forEach((_, k) => {
    const [from, to] = [points[Math.max(0, k - 1)], points[Math.min(points.length - 1, k + 1)]]
    const heading = Math.atan2(to[1] - from[1], to[0] - from[0])
    const turns = k === 0 ? 0 : Math.round((headings[k - 1] - heading) / (2 * Math.PI))
    headings.push(heading + 2 * Math.PI * turns)
  })
  return (reach) => {
    const directions = smoothed(headings, () => (reach * width) / step)
    const mitres = smoothed(
      directions.map((direction, k) => 1 / Math.max(1 / LONGEST_MITRE, Math.cos(direction - headings[k]))),
      () => 2,
    )
    return points.map(([x, y], k): Rung => {
      const half = (width / 2) * mitres[k]
      const [dx, dy] = [-half * Math.sin(directions[k]), half * Math.cos(directions[k])]
      return [
        [x + dx, y + dy],
        [x - dx, y - dy],
      ]
    })
  }
}
