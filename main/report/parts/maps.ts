import {
  concentrationUnit,
  formatDuration,
  formatQuantity,
  mapValues,
  nearestFrame,
  shownValues,
  sourceLoad,
  valueRange,
  variableName,
  variableUnit,
  type TriangleMesh,
} from '../../../solver/index.ts'
import { addMap, counted, moment, placeOf, quoted, type Context } from './context.ts'
import { profiles } from './profiles.ts'
import { drawnResults, mapScale, resultMap } from './result-map.ts'

/** Of concentration at chosen times. */
const MOST_MAPS = 60
const MOST_CLOSE_VIEWS = 6

/** While the pollutant spreads or, with none, while the water does. */
function spreadingTimes({ model, results }: Context): number[] {
  const { duration, sources } = model
  const start = Math.min(...sources.map((source) => source.start), ...(sources.length ? [] : [0]))
  const arrivals = model.substances.length
    ? results.maxima.substances.map(({ arrival }) => arrival)
    : [results.maxima.wetAt]
  const last = Math.max(...arrivals.map((times) => valueRange(times)?.max ?? 0))
  const end = last > start ? last : duration
  const soonest = results.times.find((time) => time > start) ?? duration
  return [0.15, 0.5, 1].map((share) => Math.max(soonest, start + share * (end - start)))
}

/** A channel's profiles span the run, unless a spill has left so soon that they would all miss it. */
function defaultTimes(context: Context): number[] {
  const { duration, mesh, sources } = context.model
  if (mesh.kind !== 'channel') return spreadingTimes(context)
  const hasLeft = Object.values(context.results.summary.substances).some(
    ({ mass }) => mass.final < 0.01 * (mass.initial + mass.in),
  )
  const between = hasLeft && sources.length ? spreadingTimes(context) : [duration / 3, (2 * duration) / 3]
  return [0, ...between, duration]
}

function chosenFrames(context: Context): number[] {
  const { input, results, model, warnings } = context
  const asked = input.settings.times ?? []
  const frames = (asked.length ? asked : defaultTimes(context)).map((time) =>
    nearestFrame(results.times, time),
  )
  asked.forEach((time, i) => {
    const shown = results.times[frames[i]]
    if (Math.abs(shown - time) > 1e-6 * model.duration)
      warnings.push(
        `No frame was saved at ${formatDuration(time)}, so the report shows the nearest, at ${formatDuration(shown)}.`,
      )
  })
  return [...new Set(frames)].sort((a, b) => a - b)
}

async function flowMaps(context: Context, frames: number[], when: (frame: number) => string): Promise<void> {
  const results = drawnResults(context)
  for (const kind of ['depth', 'speed'] as const) {
    const all = frames.map((frame) => ({
      values: shownValues(mapValues(results, { kind, frame }), variableUnit({ kind })),
      depth: results.flow(frame).depth,
    }))
    const scale = mapScale(results.model.mesh as TriangleMesh, kind, all)
    for (const frame of frames) {
      const content = resultMap(context, { kind, frame })
      const caption =
        kind === 'depth' ? `Depth ${when(frame)}.` : `Speed and direction of the flow ${when(frame)}.`
      const velocity = kind === 'speed' ? results.flow(frame) : undefined
      await addMap(context, caption, { ...content, layer: { ...content.layer!, scale }, velocity })
    }
  }
}

