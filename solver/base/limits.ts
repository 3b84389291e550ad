/** Sizes past which input is refused, before anything is allocated for it. */
export const LIMITS = {
  /** Files that are read whole. Rasters are read in windows and have `rasterBytes`. */
  fileBytes: 1024 ** 3,
  rasterBytes: 64 * 1024 ** 3,
  caseBytes: 64 * 1024 ** 2,
  nodes: 4_000_000,
  frames: 100_000,
  particles: 10_000_000,
  substances: 100,
  reactions: 500,
  /** kg and mg/L. Frames hold single precision, which ends at 3e38. Counts of bacteria or becquerels still fit. */
  mass: 1e20,
  concentration: 1e20,
  jsonDepth: 64,
  threads: 256,
} as const

/** A cell is wet above this depth (m), for minima, maxima and gauges. */
export const WET_DEPTH = 0.01

/** Water has arrived when depth first passes this (m). */
export const ARRIVAL_DEPTH = 0.05
