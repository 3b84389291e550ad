// A scenario's results on the cells that transport used, for the answers and maps that want its full detail.
import { spreadOver } from '../mesh/subdivide.ts'
import { fineDepths, pieceHeights } from '../model/pieces.ts'
import { refineModel, type RefinedModel } from '../model/refined.ts'
import type { FineMaxima, FlowFrame, Frames, RunResult } from './results.ts'

const known = new WeakMap<FineMaxima, RefinedModel>()

/** A value for each fine node, from the coarse cell that it lies in. */
const fromOwners = ({ pieces: { owner, ofNode }, bed }: RefinedModel, values: Float64Array): Float64Array =>
  bed.map((_, node) => values[owner[ofNode[2 * node]]])

function depthsOn(refined: RefinedModel, depth: Float64Array): Float64Array {
  const volume = refined.coarse.mesh.area.map((area, node) => area * depth[node])
  return fineDepths(refined, pieceHeights(refined, volume))
}

/**
 * The same results with the fine mesh as their model's, or the results themselves where transport was not refined.
 * The mesh's own nodes come first. The water has the fine cells' depths and the flow's velocities.
 */
export function fineView<Results extends Frames & Pick<RunResult, 'maxima'>>(results: Results): Results {
  const { model, maxima } = results
  const { fine } = maxima
  if (!fine) return results
  if (!known.has(fine)) known.set(fine, refineModel(model, fine, results.flow(0).depth))
  const refined = known.get(fine)!
  const spread = (values: Float64Array): Float64Array => spreadOver(refined.subdivision, values)
  const { name, mixingZones, observations } = model
  return {
    ...results,
    model: { ...refined.model, name, mixingZones, observations },
    maxima: {
      ...Object.fromEntries(
        Object.entries(maxima).flatMap(([key, values]) =>
          values instanceof Float64Array ? [[key, fromOwners(refined, values)]] : [],
        ),
      ),
      ...{ level: undefined, depth: depthsOn(refined, maxima.depth), speed: spread(maxima.speed) },
      substances: fine.substances,
    } as RunResult['maxima'],
    flow(frame: number): FlowFrame {
      const { depth, u, v } = results.flow(frame)
      return { depth: depthsOn(refined, depth), u: spread(u), v: spread(v) }
    },
    concentration: (frame: number, substance: number) =>
      results.fineConcentration(frame, substance, refined.bed.length) ??
      spread(results.concentration(frame, substance)),
  }
}
