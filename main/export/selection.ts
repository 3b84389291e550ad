// Finds in a scenario's results the frame, the variable and the arrays that a request asks for.
import {
  mapsOf,
  firstAbove,
  HAZARD_KINDS,
  InputError,
  nearestFrame,
  type FlowFrame,
  type Frames,
  type MapVariable,
  type ParticleCloud,
  type RunResult,
} from '../../solver/index.ts'
import { alongGrid } from './converted.ts'
import { columnName, framesDataset, mapDataset, maximaDataset, type Dataset } from './dataset.ts'
import type { ExportOptions, Subject } from './request.ts'

/** An unfinished run has its frames so far, and nothing else. */
export type Exportable = Frames & Partial<RunResult>

/** A frame's time is a multiple of the interval, and may differ from what the user types in its last digits. */
const TIME_TOLERANCE = 1e-9
const seconds = (time: number): string => `${Number(time.toPrecision(12))} s`

/** Without a time, the last frame. */
export function frameAt({ times }: Frames, time: number | undefined): number {
  if (time === undefined) return times.length - 1
  const frame = nearestFrame(times, time)
  if (Math.abs(times[frame] - time) <= TIME_TOLERANCE * Math.abs(times[frame])) return frame
  const next = firstAbove(times, time)
  const near = Array.from(times.subarray(Math.max(0, next - 1), next + 1), seconds)
  throw new InputError({
    place: `time ${seconds(time)}`,
    cause: `No frame was saved at this time. The nearest ${near.length > 1 ? 'are' : 'is'} at ${near.join(' and ')}.`,
    remedy: "Choose a saved frame's time, or change saveEvery and run again.",
  })
}

export function finished<Part>(part: Part | undefined, words: string): Part {
  if (part) return part
  throw new InputError({
    cause: `The ${words} are known only when a run has ended.`,
    remedy: 'Finish the run.',
  })
}

export function unfinishedWarnings({ times, model }: Frames): string[] {
  if (times.length >= model.frameTimes.length) return []
  return [
    `The run is unfinished: its last frame is at ${seconds(times.at(-1)!)} of ${seconds(model.duration)}.`,
  ]
}

export function particlesAt(results: Frames, time: number | undefined): ParticleCloud[] {
  const clouds = results.particles(frameAt(results, time))
  if (clouds) return clouds
  throw new InputError({
    cause: `The scenario "${results.model.name}" has no particles.`,
    remedy: 'Set its transport.method to "particles" and run it again.',
  })
}

function variablesOf({ model }: Frames, frame: number): MapVariable[] {
  const ofFlow = ['depth', 'level', 'speed', 'u', 'v', 'froude', 'shear'] as const
  const timeless = ['bed', 'maxDepth', 'maxLevel', 'maxSpeed', 'wetAt', ...HAZARD_KINDS] as const
  return [
    ...ofFlow.map((kind) => ({ kind, frame })),
    ...timeless.map((kind) => ({ kind })),
    ...model.substances.flatMap((each, substance): MapVariable[] => [
      { kind: 'concentration', substance, frame },
      ...mapsOf(each).map((kind) => ({ kind, substance })),
    ]),
  ]
}

const MAXIMUM_OF = { depth: 'maxDepth', level: 'maxLevel', speed: 'maxSpeed', concentration: 'peak' }

function named(results: Frames, name: string, what: Subject, time: number | undefined): MapVariable {
  const known = variablesOf(results, frameAt(results, time))
  const names = known.map((variable) => columnName(results.model, variable))
  const found = known[names.indexOf(name)]
  if (!found)
    throw new InputError({
      cause: `There is no variable "${name}".`,
      remedy: `Choose one of: ${names.join(', ')}.`,
    })
  if (time !== undefined && !('frame' in found))
    throw new InputError({ cause: `"${name}" belongs to no one time.`, remedy: 'Leave the time out.' })
  if (what !== 'maxima' || !('frame' in found)) return found
  if (!(found.kind in MAXIMUM_OF))
    throw new InputError({ cause: `A run keeps no maximum of "${name}".`, remedy: 'Export it at a time.' })
  const kind = MAXIMUM_OF[found.kind as keyof typeof MAXIMUM_OF]
  return ('substance' in found ? { kind, substance: found.substance } : { kind }) as MapVariable
}

export function chosenVariable(
  results: Exportable,
  what: Subject,
  { variable = 'depth', time }: Pick<ExportOptions, 'variable' | 'time'>,
): MapVariable {
  const chosen = typeof variable === 'string' ? named(results, variable, what, time) : variable
  const noFrame = 'frame' in chosen && results.times[chosen.frame] === undefined
  if (noFrame || ('substance' in chosen && !results.model.substances[chosen.substance]))
    throw new InputError({ cause: 'These results have no such map.', remedy: 'Choose the map again.' })
  if (!('frame' in chosen) && chosen.kind !== 'bed') finished(results.maxima, 'maxima')
  return chosen
}

/** With velocities along the axes of the grid that is written. */
export function turnedToGrid(results: Exportable): Exportable {
  const turn = alongGrid(results.model.mesh)
  const flow = (frame: number): FlowFrame => {
    const own = results.flow(frame)
    const [u, v] = turn(own.u, own.v)
    return { ...own, u, v }
  }
  // Spreading would read the maxima, which are as large as a frame.
  return Object.assign(Object.create(results) as Exportable, { flow })
}

export function chosenDataset(results: Exportable, what: Subject, options: ExportOptions): Dataset {
  if (what === 'map' || options.variable !== undefined)
    return mapDataset(results, chosenVariable(results, what, options))
  if (what === 'maxima') return maximaDataset(results.model, finished(results.maxima, 'maxima'))
  return framesDataset(
    results,
    what === 'frames' ? [...results.times.keys()] : [frameAt(results, options.time)],
  )
}
