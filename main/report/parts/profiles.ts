// A channel's results, drawn along its length.
import {
  depthVariable,
  formatDuration,
  mapValues,
  VARIABLES,
  WET_DEPTH,
  type Chart,
  type ChartSeries,
  type MapVariable,
} from '../../../solver/index.ts'
import {
  addChart,
  ALONG_CHANNEL,
  concentrationAxis,
  fromZero,
  inGroups,
  MOST_CURVES,
  type Context,
} from './context.ts'

/** With gaps where the channel is dry. */
function wetCurve({ results, model }: Context, variable: MapVariable, name?: string): ChartSeries {
  const depth = mapValues(results, depthVariable(variable)!)
  // A flume may be shallower all along than what counts as wet in a river.
  const dry = Math.min(WET_DEPTH, depth.reduce((a, b) => Math.max(a, b)) / 1000)
  const y = mapValues(results, variable).map((value, i) => (depth[i] > dry ? value : NaN))
  const time = 'frame' in variable ? results.times[variable.frame] : 0
  return { name: name ?? (time ? `After ${formatDuration(time)}` : 'At the start'), x: model.mesh.x, y }
}

/** The channel's axis, with its sources and gauges. */
const alongChannel = ({ labelled }: Context): Partial<Chart> => ({
  ...ALONG_CHANNEL,
  places: labelled.map(({ name, at }) => ({ value: at[0], label: name })),
})

export function waterProfileFigure(context: Context, caption: string, frames: number[]): void {
  const { mesh, bed } = context.model
  const series: ChartSeries[] = [
    ...frames.map((frame) => wetCurve(context, { kind: 'level', frame })),
    { name: 'Bed', x: mesh.x, y: bed, style: 'ground' },
  ]
  addChart(context, caption, { series, ...alongChannel(context), yLabel: 'Level', yUnit: 'm' })
}

export function profiles(context: Context, frames: number[]): void {
  const { document, model } = context
  document.section('Profiles')
  document.subsection('At chosen times')
  for (const group of inGroups(model.flow.steady ? frames.slice(-1) : frames, MOST_CURVES)) {
    waterProfileFigure(context, 'Bed and water level.', group)
    addChart(context, 'Velocity, positive towards greater x.', {
      series: group.map((frame) => wetCurve(context, { kind: 'u', frame })),
      ...ALONG_CHANNEL,
      ...fromZero('Velocity', 'm/s'),
    })
  }
  context.leading.forEach((substance) => {
    const carried = model.substances[substance]
    for (const group of inGroups(frames))
      addChart(context, `Concentration of ${carried.name}.`, {
        series: group.map((frame) => wetCurve(context, { kind: 'concentration', substance, frame })),
        ...ALONG_CHANNEL,
        ...concentrationAxis(carried),
      })
  })
  if (model.flow.steady) return
  document.subsection('Maxima')
  for (const kind of ['maxDepth', 'maxSpeed'] as const) {
    const { name, unit } = VARIABLES[kind]
    const series = [wetCurve(context, { kind }, name)]
    addChart(context, `${name} during the run.`, { series, ...ALONG_CHANNEL, ...fromZero(name, unit) })
  }
}
