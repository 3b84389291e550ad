// The run's clock, its bed, and the water at its start.
import { formatStartDate, quoted, startOfDay, type Case } from '../../../solver/index.ts'
import type { NodeVariable } from '../../formats/content.ts'
import type { Selafin } from '../../formats/mesh/selafin.ts'
import { tidy, type Conversion } from '../conversion.ts'
import { depthIn, selafinOf, variableIn, type TelemacModel } from './model.ts'
import type { Steering } from './steering.ts'
import type { Clock } from './tables.ts'

/** The frame that a continued run starts from. */
export function restartFrame(
  conversion: Conversion,
  steering: Steering,
  nodes: number,
): ReturnType<Selafin['frame']> | undefined {
  const isNamed = steering.text('previousFile') !== undefined
  if (!steering.flag('continued', isNamed)) return undefined
  if (!steering.has('continued'))
    conversion.leaveOut(
      'COMPUTATION CONTINUED is not given',
      steering.where('previousFile'),
      'The run starts from the previous computation, as in TELEMAC 9. Older releases would not use that file.',
    )
  const file = selafinOf(steering, 'previousFile', nodes)
  const record = steering.number('previousRecord', 0)
  if (file.frames < Math.max(record, 1) || !Number.isInteger(record))
    steering.refuse('previousFile', `has ${file.frames} frames, and so not the one to start from`)
  return file.frame(record > 0 ? record - 1 : file.frames - 1)
}

export function clockOf(steering: Steering, restartTime = 0): Clock {
  const start = steering.flag('resetTime') ? 0 : restartTime
  const [year = 0, month, day] = steering.numbers('date')
  if (year === 0) return { start }
  const [hour = 0, minute = 0, second = 0] = steering.numbers('hour')
  const origin = startOfDay(year, month, day) + hour * 3600 + minute * 60 + second
  return Math.abs(origin + start) < 1e11
    ? { start, origin }
    : steering.refuse('date', 'is not a date, as year;month;day')
}

export function timing({
  conversion,
  steering,
  clock,
  results,
}: TelemacModel): Pick<Case, 'duration' | 'startDate'> {
  const startDate =
    clock.origin === undefined ? undefined : formatStartDate({ clock: clock.origin + clock.start })
  const given = steering.number('duration', 0)
  if (!steering.has('steps') && given <= 0)
    steering.refuse(
      'duration',
      'is not given, nor is NUMBER OF TIME STEPS',
      'Give one of them. The file may be cut short.',
    )
  const stepped = tidy(steering.number('steps', 1) * steering.number('timeStep', 1))
  if (!steering.flag('variableStep')) return { duration: Math.max(given, stepped), startDate }
  if (given > 0) return { duration: given, startDate }
  const reached = results ? results.frame(results.frames - 1).time - clock.start : 0
  conversion.leaveOut(
    'A number of steps of varying length',
    steering.where('steps'),
    `The run lasts ${reached > 0 ? 'as long as the results do' : 'that many of the first step'}. Check the duration.`,
  )
  return { duration: reached > 0 ? tidy(reached) : stepped, startDate }
}

/** User Fortran and smoothing may change the bed, and the results then show what it became. */
export function bedOf({
  conversion,
  steering,
  geometry,
  results,
}: Omit<TelemacModel, 'mesh' | 'clock' | 'fields'>): Float64Array {
  const own = geometry.mesh.bed
  const computed = results && variableIn(results.frame(0).variables, 'bed')
  const cause =
    (['fortranFile', 'bottomFile'] as const).find((key) => steering.text(key)) ??
    (steering.number('smoothings', 0) > 0 ? 'smoothings' : undefined)
  if (cause && computed) {
    if (own && computed.every((z, node) => Math.abs(z - own[node]) < 1e-3)) return own
    conversion.leaveOut(
      'The geometry file’s bed',
      steering.where(cause),
      `TELEMAC changes it before it runs, so the bed of ${quoted(results.name)} is used.`,
    )
    return computed
  }
  if (cause === 'smoothings')
    conversion.leaveOut(
      'Smoothing of the bed',
      steering.where(cause),
      'The bed is used as the geometry file has it.',
    )
  if (!own && steering.text('bottomFile'))
    steering.refuse(
      'bottomFile',
      'gives the bed, and is not read',
      'Put the bed in the geometry file as BOTTOM, or keep the results beside the model.',
    )
  if (!own)
    conversion.leaveOut(
      'The bed',
      steering.where('geometryFile'),
      'The geometry has no BOTTOM, so the bed is flat at 0.',
    )
  return own ?? new Float64Array(geometry.mesh.x.length)
}

