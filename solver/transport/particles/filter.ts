// The nonlinear filter of Chertock, Kurganov and Petrova (section 2.3), after Engquist, Lötstedt and Sjögreen (1989).

/** A peak and a trough at most this many cells apart are a wiggle. A lone peak is real, and is kept. */
const WIGGLE_CELLS = 4
const PASSES = 4

/**
 * Lowers each peak of a wiggle, and raises its lower neighbour by the same mass; and likewise for each trough.
 * Neither passes the other or the far neighbour, so the filter makes no new extreme. Dry cells have volume 0.
 */
export function filterWiggles(values: Float64Array, volumes: Float64Array): void {
  const last = values.length - 1
  /** How far a cell stands above both its neighbours, or with sign −1 below them. */
  const height = (cell: number, sign: number): number =>
    cell > 0 && cell < last && volumes[cell - 1] * volumes[cell] * volumes[cell + 1] > 0
      ? Math.min(sign * (values[cell] - values[cell - 1]), sign * (values[cell] - values[cell + 1]))
      : 0
  for (let pass = 0, changed = true; changed && pass < PASSES; pass++) {
    changed = false
    const before = values.map((_, cell) => Math.max(height(cell, 1), 0) - Math.max(height(cell, -1), 0))
    before.forEach((standing, cell) => {
      const sign = Math.sign(standing)
      if (sign === 0) return
      const near = before.subarray(Math.max(0, cell - WIGGLE_CELLS), cell + WIGGLE_CELLS + 1)
      const opposite = near.reduce((most, each) => Math.max(most, -sign * each), 0)
      const other = sign * (values[cell - 1] - values[cell + 1]) < 0 ? cell - 1 : cell + 1
      const levelling =
        (sign * (values[cell] - values[other]) * volumes[other]) / (volumes[cell] + volumes[other])
      const cut = Math.min(height(cell, sign), levelling, 4 * opposite)
      if (!(cut > 1e-12 * Math.abs(values[cell]))) return
      values[cell] -= sign * cut
      values[other] += (sign * cut * volumes[cell]) / volumes[other]
      changed = true
    })
  }
}