async function mapsOfMaxima(context: Context): Promise<void> {
  const { model, results, document } = context
  document.subsection('Maxima and arrival times')
  if (!model.flow.steady) {
    await addMap(context, 'Greatest depth during the run.', resultMap(context, { kind: 'maxDepth' }))
    await addMap(context, 'Greatest speed during the run.', resultMap(context, { kind: 'maxSpeed' }))
    const flooded = results.maxima.wetAt.reduce((count, time) => count + Number(time > 0), 0)
    if (flooded > 0.02 * model.bed.length)
      await addMap(
        context,
        'When the water arrives. Ground that was wet at the start has a time of 0.',
        resultMap(context, { kind: 'wetAt' }),
      )
  }
  for (const substance of context.leading) {
    const { name, threshold } = model.substances[substance]
    const peak = { kind: 'peak', substance } as const
    await addMap(context, `${variableName(model, peak)} during the run.`, resultMap(context, peak))
    if (threshold === null || !results.maxima.substances[substance].timeAbove.some((time) => time > 0))
      continue
    const limit = formatQuantity(threshold, concentrationUnit(model.substances[substance]))
    await addMap(
      context,
      `When ${name} first passes ${limit}, from the start of the run.`,
      resultMap(context, { kind: 'arrival', substance }),
    )
    await addMap(
      context,
      `How long ${name} stays above ${limit}.`,
      resultMap(context, { kind: 'timeAbove', substance }),
    )
  }
}

/** Each source that releases a leading substance, with the first of those round it. */
async function closeViews(context: Context): Promise<void> {
  const { model, document, axis, leading } = context
  const views = model.sources.flatMap((source) => {
    const substance = leading.find(
      (s) => sourceLoad(model, source, s) > 0 && model.substances[s].minimum === undefined,
    )
    return substance === undefined ? [] : { source, substance }
  })
  if (views.length) document.subsection('Close to the sources')
  for (const { source, substance } of views.slice(0, MOST_CLOSE_VIEWS)) {
    const cell = Math.sqrt(model.mesh.area[source.stencil.nodes[0]])
    const radius = Math.max(
      3 * cell,
      2 * source.radius,
      Math.min(30 * cell, ...(axis ? [axis.width, axis.to / 16] : [])),
    )
    const peak = { kind: 'peak', substance } as const
    await addMap(
      context,
      `${variableName(model, peak)} near ${quoted(source.name)}, at ${placeOf(context, source.at)}, with the mesh.`,
      {
        ...resultMap(context, peak),
        ...{ around: { at: source.at, radius }, tallest: 170, edges: true },
      },
    )
  }
  if (views.length > MOST_CLOSE_VIEWS)
    document.paragraph(`These are the first ${MOST_CLOSE_VIEWS} of ${views.length} sources.`)
}

export async function maps(context: Context): Promise<void> {
  const { model, results, document, input, warnings } = context
  const frames = chosenFrames(context)
  if (!context.maps) return profiles(context, frames)
  const when = (frame: number): string =>
    frame ? `after ${moment(model, results.times[frame])}` : 'at the start'
  const { steady } = model.flow
  document.section('Maps')
  document.subsection(steady ? 'The steady flow' : 'The flow')
  const everyTime = !steady && (!model.substances.length || input.settings.times?.length)
  await flowMaps(context, everyTime ? frames : frames.slice(-1), steady ? () => 'in the steady state' : when)

  // A discharge that goes on reaches one state, which the map of its peak shows.
  const settles =
    steady &&
    !input.settings.times?.length &&
    model.sources.every(({ end }) => end >= model.duration) &&
    model.sources.length > 0
  if (model.substances.length && !settles) document.subsection('Concentrations')
  // Of a selection that the report made itself, only the worst is followed through time.
  const isSelection = !input.settings.substances && context.leading.length < model.substances.length
  const wanted = context.leading
    .slice(0, settles ? 0 : isSelection ? 1 : undefined)
    .flatMap((substance) => frames.map((frame) => ({ kind: 'concentration', substance, frame }) as const))
  for (const variable of wanted.slice(0, MOST_MAPS))
    await addMap(
      context,
      `${variableName(model, variable)} ${when(variable.frame)}.`,
      resultMap(context, variable),
    )
  if (wanted.length > MOST_MAPS) {
    const note = `The report holds at most ${MOST_MAPS} maps of concentration at chosen times, and leaves out ${counted(wanted.length - MOST_MAPS, 'map')}.`
    document.paragraph(note)
    warnings.push(`${note} Choose fewer times.`)
  }
  if (!steady || model.substances.length) await mapsOfMaxima(context)
  await closeViews(context)
}
