// Charts against distance at one time: along a channel, or along a line drawn on the map.
import {
  depthVariable,
  formatTime,
  limitRules,
  nearestFrame,
  observationSeries,
  profileValues,
  valueRange,
  waterProfile,
  type Chart,
  type ChartSeries,
  type Model,
  type Observation,
  type Profile,
  type TitledChart,
} from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import { nodeValues, variableOf, variesInTime, type Choice } from '../data/frames.ts'
import { GREATEST, rangeOverRun, type Range } from '../data/ranges.ts'
import type { Run } from '../data/run.ts'
import { choiceTitle, choiceUnit, limitedSubstance } from '../scene.ts'

export interface ProfileRequest {
  run: Run
  profile: Profile
  choice: Choice
  frame: number
  withParticles: boolean
}

type Observed = Extract<Observation, { kind: 'profile' }>

const MOST_PARTICLES = 400

/** Frames come in single precision; the digits beyond it mean nothing. */
const tidy = (values: Float64Array): Float64Array => values.map((value) => Number(value.toPrecision(7)))

const observedIn = ({ mesh, observations }: Model): Observed[] =>
  mesh.kind === 'channel' ? observations.filter((each) => each.kind === 'profile') : []

function observedSeries({ run, frame }: ProfileRequest, quantity: string | undefined): ChartSeries[] {
  return observedIn(run.model)
    .filter((each) => each.quantity === quantity && nearestFrame(run.model.frameTimes, each.time) === frame)
    .map(observationSeries)
}

export function alongChannel({
  mesh,
  sources,
  gauges,
  sections,
}: Pick<Model, 'mesh'> & { sections: { name: string; line: number[][] }[] } & Record<
    'sources' | 'gauges',
    { name: string; at: number[] }[]
  >): Partial<Chart> {
  if (mesh.kind !== 'channel') return { xLabel: 'Distance along the line', xUnit: 'm' }
  const places = [...sources, ...gauges, ...sections.map(({ name, line }) => ({ name, at: line[0] }))].map(
    ({ name, at }) => ({ value: at[0], label: name }),
  )
  return { xLabel: 'x', xUnit: 'm', xRange: [mesh.faces[0], mesh.faces.at(-1)!], places }
}

export function waterSeries(
  profile: Profile,
  bed: ArrayLike<number>,
  depth: ArrayLike<number>,
  subgrid?: Parameters<typeof waterProfile>[3],
): ChartSeries[] {
  const water = waterProfile(profile, bed, depth, subgrid)
  return [
    { name: 'Water level', x: profile.distance, y: tidy(water.level), style: 'water' },
    { name: 'Bed', x: profile.distance, y: tidy(water.bed), style: 'ground' },
  ]
}

function framed(
  { run, frame, profile }: ProfileRequest,
  name: string,
  timed: boolean,
  chart: Chart,
): TitledChart {
  const when = timed ? ` at ${formatTime(run.times[frame], run.model.startDate)}` : ''
  return { xRange: [0, profile.distance.at(-1)!], ...alongChannel(run.model), ...chart, title: name + when }
}

async function waterChart(request: ProfileRequest): Promise<TitledChart> {
  const { run, profile, frame } = request
  const [depth, level, deepest, top] = await Promise.all([
    nodeValues(run, { kind: 'depth', frame }),
    nodeValues(run, { kind: 'level', frame }),
    run.result && nodeValues(run, { kind: 'maxDepth' }),
    run.result && nodeValues(run, { kind: 'maxLevel' }),
  ])
  const highest = deepest && top && valueRange(profileValues(profile, top, deepest))
  const subgrid = run.model.subgrid ? { ground: run.model, level } : undefined
  return framed(request, 'Bed and water level', true, {
    series: [...waterSeries(profile, run.model.bed, depth, subgrid), ...observedSeries(request, 'level')],
    yLabel: 'Level',
    yUnit: 'm',
    yRange: highest ? [highest.max, highest.max] : undefined,
  })
}

