// Structures, rain and wind: what they are, and what the run found at them.
import {
  asSeries,
  describeStructure,
  formatDuration,
  formatQuantity,
  formatRange,
  MM_PER_HOUR,
  overTime,
  regimeTimes,
  STRUCTURE_NOUNS,
  structureHydrograph,
  structureLevels,
  structureSection,
  valueRange,
  type Series,
} from '../../../solver/index.ts'
import { addChart, dischargeCell, fromZero, inGroups, levelCell, quoted, type Context } from './context.ts'

/** More than these have the tables and the hydrographs alone. */
const MOST_DRAWN = 6
const SECTION_HEIGHT = 130

/** It follows the boundaries and sources, in their section. */
export function weather(context: Context): void {
  const { rain, infiltration, wind, mesh } = context.model
  if (rain.length === 0 && !infiltration && !wind) return
  const range = (values: Float64Array, unit: string, size = 1): string =>
    formatRange(valueRange(values.map((value) => value / size)), unit)
  context.document.subsection('Rain and wind')
  context.document.list([
    ...rain.map(
      ({ name, nodes, intensity }) =>
        `${quoted(name)}: ${range(intensity.values, 'mm/h', MM_PER_HOUR)}, on ${nodes.length === mesh.x.length ? 'the whole model' : 'a zone'}.`,
    ),
    !!infiltration &&
      `The ground takes ${range(infiltration.initial, 'mm', 1e-3)} at first, and then ${range(infiltration.rate, 'mm/h', MM_PER_HOUR)}.`,
    !!wind &&
      `Wind of ${range(wind.speed.values, 'm/s')}, from ${range(
        wind.from.values.map((angle) => ((angle % 360) + 360) % 360),
        '',
      )}°.`,
  ])
  const varying = rain.filter(({ intensity }) => intensity.times.length > 1)
  const inMillimetres = ({ times, values }: Series): Series => ({
    times,
    values: values.map((value) => value / MM_PER_HOUR),
  })
  for (const group of inGroups(varying))
    addChart(context, 'Rain.', {
      series: group.map(({ name, intensity }) => asSeries(name, inMillimetres(intensity))),
      ...{ ...overTime(context.model), ...fromZero('Intensity', 'mm/h') },
    })
}

export function structures(context: Context): void {
  const { model, results, document } = context
  const { steady } = model.flow
  const flows = results.curves.structures ?? []
  if (flows.length === 0) return
  document.section('Structures')
  document.table('The structures.', {
    headings: ['Name', 'Kind', 'Dimensions'],
    rows: model.structures.map((each) => [each.name, STRUCTURE_NOUNS[each.kind], describeStructure(each)]),
  })
  document.table(
    steady
      ? 'The steady flow at each structure.'
      : 'The flow at each structure, and the time in each regime.',
    {
      headings: [
        'Name',
        ...(steady ? ['Discharge', 'Upstream', 'Downstream'] : ['Peak discharge', 'Highest headwater']),
        'Regime',
      ],
      rows: model.structures.map(({ name }, k) => {
        const found = results.summary.structures![name]
        if (steady)
          return [
            name,
            dischargeCell(context, found.discharge),
            ...[found.upstreamLevel, found.downstreamLevel].map((level) => levelCell(context, level)),
            found.regime,
          ]
        const times = regimeTimes(flows[k], model.duration).map(
          ([regime, seconds]) => `${regime} ${formatDuration(seconds)}`,
        )
        return [
          name,
          dischargeCell(context, found.maxDischarge),
          levelCell(context, found.maxUpstreamLevel),
          times.join(', '),
        ]
      }),
    },
  )
  const named = model.structures.map(({ name }, k): [string, Series] => [name, flows[k].discharge])
  for (const group of steady ? [] : inGroups(named))
    addChart(context, 'Discharge through the structures.', {
      ...structureHydrograph('', group),
      ...overTime(model),
    })
  model.structures.slice(0, flows.length > MOST_DRAWN ? 0 : undefined).forEach((structure, k) => {
    const peak = formatQuantity(flows[k].maxDischarge, 'm³/s')
    const caption = `Section of ${quoted(structure.name)}, which passes ${steady ? '' : 'up to '}${peak}.`
    addChart(context, caption, structureSection(structure, flows[k]), SECTION_HEIGHT)
    if (!steady && flows[k].maxDischarge > 0)
      addChart(
        context,
        `Water levels at ${quoted(structure.name)}.`,
        { ...structureLevels(structure, flows[k]), ...overTime(model) },
        SECTION_HEIGHT,
      )
  })
}
