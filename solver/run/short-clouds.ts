// A cloud that is only a few cells long loses its peak to the limiter, whatever the dispersion across the flow.
import { cellWidth } from '../mesh/mesh.ts'
import type { Problem } from '../base/errors.ts'
import { distance } from '../mesh/plane.ts'
import type { Gauge, Model } from '../model/model.ts'
import type { Series } from '../base/series.ts'
import { gaugeAnswer } from './gauge-answer.ts'
import type { FlowMaxima, SubstanceResult } from '../record/results.ts'

/** Cells at half the peak. With 9, which is 4 in standard deviation, a peak is within 5%. */
const LEAST_CELLS = 8
/** A rise that is less than this share of the highest concentration anywhere is only a cloud's fringe. */
const FRINGE = 1e-4

/** How many cells long a spill's cloud is at half its height. Infinity if none has passed the gauge. */
function cellsInCloud(
  model: Model,
  maxima: FlowMaxima,
  gauge: Gauge,
  substance: number,
  curve: Series,
): number {
  const { mesh } = model
  const { peak, peakAt } = gaugeAnswer(curve, null)
  const half = (peak + curve.values[0]) / 2
  const journeys = model.sources.flatMap((source) =>
    source.kind === 'mass' && source.mass[substance] > 0 && source.start < peakAt!
      ? [distance(source.at, gauge.at) / (peakAt! - source.start)]
      : [],
  )
  if (journeys.length === 0 || curve.values.at(-1)! >= half) return Infinity
  // Water at a bank is slower than the cloud that passes it.
  const nodes = [...gauge.stencil.nodes]
  const speed = Math.max(...journeys, ...nodes.map((node) => maxima.speed[node]))
  const area = Math.max(...nodes.map((node) => mesh.area[node]))
  const size = mesh.kind === 'channel' ? area / cellWidth(mesh, nodes[0]) : Math.sqrt(area)
  return (gaugeAnswer(curve, half).timeAbove * speed) / size
}

export function shortClouds(
  model: Model,
  maxima: FlowMaxima,
  carried: SubstanceResult[],
  parts: number,
): Problem[] {
  if (model.transport.method === 'particles') return []
  return carried.flatMap(({ gauges, max }, substance) => {
    const cells = gauges.map((curve, g) =>
      curve.values.some((value) => value - curve.values[0] > FRINGE * max)
        ? parts * cellsInCloud(model, maxima, model.gauges[g], substance, curve)
        : Infinity,
    )
    const fewest = Math.min(...cells)
    if (!(fewest < LEAST_CELLS)) return []
    const { name, at } = model.gauges[cells.indexOf(fewest)]
    return [
      {
        cause: `The cloud of "${model.substances[substance].name}" is only about ${fewest.toFixed(1)} cells long as it passes the gauge "${name}", so its peak there is likely to be too low.`,
        remedy: `Use particles, or ${model.mesh.kind === 'channel' || parts === 8 ? 'smaller cells between the spill and the gauge' : 'a higher transport.refine'}.`,
        at,
      },
    ]
  })
}
