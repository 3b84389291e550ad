// What structures and wind must be, as far as can be told without the mesh.
import type { Point } from '../base/errors.ts'
import type { Complain, KeyPath } from './key-path.ts'
import type { Draft } from './schema.ts'
import { STRUCTURE_KINDS, type StructureInput } from './structures.ts'
import { listed, quoted } from './suggest.ts'
import { checkField, checkSeries } from './value-rules.ts'
import type { SeriesInput } from './values.ts'

/** Notes what is wrong with one key. The cause follows the structure's name. */
type Fault = (key: string, cause: string, remedy: string) => void

const isNegative = (series: SeriesInput): boolean =>
  Array.isArray(series) ? series.some(([, value]) => value < 0) : typeof series === 'number' && series < 0

const lengthOf = (line: Point[]): number =>
  line.slice(1).reduce((sum, [x, y], k) => sum + Math.hypot(x - line[k][0], y - line[k][1]), 0)

function checkLine({ weir, gate, bridge }: StructureInput, line: Point[], fault: Fault): void {
  if (lengthOf(line) === 0) fault('line', 'has no length', 'Draw it from one end to the other.')
  if (Array.isArray(weir?.crest) && weir.crest.length !== line.length)
    fault(
      'crest',
      `has ${weir.crest.length} crest levels for the ${line.length} points of its line`,
      'Give one level for each point, or one number.',
    )
  if (gate && isNegative(gate.opening))
    fault('opening', 'has a negative opening', 'Give the height of the gap above the sill: 0 m or more.')
  if (bridge && bridge.deck < bridge.soffit)
    fault(
      'deck',
      `has its deck at ${bridge.deck} m, below its soffit at ${bridge.soffit} m`,
      'Give both as levels: the soffit is the underside, and the deck the top.',
    )
  if (bridge?.piers && bridge.piers.count * bridge.piers.width >= lengthOf(line))
    fault('piers', 'has piers that fill its whole length', 'Give the width of one pier, across the flow.')
}

function checkConduit({ culvert, pump }: StructureInput, [from, to]: Point[], fault: Fault): void {
  if (lengthOf([from, to]) === 0) fault('to', 'starts and ends at the same point', 'Move one end.')
  if (culvert) {
    const given = (['diameter', 'span', 'rise'] as const).filter((key) => culvert[key] !== undefined)
    if (!['diameter', 'span,rise'].includes(given.join()))
      fault(
        given[0] ?? 'diameter',
        given.length > 0 ? `has ${listed(given.map(quoted), 'and')} for its size` : 'has no size',
        'Give a diameter for a pipe, or a span and a rise for a box.',
      )
  }
  if (!pump) return
  if (isNegative(pump.discharge))
    fault('discharge', 'has a negative discharge', 'Exchange "from" and "to" to pump the other way.')
  if (pump.on !== undefined && pump.off !== undefined && pump.off > pump.on)
    fault(
      'off',
      `stops at ${pump.off} m, above the ${pump.on} m at which it starts`,
      'Give an "off" level below the "on" level.',
    )
}

function checkOne(input: StructureInput, path: KeyPath, complain: Complain): void {
  const kinds = STRUCTURE_KINDS.filter((kind) => input[kind])
  if (kinds.length !== 1)
    return complain(
      path,
      `The structure ${quoted(input.name)} is ${kinds.length > 0 ? `a ${listed(kinds, 'and')}` : 'of no kind'}.`,
      `Give it one of ${listed(STRUCTURE_KINDS.map(quoted), 'or')}.`,
    )
  const [kind] = kinds
  const given = input[kind]!
  const points = 'line' in given ? given.line : [given.from, given.to]
  const fault: Fault = (key, cause, remedy) =>
    complain([...path, kind, key], `The ${kind} ${quoted(input.name)} ${cause}.`, remedy, points[0])
  const check = 'line' in given ? checkLine : checkConduit
  check(input, points, fault)
  checkSeries(input.gate?.opening, [...path, kind, 'opening'], complain)
  checkSeries(input.pump?.discharge, [...path, kind, 'discharge'], complain)
}

export function structureRules({ structures = [], infiltration, wind }: Draft, complain: Complain): void {
  structures.forEach((input, i) => checkOne(input, ['structures', i], complain))
  for (const key of ['initial', 'rate'] as const)
    checkField(infiltration?.[key], ['infiltration', key], complain)
  for (const key of ['speed', 'from'] as const) checkSeries(wind?.[key], ['wind', key], complain)
  if (wind && isNegative(wind.speed))
    complain(['wind', 'speed'], 'The speed of the wind is negative.', 'Give its direction under "from".')
}
