// A channel's results, drawn along its length.
import {
  depthVariable,
  formatDuration,
  mapValues,
  valueIn,
  variableName,
  VARIABLES,
  WET_DEPTH,
  type MapVariable,
} from '../../../solver/index.ts'
import type { Curve } from '../figures/chart.ts'
import {
  addChart,
  ALONG_CHANNEL,
  CONCENTRATION,
  type Context,
  inGroups,
  MOST_CURVES,
  thresholdGuide,
} from './context.ts'

/** With gaps where the channel is dry. */
function wetCurve({ results, model }: Context, variable: MapVariable, name?: string): Curve {
  const depth = mapValues(results, depthVariable(variable)!)
  // A flume may be shallower all along than what counts as wet in a river.
  const dry = Math.min(WET_DEPTH, depth.reduce((a, b) => Math.max(a, b)) / 1000)
  const y = mapValues(results, variable).map((value, i) => (depth[i] > dry ? value : NaN))
  const time = 'frame' in variable ? results.times[variable.frame] : 0
  return { name: name ?? (time ? `After ${formatDuration(time)}` : 'At the start'), x: model.mesh.x, y }
}

export function waterProfileFigure(context: Context, caption: string, frames: number[]): void {
  const { mesh, bed, sources, gauges } = context.model
  const places = frames.length > 1 ? [] : ([['Sources', sources], ['Gauges', gauges]] as const).filter(([, items]) => items.length) // prettier-ignore
  const curves: Curve[] = [
    ...frames.map((frame) => wetCurve(context, { kind: 'level', frame })),
    { name: 'Bed', x: mesh.x, y: bed, style: 'ground' },
    ...places.map(([name, items]): Curve => ({
      name,
      x: items.map(({ at }) => at[0]),
      y: items.map(({ stencil }) => valueIn(stencil, bed)),
      style: 'points',
    })),
  ]
  addChart(context, caption, curves, ALONG_CHANNEL, { name: 'Level', unit: 'm' })
}

export function peakProfileFigure(context: Context, substance: number): void {
  const variable = { kind: 'peak', substance } as const
  const curves = [wetCurve(context, variable, 'Peak')]
  const guide = thresholdGuide(context.model.substances[substance].threshold, curves)
  addChart(
    context,
    `${variableName(context.model, variable)} during the run.`,
    [...curves, ...guide],
    ALONG_CHANNEL,
    CONCENTRATION,
  )
}

export function profiles(context: Context, frames: number[]): void {
  const { document, model } = context
  document.section('Profiles')
  document.subsection('At chosen times')
  for (const group of inGroups(model.flow.steady ? frames.slice(-1) : frames, MOST_CURVES)) {
    waterProfileFigure(context, 'Bed and water level.', group)
    const velocities = group.map((frame) => wetCurve(context, { kind: 'u', frame }))
    addChart(context, 'Velocity, positive towards greater x.', velocities, ALONG_CHANNEL, {
      name: 'Velocity',
      unit: 'm/s',
      fromZero: true,
    })
  }
  model.substances.forEach(({ name, threshold }, substance) => {
    for (const group of inGroups(frames)) {
      const curves = group.map((frame) => wetCurve(context, { kind: 'concentration', substance, frame }))
      addChart(
        context,
        `Concentration of ${name}.`,
        [...curves, ...thresholdGuide(threshold, curves)],
        ALONG_CHANNEL,
        CONCENTRATION,
      )
    }
  })
  if (model.flow.steady && !model.substances.length) return
  document.subsection('Maxima')
  for (const kind of model.flow.steady ? [] : (['maxDepth', 'maxSpeed'] as const)) {
    const axis = { ...VARIABLES[kind], fromZero: true }
    addChart(
      context,
      `${axis.name} during the run.`,
      [wetCurve(context, { kind }, axis.name)],
      ALONG_CHANNEL,
      axis,
    )
  }
  model.substances.forEach((_, substance) => peakProfileFigure(context, substance))
}
