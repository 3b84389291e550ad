// The plan's times and options, and the parts of a model that have no counterpart.
import { quoted, type Case } from '../../../solver/index.ts'
import type { Conversion } from '../conversion.ts'
import type { Condition } from './conditions.ts'
import { polylines, rowOf, single } from './hdf.ts'
import type { RasModel } from './model.ts'
import { RESULTS, type RasFiles } from './project.ts'
import { parseRasStamp, parseRasTime } from './text.ts'

const INFORMATION = 'Plan Data/Plan Information'
const PARAMETERS = 'Plan Data/Plan Parameters'
const USUAL_DURATION = 3600

/** Seconds since 1970, or NaN. A plan may give hours and no days. */
export function timeWindow(
  conversion: Conversion,
  { hdf, plan }: RasFiles,
): { start: number; duration: number } {
  const [startDay, startTime, endDay, endTime] = plan?.value('Simulation Date')?.split(',') ?? []
  const [from, to] = [parseRasTime(startDay, startTime), parseRasTime(endDay, endTime)]
  const about = hdf.attributes(INFORMATION)
  const [ranFrom, ranTo] = ['Start', 'End'].map((end) => parseRasStamp(about[`Simulation ${end} Time`]))
  if (plan && ranTo > ranFrom && to > from && to - from !== ranTo - ranFrom)
    conversion.leaveOut(
      `The plan’s time window of ${(to - from) / 3600} h`,
      plan.where(plan.all('Simulation Date')[0]),
      `It was last run for ${(ranTo - ranFrom) / 3600} h, and that is used, since the results belong to it.`,
    )
  if (ranTo > ranFrom) return { start: ranFrom, duration: ranTo - ranFrom }
  return { start: startDay?.trim() ? from : NaN, duration: to > from ? to - from : NaN }
}

/** For a model whose plan gives none. */
export function durationOfSeries({ conversion }: RasModel, conditions: Condition[]): number {
  const ends = conditions.filter(({ kind }) => kind !== 'rating').map(({ pairs }) => pairs.at(-1)![0])
  const duration = Math.max(0, ...ends) || USUAL_DURATION
  conversion.leaveOut(
    'The simulation’s time window',
    conversion.name,
    `No plan gives it, so the run lasts ${duration / 3600} h. Set the duration.`,
  )
  return duration
}

/** A setting of the first area: from the run if there was one, and else from the plan, which gives defaults first. */
function setting({ hdf, plan }: RasModel, names: string[], key: string): string | number | undefined {
  const parameters = hdf.attributes(PARAMETERS)
  return (
    names.map((name) => parameters[name]).find((value) => value !== undefined) ??
    plan?.value(`UNET D2 ${key}`)
  )
}

export function flowOf(model: RasModel): Case['flow'] {
  if (/^None/i.test(String(setting(model, ['2D Turbulence Formulation'], 'Turbulence Formulation'))))
    return undefined
  const [depth, smagorinsky] = [
    setting(
      model,
      ['2D Transverse Mixing Coefficient', '2D Eddy Viscosity Transverse Mixing Coefficient'],
      'Transverse Eddy Viscosity',
    ) ?? setting(model, [], 'Eddy Viscosity'),
    setting(model, ['2D Smagorinsky Mixing Coefficient'], 'Smagorinsky Mixing'),
  ].map((value) => (Number(value) > 0 ? single(Number(value)) : undefined))
  return !isDiffusionWave(model) && (depth || smagorinsky) ? { viscosity: { depth, smagorinsky } } : undefined
}

const isDiffusionWave = (model: RasModel): boolean =>
  /^(0|diffusion|dwe)/i.test(String(setting(model, ['2D Equation Set'], 'Equation')))

const LAYERS: [group: string, what: string, effect: string][] = [
  [
    'Cross Sections',
    '1D cross-sections',
    'The reaches are left out, with all the water that they pass to or take from the 2D areas.',
  ],
  ['Storage Areas', 'storage areas', 'They hold no water.'],
  ['Pump Stations', 'pump stations', 'They move no water. Add them as pumps.'],
  ['Pipe Conduits', 'pipes', 'They carry no water.'],
]

