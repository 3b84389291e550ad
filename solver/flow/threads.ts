// Shares each pass of the kernel between threads.
import * as at from '../kernels/flow/layout.ts'
import { firstAbove } from '../base/series.ts'
import type { Assignment, RunHost } from '../record/store.ts'
import { instantiate, type FlowKernel } from './kernel.ts'

/** A share of fewer cells takes less time than handing it over. */
const LEAST_SHARE = 400
/** A large share is cut at these fractions. Its small last pieces let the threads finish together. */
const PIECES = [0.6, 0.8, 0.93]
const LARGE_SHARE = 2000
/** A smaller mesh fits in one core's cache, and is faster there. */
const CELLS_FOR_A_THREAD = 1500

export const usefulThreads = (offered: number, cells: number): number =>
  Math.max(1, Math.min(offered, Math.floor(cells / CELLS_FOR_A_THREAD)))

/** A helper thread's whole work. It returns when the flow ends. */
export function assist({ module, memory, rank }: Assignment): void {
  instantiate(module, memory).serve(rank)
}

export class Threads {
  /** The results of the last update: the greatest rate × ticks in a step, and the least depth. */
  pace = 0
  minDepth = 0
  private readonly kernel: FlowKernel
  private readonly threads: number
  private readonly shares: Uint32Array
  private readonly results: Float64Array
  /** For a job up to each level: each share's cuts. */
  private cuts: number[][][] = []

  constructor(kernel: FlowKernel, threads: number, host: Pick<RunHost, 'kernels' | 'startHelper'>) {
    this.kernel = kernel
    this.threads = threads
    this.shares = kernel.intsOf(at.SHARES)
    this.results = kernel.doublesOf(at.SHARES)
    for (let rank = 1; rank < threads; rank++)
      host.startHelper({ module: host.kernels.flow, memory: kernel.memory, rank })
  }

  /** Cuts the cells so that each share has as many of those that step. */
  divide(top: number): void {
    const { ints, levels } = this.kernel
    const list = this.kernel.intsOf(at.CELL_LIST)
    const starts = ints.subarray(at.CELL_LIST_START / 4)
    const lists: Uint32Array[] = []
    this.cuts = []
    for (let level = 0; level <= top; level++) {
      lists.push(list.subarray(starts[level], starts[level + 1]))
      const total = starts[level + 1]
      const count = Math.max(1, Math.min(this.threads, Math.floor(total / LEAST_SHARE)))
      const inner = count > 1 && total >= count * LARGE_SHARE ? PIECES : []
      const cutAt = (share: number): number =>
        share === 0
          ? 0
          : share === count
            ? levels.length
            : cellAfter(lists, (share * total) / count, levels.length)
      this.cuts.push(
        Array.from({ length: count }, (_, share) => [0, ...inner, 1].map((part) => cutAt(share + part))),
      )
    }
  }

  run(job: number, lowest: number, highest: number): void {
    const { shares } = this
    const cuts = this.cuts[highest]
    for (let share = 0; share < cuts.length; share++) {
      const base = share * at.SHARE_BYTES
      shares[(base + at.SHARE_JOB) >> 2] = job
      shares[(base + at.SHARE_LOWEST) >> 2] = lowest
      shares[(base + at.SHARE_HIGHEST) >> 2] = highest
      shares[(base + at.SHARE_PIECES) >> 2] = cuts[share].length - 1
      for (let k = 0; k < cuts[share].length; k++) shares[((base + at.SHARE_CUTS) >> 2) + k] = cuts[share][k]
    }
    this.kernel.calls.runShares(cuts.length)
    this.pace = this.results[at.SHARE_PACE >> 3]
    this.minDepth = this.results[at.SHARE_MIN_DEPTH >> 3]
  }

  dismiss(): void {
    for (let rank = 1; rank < this.threads; rank++) this.kernel.calls.dismiss(rank)
  }
}

/** The first cell up to which the sorted lists hold more than `wanted` cells. */
function cellAfter(lists: Uint32Array[], wanted: number, cells: number): number {
  let [low, high] = [0, cells]
  while (low < high) {
    const middle = (low + high) >>> 1
    let upTo = 0
    for (const list of lists) upTo += firstAbove(list, middle)
    if (upTo > wanted) high = middle
    else low = middle + 1
  }
  return low
}
