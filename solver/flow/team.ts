// Shares each pass of the kernel between threads.
import * as at from '../kernels/flow/layout.ts'
import { firstAbove } from '../model/series.ts'
import type { Assignment, RunHost } from '../run/store.ts'
import { instantiate, type FlowKernel } from './kernel.ts'

/** A share of fewer cells takes less time than handing it over. */
const LEAST_SHARE = 400
/** A smaller mesh fits in one core's cache, and is faster there. */
const CELLS_FOR_A_THREAD = 1500

export const usefulThreads = (offered: number, cells: number): number =>
  Math.max(1, Math.min(offered, Math.floor(cells / CELLS_FOR_A_THREAD)))

/** A helper thread's whole work. It returns when the flow ends. */
export function assist({ module, memory, rank }: Assignment): void {
  instantiate(module, memory).serve(rank)
}

export class Team {
  /** The results of the last update: the greatest rate × ticks in a step, and the least depth. */
  pace = 0
  minDepth = 0
  private readonly kernel: FlowKernel
  private readonly threads: number
  private readonly shares: Uint32Array
  private readonly results: Float64Array
  /** For a job up to each level: where each share's cells begin, and where the last one's end. */
  private cuts: number[][] = []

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
      const cuts = [0]
      for (let share = 1; share < count; share++) {
        let [low, high] = [0, levels.length]
        while (low < high) {
          const middle = (low + high) >>> 1
          const upTo = lists.reduce((sum, cells) => sum + firstAbove(cells, middle), 0)
          if (upTo * count > share * total) high = middle
          else low = middle + 1
        }
        cuts.push(low)
      }
      this.cuts.push([...cuts, levels.length])
    }
  }

  run(job: number, lowest: number, highest: number): void {
    const { shares } = this
    const cuts = this.cuts[highest]
    for (let share = 0; share < cuts.length - 1; share++) {
      const base = share * at.SHARE_BYTES
      shares[(base + at.SHARE_JOB) >> 2] = job
      shares[(base + at.SHARE_LOWEST) >> 2] = lowest
      shares[(base + at.SHARE_HIGHEST) >> 2] = highest
      shares[(base + at.SHARE_BEGIN) >> 2] = cuts[share]
      shares[(base + at.SHARE_END) >> 2] = cuts[share + 1]
    }
    this.kernel.calls.runShares(cuts.length - 1)
    this.pace = this.results[at.SHARE_PACE >> 3]
    this.minDepth = this.results[at.SHARE_MIN_DEPTH >> 3]
  }

  dismiss(): void {
    for (let rank = 1; rank < this.threads; rank++) this.kernel.calls.dismiss(rank)
  }
}