export function leaveOutOthers(model: RasModel): void {
  const { conversion, hdf, plan, flow, areas } = model
  for (const [group, what, effect] of LAYERS) {
    const count = hdf.table(`Geometry/${group}/Attributes`).length
    if (count > 0) conversion.leaveOut(`The ${what} (${count})`, hdf.where(`Geometry/${group}`), effect)
  }
  const options = plan?.name ?? hdf.where(PARAMETERS)
  const hasResults = hdf.has(`${RESULTS}/Time`)
  const leave = (isSo: unknown, what: string, where: string | undefined, effect: string): void =>
    void (isSo && conversion.leaveOut(what, where ?? hdf.name, effect))
  leave(
    isDiffusionWave(model),
    'The diffusion wave equations',
    options,
    'Thalweg keeps inertia, so levels are higher at bends and contractions.',
  )
  leave(
    /^(True|-1)/.test(String(setting(model, ['2D Coriolis'], 'Coriolis'))),
    'The Coriolis force',
    options,
    'It matters only in water some kilometres wide.',
  )
  leave(
    !hasResults && Number(setting(model, [], 'TotalICTime')) > 0,
    'The warm-up',
    options,
    'The boundaries act in full from the start, so the first hours differ. Run the plan in HEC-RAS to start from its state.',
  )
  leave(
    !hasResults && flow?.number('Use Restart'),
    'The restart file',
    flow?.name,
    'It is not read. Run the plan in HEC-RAS to start from its state.',
  )
  leave(
    !hasResults && flow?.all('IC Point Elev').some(({ value }) => /,\s*-?[\d.]/.test(value)),
    'The initial condition points',
    flow?.name,
    'They fill no pond at the start.',
  )
  leave(
    plan?.value('Sediment File') || plan?.number('Run Sediment'),
    'Sediment',
    plan?.name,
    'The bed stays fixed.',
  )
  leave(
    plan?.value('Water Quality File') || plan?.number('Run WQNet'),
    'Water quality',
    plan?.name,
    'No substance is carried. Add them, with their reactions.',
  )
  leave(
    plan && !/^u/i.test(plan.value('Flow File') ?? 'u'),
    'The steady flow file',
    plan?.name,
    'It feeds only 1D reaches.',
  )
  leave(flow?.number('Non-Newtonian Method'), 'Non-Newtonian flow', flow?.name, 'The fluid is clear water.')
  const weather = hdf
    .names('Event Conditions/Meteorology')
    .filter((name) => hdf.has(`Event Conditions/Meteorology/${name}/Values`))
  const isOn = (key: string): boolean => !/^(Disable|No Wind)/.test(flow?.value(key) ?? 'Disable')
  leave(
    isOn('Precipitation Mode') || weather.some((name) => /precip|evap/i.test(name)),
    'Gridded or gauged rain and evaporation',
    flow?.name,
    'That water is absent. Add it as rain.',
  )
  leave(
    isOn('Wind Mode') || weather.some((name) => /wind/i.test(name)),
    'Wind',
    flow?.name,
    'There is none. Add its speed and direction.',
  )
  leave(
    hdf.attributes('Geometry')['Infiltration Filename'] ||
      areas.some(({ name }) => hdf.has(`Geometry/2D Flow Areas/${name}/Infiltration`)),
    'Infiltration',
    hdf.where('Geometry'),
    'All rain runs off. Set an infiltration.',
  )
  if (!plan && hdf.has('Plan Data/Breach Data') && hdf.table('Geometry/Structures/Attributes').length > 0)
    conversion.leaveOut('Breaches', hdf.where('Plan Data/Breach Data'), 'No structure fails.')
  for (const { name } of areas)
    leave(
      hdf.table('Geometry/2D Flow Areas/Attributes').find((row) => row.Name === name)?.[
        'Multiple Face Mann n'
      ],
      `Manning’s n that varies with depth in ${quoted(name)}`,
      hdf.name,
      'Each face has its value when full.',
    )
}

/** Reference points and lines, as gauges and sections. */
export function placesOf(
  { hdf, site }: RasModel,
  unique: (name: string) => string,
): Pick<Case, 'gauges' | 'sections'> {
  const points = hdf.numbers('Geometry/Reference Points/Points')
  const lines = polylines(hdf, 'Geometry/Reference Lines/Polyline')
  const named = (layer: string): [string, number][] =>
    hdf
      .table(`Geometry/${layer}/Attributes`)
      .map(({ Name }, i) => [unique(String(Name || `${layer} ${i + 1}`)), i])
  return {
    gauges: named('Reference Points').flatMap(([name, i]) =>
      points && i < points.rows ? [{ name, at: site.place(rowOf(points, i) as [number, number]) }] : [],
    ),
    sections: named('Reference Lines').flatMap(([name, i]) =>
      lines[i]?.length > 1 ? [{ name, line: lines[i].map(site.place) }] : [],
    ),
  }
}
