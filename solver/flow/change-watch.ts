// Whether a window's constant discharges still stand for the flow, judged place by place.
import type { Cells } from '../mesh/cells.ts'

/** The share by which the latest discharges may differ from the window's mean, */
const CHANGE = 0.02
/** unless that puts the water out of place by less than this share of a cell. */
const SHIFT = 0.1
/** A given discharge that is less than this share of its greatest so far is judged as if it were that much. */
const TRICKLE = 0.2
/** Water under this deep (m) is judged as if it were that deep. */
const FILM = 1e-3
/** Cells are judged in this many runs, each of which is a band across the mesh. */
const BANDS = 32
const LEAST_BAND = 8
/** On a large mesh a look takes about this many faces as a sample. */
const SAMPLE = 20_000

/** The volumes of a window so far, and those that have passed since. `stretch` is the ratio of their spans. */
export interface Look {
  summed: Float64Array
  fresh: Float64Array
  stretch: number
  /** Multiplies the tolerances. */
  slack: number
}

/**
 * Whether some band of cells has changed its discharges by enough to move its water elsewhere. A band that a wetting
 * front enters holds next to no water, so any change there counts. `volume` is each cell's at the window's start, and
 * only cells with less than `deepest` metres of it are judged.
 */
export function hasShifted(
  { count, area, faces }: Cells,
  volume: Float64Array,
  { summed, fresh, stretch, slack }: Look,
  deepest = Infinity,
): boolean {
  const { left, right } = faces
  const size = Math.max(LEAST_BAND, Math.ceil(count / BANDS))
  const stride = Math.floor(faces.count / SAMPLE) | 1
  const facesPerCell = faces.count / count
  for (let f = 0, end = size; f < faces.count; end += size) {
    let [passed, differs, held] = [0, 0, 0]
    for (; f < faces.count && left[f] < end; f += stride) {
      if (summed[f] === 0 && fresh[f] === 0) continue
      const [i, j] = [left[f], right[f]]
      if (volume[i] + volume[j] > deepest * (area[i] + area[j])) continue
      passed += Math.abs(summed[f])
      differs += Math.abs(stretch * fresh[f] - summed[f])
      held += Math.max((volume[i] + volume[j]) / 2, FILM * area[i]) / facesPerCell
    }
    // A discharge that drifts evenly from its mean misplaces a quarter of `differs`, halfway through the window.
    if (differs > slack * CHANGE * passed && differs / 4 > slack * SHIFT * held) return true
  }
  return false
}

/**
 * Whether the discharge of a boundary or source has changed. However little water it brings, its load is in proportion.
 * Its volumes are those from `from` up to `to`, and `greatest` is the most that it has passed in a span like the window's.
 */
export function hasVaried(
  { summed, fresh, stretch, slack }: Look,
  [from, to]: [number, number],
  greatest: number,
): boolean {
  let [mean, latest] = [0, 0]
  for (let k = from; k < to; k++) {
    mean += summed[k]
    latest += stretch * fresh[k]
  }
  const scale = mean === 0 ? 0 : Math.max(Math.abs(mean), TRICKLE * greatest)
  return Math.abs(latest - mean) > slack * CHANGE * scale
}
