// Transport on the fine cells, behind the face of one on the mesh: it takes the flow's windows, and gives a value for each node.
import { reorder } from '../../mesh/cells.ts'
import { refineModel, type Refinement } from '../../model/refined.ts'
import type { SubstanceMaxima, TransportFrame, TransportResult } from '../../record/results.ts'
import type { Snapshot } from '../../record/store.ts'
import type { FlowWindow } from '../../record/window.ts'
import { createTransport } from '../create.ts'
import type { Transport, TransportSetup } from '../transport.ts'
import { FineFlow } from './fine-flow.ts'
import { cellMeans, typicalPieces } from './to-nodes.ts'

/** Frames keep the fine cells' values too, if a run has no more than this many of them. */
const MOST_FINE_VALUES = 5e7

export class RefinedTransport implements Transport {
  private readonly flow: FineFlow
  private readonly inner: Transport
  private readonly refinement: Refinement

  constructor({ model, cells, depth, kernel, snapshot }: TransportSetup, refinement: Refinement) {
    const atNodes = reorder(depth, cells.cellOf)
    this.refinement = refinement
    this.flow = new FineFlow(refineModel(model, refinement, atNodes), cells, atNodes)
    if (snapshot) this.flow.restore(snapshot.flow as Snapshot)
    this.inner = createTransport({
      ...this.flow.setup(),
      kernel,
      snapshot: snapshot?.inner as Snapshot | undefined,
    })
  }

  get time(): number {
    return this.inner.time
  }

  advance(window: FlowWindow, pause: () => boolean): void {
    this.inner.advance(this.flow.follow(window), pause)
  }

  frame(): TransportFrame {
    const { refined, heights } = this.flow
    const frame = this.inner.frame()
    const concentration = frame.concentration.map((values) => cellMeans(refined.pieces, heights, values))
    const { frameTimes, bed, substances } = refined.model
    const isKept = frameTimes.length * bed.length * substances.length <= MOST_FINE_VALUES
    return { ...frame, concentration, ...(isKept && { fine: frame.concentration }) }
  }

  snapshot(): Snapshot {
    return { flow: this.flow.snapshot(), inner: this.inner.snapshot() }
  }

  result(): TransportResult {
    const result = this.inner.result()
    const substances = result.substances.map((substance) => {
      const nodes = typicalPieces(this.flow.refined, this.flow.fullest, substance.maxima.peak)
      const atNodes = Object.entries(substance.maxima).map(([key, values]) => [key, reorder(values, nodes)])
      return { ...substance, maxima: Object.fromEntries(atNodes) as SubstanceMaxima }
    })
    const { parts, triangles } = this.refinement
    const maxima = result.substances.map((substance) => substance.maxima)
    return { ...result, substances, fine: { parts, triangles, substances: maxima } }
  }
}