export interface Start {
  initial: Case['initial']
  depth: Float64Array
  /** Where the state came from a file, which may hold tracers too. */
  frame: NodeVariable[]
}

function fromFrame({ mesh, fields }: TelemacModel, frame: NodeVariable[]): Start | undefined {
  const depth = depthIn(frame, variableIn(frame, 'bed') ?? mesh.bed)
  if (!depth) return undefined
  const [u, v] = [variableIn(frame, 'u'), variableIn(frame, 'v')]
  const moves = u && v && (u.some(Boolean) || v.some(Boolean))
  return {
    initial: {
      depth: fields.add('WATER DEPTH', depth),
      velocity: moves ? [fields.add('VELOCITY U', u), fields.add('VELOCITY V', v)] : undefined,
    },
    depth,
    frame,
  }
}

function fromKeywords({ steering, mesh: { bed } }: TelemacModel): Start | undefined {
  const kind = steering.text('initial')?.toUpperCase().replace(/\s+/g, ' ') ?? 'ZERO ELEVATION'
  if (/^(PARTICUL|SPECIAL|TPXO|ALTIMETRIE)/.test(kind)) return undefined
  const level =
    { 'ZERO ELEVATION': 0, 'COTE NULLE': 0 }[kind] ??
    (/^(CONSTANT ELEVATION|COTE CONSTANTE)$/.test(kind) ? steering.number('initialLevel', 0) : undefined)
  if (typeof level === 'number')
    return { initial: { level }, depth: bed.map((z) => Math.max(level - z, 0)), frame: [] }
  if (!/^((ZERO|CONSTANT) DEPTH|HAUTEUR (NULLE|CONSTANTE))$/.test(kind))
    steering.refuse('initial', `is ${quoted(kind)}, which TELEMAC does not know`)
  const depth = /CONSTANT/.test(kind) ? steering.number('initialDepth', 0) : 0
  return { initial: { depth }, depth: bed.map(() => depth), frame: [] }
}

export function startOf(model: TelemacModel, restart: NodeVariable[] | undefined): Start {
  const { conversion, steering, results, geometry, mesh } = model
  if (restart)
    return fromFrame(model, restart) ?? steering.refuse('previousFile', 'has neither depths nor levels')
  const given = fromKeywords(model)
  if (given && !steering.text('fortranFile')) return given
  // User Fortran may set the state, and the first frame of the results then shows it.
  const first = results?.frame(0).time === 0 ? results.frame(0).variables : []
  const shown = depthIn(first, mesh.bed)
  if (given && (!shown || shown.every((depth, node) => Math.abs(depth - given.depth[node]) < 1e-3)))
    return given
  const [fromResults, where] = [fromFrame(model, first), steering.where('initial')]
  const found = fromResults ?? fromFrame(model, geometry.variables)
  const effect = found
    ? `The run starts from ${fromResults ? `the first frame of ${quoted(results!.name)}` : 'the depths in the geometry file'}.`
    : 'The run starts dry. Set the initial state.'
  conversion.leaveOut('An initial state that TELEMAC computes', where, effect)
  return found ?? { initial: undefined, depth: mesh.bed.map(() => 0), frame: [] }
}
