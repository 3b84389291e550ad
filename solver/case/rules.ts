// What a well-formed case must also be, as far as can be told without its mesh and files.
import type { Point } from '../base/errors.ts'
import { LIMITS } from '../base/limits.ts'
import { counted } from '../base/text.ts'
import { parseStartDate } from './calendar.ts'
import type { Complain, KeyPath } from './key-path.ts'
import { QUALITY_RULES } from './quality-rules.ts'
import type { Draft } from './schema.ts'
import { structureRules } from './structure-rules.ts'
import { listed, quoted, suggestion } from './suggest.ts'
import { isField } from './values.ts'
import { checkField, checkProfile, checkRating, checkSeries, checkShape } from './value-rules.ts'
import type { SeriesInput } from './values.ts'

type Rule = (draft: Draft, complain: Complain) => void
type NamedList =
  | 'boundaries'
  | 'substances'
  | 'sources'
  | 'gauges'
  | 'sections'
  | 'observations'
  | 'structures'
  | 'rain'
  | 'reactions'

const WATER_QUANTITIES = ['level', 'depth', 'speed', 'unitDischarge']
const NAMED_LISTS: NamedList[] = [
  'boundaries',
  'substances',
  'sources',
  'gauges',
  'sections',
  'observations',
  'structures',
  'rain',
  'reactions',
]

const samePoint = (a: Point, b: Point): boolean => a[0] === b[0] && a[1] === b[1]
const namesIn = (draft: Draft, list: NamedList): string[] => (draft[list] ?? []).map(({ name }) => name)

function checkName(name: string, draft: Draft, list: NamedList, path: KeyPath, complain: Complain): void {
  const known = namesIn(draft, list)
  if (known.includes(name)) return
  const remedy = known.length > 0 ? suggestion(name, known) : `Add it to "${list}".`
  complain(path, `There is no ${list.slice(0, -1)} named ${quoted(name)}.`, remedy)
}

function checkConcentrations(
  concentrations: Record<string, SeriesInput> | undefined,
  draft: Draft,
  path: KeyPath,
  complain: Complain,
): void {
  for (const [name, series] of Object.entries(concentrations ?? {})) {
    checkName(name, draft, 'substances', [...path, name], complain)
    checkSeries(series, [...path, name], complain)
    const values = Array.isArray(series) ? series.map((pair) => pair[1]) : [series]
    if (values.some((value) => typeof value === 'number' && value < 0))
      complain([...path, name], 'A concentration cannot be negative.', 'Give 0 or more.')
    if (values.some((value) => typeof value === 'number' && value > LIMITS.concentration))
      complain(
        [...path, name],
        'The concentration is too large to compute with.',
        `Give at most ${LIMITS.concentration.toExponential()}.`,
      )
  }
}

const uniqueNames: Rule = (draft, complain) => {
  for (const list of NAMED_LISTS) {
    const seen = new Set<string>()
    namesIn(draft, list).forEach((name, i) => {
      if (seen.has(name))
        complain(
          [list, i, 'name'],
          `Two ${list === 'rain' ? 'entries of rain' : list} have the same name, ${quoted(name)}.`,
          'Rename one of them.',
        )
      seen.add(name)
    })
  }
}

const timing: Rule = ({ duration, saveEvery, startDate }, complain) => {
  const frames = saveEvery ? Math.ceil(duration / saveEvery) + 1 : 0
  if (frames > LIMITS.frames) {
    const least = Math.ceil((1000 * duration) / (LIMITS.frames - 1)) / 1000
    const cause = `Saving every ${saveEvery} s for ${duration} s would pass the limit of ${counted(LIMITS.frames, 'frame')}.`
    complain(['saveEvery'], cause, `Save every ${least} s or less often.`)
  }
  if (startDate !== undefined && !parseStartDate(startDate))
    complain(
      ['startDate'],
      `${quoted(startDate)} is not in the calendar.`,
      'Write the year, the month and then the day.',
    )
}

