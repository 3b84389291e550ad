// What the unsteady flow file, or the plan's HDF copy of it, prescribes on each boundary line and area.
import { quoted, type Point } from '../../../solver/index.ts'
import { rowOf, single } from './hdf.ts'
import type { RasModel } from './model.ts'
import { parseInterval, parseRasStamp, parseRasTime, type RasText } from './text.ts'

export type Kind = 'discharge' | 'level' | 'slope' | 'rating' | 'rain'

/** In the model's own units, with times in seconds from the run's start. */
export interface Condition {
  area: string
  /** Blank for a whole area. */
  line: string
  kind: Kind
  /** A slope is the second number of its one pair. Rain is the depth that fell since the time before. */
  pairs: Point[]
  where: string
}

const GROUP = 'Event Conditions/Unsteady/Boundary Conditions'
const HDF_KINDS: Record<string, Kind | undefined> = {
  'Flow Hydrographs': 'discharge',
  'Stage Hydrographs': 'level',
  'Normal Depths': 'slope',
  'Rating Curves': 'rating',
  'Precipitation Hydrographs': 'rain',
}
const TEXT_KINDS: Record<string, Kind | undefined> = {
  'Flow Hydrograph': 'discharge',
  'Stage Hydrograph': 'level',
  'Friction Slope': 'slope',
  'Rating Curve': 'rating',
  'Precipitation Hydrograph': 'rain',
}
const ABSENT = 'Whatever water it brings or takes is absent.'

function fromHdf({ conversion, hdf, areas, start }: RasModel, listsOthers: boolean): Condition[] {
  return hdf.names(GROUP).flatMap((group) =>
    hdf.names(`${GROUP}/${group}`).flatMap((name): Condition[] => {
      const path = `${GROUP}/${group}/${name}`
      const [, area, line = ''] = /^(?:2D|SA): (.*?)(?: BCLine: (.*))?$/.exec(name) ?? []
      const kind = Object.hasOwn(HDF_KINDS, group) ? HDF_KINDS[group] : undefined
      if (!kind || !areas.some((each) => each.name === area)) {
        if (listsOthers)
          conversion.leaveOut(`${quoted(name)} among the ${group.toLowerCase()}`, hdf.where(path), ABSENT)
        return []
      }
      const table = hdf.needed(path, kind === 'slope' ? undefined : 2)
      const about = hdf.attributes(path)
      const unit = parseInterval(`1${about.Interval ?? 'Days'}`)
      const shift = parseRasStamp(about['Start Date']) - start || 0
      const pairs = Array.from({ length: table.rows }, (_, row): Point => {
        const [first, second] = rowOf(table, row)
        if (kind === 'slope') return [0, single(first)]
        return [kind === 'rating' ? single(first) : Math.round(first * unit) + shift, single(second)]
      })
      if (!pairs.flat().every(Number.isFinite)) hdf.refuse(path, 'Some of its values are not numbers.')
      return [{ area, line, kind, pairs, where: hdf.where(path) }]
    }),
  )
}

function textPairs({ start }: RasModel, block: RasText, key: string, kind: Kind): Point[] {
  if (kind === 'slope') return [[0, block.number(key) ?? NaN]]
  if (kind === 'rating') {
    const values = block.table(key, 2)
    return values.flatMap((level, i): Point[] => (i % 2 ? [] : [[level, values[i + 1]]]))
  }
  const interval = parseInterval(block.value('Interval'))
  if (!(interval > 0))
    block.refuse(block.all(key)[0], 'The hydrograph has no interval from seconds to weeks.')
  const [day, time] = block.value('Fixed Start Date/Time')?.split(',') ?? []
  const shift = block.value('Use Fixed Start Time') === 'True' ? parseRasTime(day, time) - start || 0 : 0
  const [factor = 1, least = -Infinity] = ['QMult', 'QMin'].map((suffix) => block.number(`${key} ${suffix}`))
  return block
    .table(key)
    .map((value, i): Point => [shift + i * interval, Math.max(value * factor, least)])
    .filter(([, value]) => !Number.isNaN(value))
}

function fromText(model: RasModel, flow: RasText, computed: Condition[]): Condition[] {
  const { conversion, areas } = model
  return flow.blocks('Boundary Location').flatMap((block): Condition[] => {
    const place = block.entries[0].value.split(',').map((part) => part.trim())
    const [area = '', line = ''] = [place[5], place[7]]
    const where = block.where()
    const label = quoted(place.filter(Boolean).join(', '))
    const key = block.entries.find((entry) => Object.hasOwn(TEXT_KINDS, entry.key))?.key
    if (!key || !areas.some(({ name }) => name === area)) {
      const what = block.entries
        .slice(1)
        .find((entry) => entry.key !== 'Interval')
        ?.key.toLowerCase()
      conversion.leaveOut(
        `The ${what ?? 'condition'} at ${label}`,
        where,
        place[0] ? `It is on a 1D reach. ${ABSENT}` : ABSENT,
      )
      return []
    }
    const kind = TEXT_KINDS[key]!
    const run = computed.find((other) => other.area === area && other.line === line)
    if (block.value('Use DSS') === 'True') {
      if (!run)
        conversion.leaveOut(
          `The DSS record for ${label}`,
          where,
          `DSS files are not read. ${ABSENT} Run the plan in HEC-RAS and import it again: its HDF file then holds the values.`,
        )
      return run ? [run] : []
    }
    const pairs = textPairs(model, block, key, kind)
    if (pairs.length === 0 || !pairs.flat().every(Number.isFinite))
      block.refuse(block.all(key)[0], `${key} has no values, or a blank one.`)
    const differs = ([at, value]: Point): boolean =>
      pairs.some((pair) => pair[0] === at && Math.abs(pair[1] - value) > 1e-4 * Math.abs(value))
    if (run && (run.kind !== kind || run.pairs.slice(0, 1000).some(differs)))
      conversion.leaveOut(
        `The values at ${label} that the plan was last run with`,
        run.where,
        'The flow file has changed since, and its values are used. The results may not be comparable.',
      )
    return [{ area, line, kind, pairs, where }]
  })
}

export function conditionsOf(model: RasModel): Condition[] {
  const computed = fromHdf(model, !model.flow)
  return model.flow ? fromText(model, model.flow, computed) : computed
}