/** Each particle is drawn on the curve of the concentration that it is part of. */
async function particleSeries(
  { run, frame }: ProfileRequest,
  substance: number,
  curve: ChartSeries,
): Promise<ChartSeries[]> {
  const cloud = (await api.particles(run.scenario, frame))[substance]
  if (!cloud?.x.length) return []
  const stride = Math.ceil(cloud.x.length / MOST_PARTICLES)
  const x = cloud.x.filter((_, i) => i % stride === 0).sort()
  const y = x.map((at) => curve.y[nearestFrame(curve.x, at)])
  return [{ name: 'Particles', x, y, style: 'points', colour: 1 }]
}

/** Up to the most that the line ever sees, so that the axis stands still as the frames go by. */
async function reachAlong({ run, profile }: ProfileRequest, choice: Choice): Promise<Range | null> {
  const kind = GREATEST[choice.kind]
  if (!kind || kind === 'maxLevel' || choice.minus || !run.result) return null
  const greatest = await nodeValues(run, variableOf({ ...choice, kind }, 0))
  const range = valueRange(profileValues(profile, greatest))
  return range && { min: kind === 'peak' ? range.max : 0, max: range.max }
}

async function quantityChart(request: ProfileRequest, choice: Choice): Promise<TitledChart> {
  const { run, profile, frame } = request
  const { model } = run
  const isChannel = model.mesh.kind === 'channel'
  const variable = variableOf(choice, frame)
  const mask = choice.kind === 'depth' ? null : depthVariable(variable)
  const [values, depth, range] = await Promise.all([
    nodeValues(run, variable, choice.minus),
    mask ? nodeValues(run, mask) : undefined,
    isChannel ? rangeOverRun(run, choice, frame) : reachAlong(request, choice),
  ])
  const name = choiceTitle(model, choice)
  const y = tidy(profileValues(profile, values, depth))
  const series: ChartSeries[] = [{ name: isChannel ? 'Model' : name, x: profile.distance, y }]
  const isPlume = choice.kind === 'concentration'
  if (!choice.minus)
    series.push(...observedSeries(request, isPlume ? model.substances[choice.substance].name : choice.kind))
  if (
    isChannel &&
    isPlume &&
    !choice.minus &&
    request.withParticles &&
    model.transport.method === 'particles'
  )
    series.push(...(await particleSeries(request, choice.substance, series[0])))
  return framed(request, name, variesInTime(choice.kind), {
    series,
    yLabel: name,
    yUnit: choiceUnit(model, choice),
    yRange: range ? [range.min, range.max] : undefined,
    levels: limitRules(limitedSubstance(model, choice)),
  })
}

async function unitDischargeChart(request: ProfileRequest): Promise<TitledChart> {
  const { run, profile, frame } = request
  const [depth, u] = await Promise.all([
    nodeValues(run, { kind: 'depth', frame }),
    nodeValues(run, { kind: 'u', frame }),
  ])
  const y = tidy(Float64Array.from(depth, (h, i) => h * u[i]))
  const series = [{ name: 'Model', x: profile.distance, y }, ...observedSeries(request, 'unitDischarge')]
  return framed(request, 'Unit discharge', true, {
    series,
    yLabel: 'Unit discharge',
    yUnit: 'm²/s',
    yRange: [0, 0],
  })
}

/** The water, the chosen quantity, and whatever has values to be compared with. */
export function profileCharts(request: ProfileRequest): Promise<TitledChart[]> {
  const { run, choice } = request
  const observed = new Set(observedIn(run.model).map(({ quantity }) => quantity))
  const choices: Choice[] = choice.minus || (choice.kind !== 'level' && choice.kind !== 'bed') ? [choice] : []
  const add = (kind: Choice['kind'], substance: number): void => {
    if (!choices.some((each) => each.kind === kind && each.substance === substance))
      choices.push({ kind, substance })
  }
  if (!choices.length && run.model.substances.length) add('concentration', choice.substance)
  for (const kind of ['depth', 'speed'] as const) if (observed.has(kind)) add(kind, choice.substance)
  run.model.substances.forEach(({ name }, index) => observed.has(name) && add('concentration', index))
  return Promise.all([
    waterChart(request),
    ...choices.map((each) => quantityChart(request, each)),
    ...(observed.has('unitDischarge') ? [unitDischargeChart(request)] : []),
  ])
}