const meshes: Rule = ({ mesh }, complain) => {
  if (!mesh || 'file' in mesh || 'river' in mesh) return
  if ('rectangle' in mesh) {
    const nodes = (mesh.rectangle.nx + 1) * (mesh.rectangle.ny + 1)
    const cause = `This mesh would have ${counted(nodes, 'node')}, and the limit is ${counted(LIMITS.nodes, 'node')}.`
    if (nodes > LIMITS.nodes) complain(['mesh', 'rectangle'], cause, 'Make nx or ny smaller.')
  } else if ('line' in mesh) {
    const { line, width } = mesh
    const faces = 'faces' in line ? line.faces : [line.from, line.to]
    const i = faces.findIndex((x, face) => face > 0 && x <= faces[face - 1])
    const cause = `Positions along the channel must increase, but ${faces[i]} m follows ${faces[i - 1]} m.`
    if (i >= 0)
      complain(
        ['mesh', 'line', ...('faces' in line ? ['faces', i] : ['to'])],
        cause,
        'Give them from west to east.',
      )
    if (
      width !== undefined &&
      line.width !== undefined &&
      JSON.stringify(width) !== JSON.stringify(line.width)
    )
      complain(['mesh', 'width'], 'The channel has two widths.', 'Keep one of them.')
  } else mesh.refine?.forEach((zone, i) => checkShape(zone.in, ['mesh', 'refine', i, 'in'], complain))
}

const fields: Rule = ({ bed, friction = {}, initial = {}, substances, flow = {} }, complain) => {
  if (flow.viscosity !== undefined && isField(flow.viscosity))
    checkField(flow.viscosity, ['flow', 'viscosity'], complain)
  if (flow.subgrid && flow.scheme === 'central-upwind')
    complain(
      ['flow', 'subgrid'],
      'The central-upwind scheme gives each cell one height.',
      'Leave "subgrid" out, or use the kinetic scheme.',
    )
  checkField(bed, ['bed'], complain)
  for (const [law, field] of Object.entries(friction))
    checkField(field as Draft['bed'], ['friction', law], complain)
  substances?.forEach((substance, i) => checkField(substance.initial, ['substances', i, 'initial'], complain))
  for (const key of ['level', 'depth'] as const) checkField(initial[key], ['initial', key], complain)
  for (const key of ['velocity', 'unitDischarge'] as const)
    initial[key]?.forEach((field, i) => checkField(field, ['initial', key, i], complain))
  if (initial.level !== undefined && initial.depth !== undefined)
    complain(['initial', 'depth'], 'The initial state has both a level and a depth.', 'Keep one of the two.')
  if (initial.velocity && initial.unitDischarge)
    complain(
      ['initial', 'unitDischarge'],
      'The initial state has both a velocity and a unitDischarge.',
      'Keep one of the two.',
    )
}

const boundaries: Rule = (draft, complain) =>
  draft.boundaries?.forEach((boundary, i) => {
    const path = ['boundaries', i]
    const { name, on, rating } = boundary
    const at = typeof on === 'string' ? undefined : on[0]
    const given = (['discharge', 'level', 'rating', 'slope', 'free'] as const).filter(
      (key) => boundary[key] !== undefined && boundary[key] !== false,
    )
    if (given.length === 0)
      complain(
        path,
        `The boundary ${quoted(name)} has no condition.`,
        'Give it a discharge, a level, a rating or a slope, or make it free. For a wall, remove it.',
        at,
      )
    if (given.length > 1 && given.join() !== 'discharge,level')
      complain(
        path,
        `The boundary ${quoted(name)} has ${listed(given.map(quoted), 'and')}, which contradict each other.`,
        'Keep one. Only discharge and level go together, for a torrential inflow.',
        at,
      )
    if (typeof on !== 'string' && samePoint(...on))
      complain(
        [...path, 'on'],
        `The boundary ${quoted(name)} starts and ends at the same point.`,
        'Give its two ends.',
        at,
      )
    checkSeries(boundary.discharge, [...path, 'discharge'], complain)
    checkSeries(boundary.level, [...path, 'level'], complain)
    if (Array.isArray(rating)) checkRating(rating, [...path, 'rating'], complain)
    checkConcentrations(boundary.concentration, draft, [...path, 'concentration'], complain)
  })

