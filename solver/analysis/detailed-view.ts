// Results as maps show them: on a mesh that follows the terrain within the cells.
import type { Model } from '../model/model.ts'
import { mapValues, type Mappable } from '../presentation/variables.ts'
import { fineView } from '../record/fine-view.ts'
import { levelsOf } from '../record/gauge.ts'
import type { FlowFrame, RunResult, ScenarioResults, SubstanceMaxima } from '../record/results.ts'
import { Detail, detailDivisions, type DetailedWater } from './detail.ts'
import { resampler } from './resample.ts'
import { extendToShore } from './shoreline.ts'

type Maxima = RunResult['maxima']

/** Every array of `fields`, carried to the points. */
function carried<Fields extends object>(
  fields: Fields,
  carry: (values: Float64Array, key: string) => Float64Array,
): Fields {
  const arrays = Object.entries(fields).filter(([, values]) => values instanceof Float64Array)
  return {
    ...fields,
    ...Object.fromEntries(arrays.map(([key, values]) => [key, carry(values as Float64Array, key)])),
  }
}

/**
 * The same results with at most `mostNodes` nodes, of which the mesh's own come first. The bed is the terrain, and the
 * depth is the level less that. They are fit only to be drawn. Results with no such detail are given as they are.
 */
export function detailedView<Results extends Mappable & Partial<RunResult>>(
  results: Results,
  mostNodes: number,
): Results {
  const { model } = results
  const refine = results.summary?.transport.refine ?? 1
  if (model.mesh.kind === 'channel' || (!model.subgrid && refine === 1)) return results
  const detail = new Detail(model, detailDivisions(model, refine, mostNodes))
  const fine = refine > 1 ? fineView(results as unknown as ScenarioResults) : undefined
  let resample: ReturnType<typeof resampler> | undefined
  /** Where transport's cells are dry and the terrain is not, the mesh's own value stands in. */
  function fromFine(values: Float64Array, depth: Float64Array, own: Float64Array): Float64Array {
    const { mesh } = fine!.model
    resample ??= resampler(mesh, detail.mesh)
    const [found, wet] = [extendToShore(mesh, values, depth), extendToShore(mesh, depth, depth)].map(resample)
    return found.map((value, point) => (Number.isNaN(wet[point]) ? own[point] : value))
  }
  const waterOf = (frame: Pick<FlowFrame, 'depth' | 'level'>): DetailedWater =>
    detail.water(frame.depth, levelsOf(model.bed, frame))
  let last: { frame: number; own: FlowFrame; water: DetailedWater } | undefined
  const at = (frame: number): NonNullable<typeof last> => {
    if (last?.frame === frame) return last
    const own = results.flow(frame)
    return (last = { frame, own, water: waterOf(own) })
  }
  let maxima: Maxima | undefined
  function detailedMaxima(own: Maxima): Maxima {
    const { depth, level, weights } = waterOf(own)
    const carry = (values: Float64Array): Float64Array => detail.carry(values, weights)
    const substances = own.substances.map((each, s) =>
      carried(each, (values, key) => {
        const finer = fine?.maxima.substances[s][key as keyof SubstanceMaxima]
        return finer ? fromFine(finer, fine!.maxima.depth, carry(values)) : carry(values)
      }),
    )
    return { ...carried(own, carry), depth, level, substances, fine: undefined }
  }
  const view: Mappable = {
    model: { ...model, mesh: detail.mesh, bed: detail.bed, subgrid: null, friction: null } satisfies Model,
    times: results.times,
    particles: (frame) => results.particles(frame),
    flow(frame) {
      const { own, water } = at(frame)
      const [u, v] = [own.u, own.v].map((values) => detail.carry(values, water.weights))
      return { depth: water.depth, level: water.level, u, v }
    },
    concentration(frame, substance) {
      const own = detail.carry(results.concentration(frame, substance), at(frame).water.weights)
      return fine ? fromFine(fine.concentration(frame, substance), fine.flow(frame).depth, own) : own
    },
    fineConcentration: () => undefined,
    // With a cell's speed over the depth at a point, these would have no bound at the shore.
    ownValues: (variable) =>
      variable.kind === 'froude' || variable.kind === 'shear'
        ? detail.carry(mapValues(results, variable), at(variable.frame).water.weights)
        : undefined,
    get maxima() {
      return (maxima ??= results.maxima && detailedMaxima(results.maxima))
    },
  }
  return Object.create(results, Object.getOwnPropertyDescriptors(view)) as Results
}