const sources: Rule = (draft, complain) =>
  draft.sources?.forEach(({ name, at, start = 0, end, discharge, concentration, mass }, i) => {
    const path = ['sources', i]
    const source = `The source ${quoted(name)}`
    const remedy = 'Give it either a discharge with concentrations, or a mass.'
    if (mass && (discharge !== undefined || concentration))
      complain(
        path,
        `${source} has both a mass and a ${discharge === undefined ? 'concentration' : 'discharge'}.`,
        remedy,
        at,
      )
    if (!mass && discharge === undefined)
      complain(path, `${source} has no discharge and no mass.`, remedy, at)
    if (end !== undefined && (end < start || (end === start && !mass)))
      complain(
        [...path, 'end'],
        `${source} ends at ${end} s, ${end < start ? 'before' : 'as soon as'} it starts at ${start} s.`,
        'Give an end that is after the start.',
        at,
      )
    checkSeries(discharge, [...path, 'discharge'], complain)
    checkConcentrations(concentration, draft, [...path, 'concentration'], complain)
    for (const [substance, amount] of Object.entries(mass ?? {})) {
      const place = [...path, 'mass', substance]
      checkName(substance, draft, 'substances', place, complain)
      if (amount > LIMITS.mass)
        complain(
          place,
          `${source} releases ${amount} kg, which is too much to compute with.`,
          `Give at most ${LIMITS.mass.toExponential()} kg.`,
          at,
        )
    }
  })

const rain: Rule = (draft, complain) =>
  draft.rain?.forEach(({ intensity, concentration, in: zone }, i) => {
    checkSeries(intensity, ['rain', i, 'intensity'], complain)
    checkConcentrations(concentration, draft, ['rain', i, 'concentration'], complain)
    if (zone) checkShape(zone, ['rain', i, 'in'], complain)
  })

const sections: Rule = (draft, complain) =>
  draft.sections?.forEach(({ name, line }, i) => {
    if (line.every((point) => samePoint(point, line[0])))
      complain(
        ['sections', i, 'line'],
        `The section ${quoted(name)} has no length.`,
        'Draw it from one bank to the other.',
        line[0],
      )
  })

const mixingZones: Rule = (draft, complain) =>
  draft.mixingZones?.forEach(({ source, substance }, i) => {
    checkName(source, draft, 'sources', ['mixingZones', i, 'source'], complain)
    checkName(substance, draft, 'substances', ['mixingZones', i, 'substance'], complain)
  })

const observations: Rule = (draft, complain) =>
  draft.observations?.forEach((observation, i) => {
    if ('marks' in observation) return
    const path = ['observations', i]
    const { quantity } = observation
    const known = [...WATER_QUANTITIES, ...namesIn(draft, 'substances')]
    if (!known.includes(quantity))
      complain(
        [...path, 'quantity'],
        `${quoted(quantity)} is not a quantity of this case.`,
        suggestion(quantity, known),
      )
    if ('profile' in observation) return checkProfile(observation.profile, [...path, 'profile'], complain)
    checkName(observation.gauge, draft, 'gauges', [...path, 'gauge'], complain)
    checkSeries(observation.series, [...path, 'series'], complain)
  })

export const RULES: Rule[] = [
  uniqueNames,
  timing,
  meshes,
  fields,
  boundaries,
  sources,
  structureRules,
  rain,
  sections,
  mixingZones,
  observations,
  ...QUALITY_RULES,
]
