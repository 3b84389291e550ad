// Bed friction, by one law or by zones, and the eddy viscosity.
import { quoted, type Case } from '../../../solver/index.ts'
import { plainNumber } from '../../formats/text/numbers.ts'
import { COMPARED_DEPTH, mean } from '../conversion.ts'
import { depthIn, hasNode, variableIn, type TelemacModel } from './model.ts'
import { linesOf, numbersOf, refuseLine, startsWithNumber } from './tables.ts'

/** By TELEMAC's number for each, from 0. */
const LAWS = ['NOFR', 'HAAL', 'CHEZ', 'STRI', 'MANN', 'NIKU', 'LOGW', 'COWH']
const OUR_LAWS: Record<string, 'strickler' | 'manning' | 'nikuradse' | undefined> = {
  STRI: 'strickler',
  MANN: 'manning',
  NIKU: 'nikuradse',
  // In rough turbulent flow, which a river is, these two tend to Nikuradse's law.
  HAAL: 'nikuradse',
  COWH: 'nikuradse',
}

interface Roughness {
  law: string
  value: number
}

function zoneTable({ conversion, steering }: TelemacModel): Map<number, Roughness> {
  const reading = steering.file('frictionFile')
  const zones = new Map<number, Roughness>()
  for (const row of linesOf(reading)) {
    if (/^END\b/i.test(row.text)) break
    if (!startsWithNumber(row)) continue
    const [zone] = numbersOf(reading, row, 1)
    const law = row.words[1]?.toUpperCase().slice(0, 4)
    const value = law === 'NOFR' ? 0 : plainNumber(row.words[2] ?? '')
    if (!LAWS.includes(law) || law === 'LOGW' || !(value >= 0))
      refuseLine(reading, row, 'This is not a zone’s number, a law of bed friction and its coefficient.')
    if (row.words.slice(3).some((word) => /^(?!NULL|NOFR)[a-z]/i.test(word)))
      conversion.leaveOut(
        'Friction of walls or plants in the zones',
        reading.source.name,
        'Only the bed’s friction acts, so levels may be lower.',
      )
    zones.set(zone, { law, value })
  }
  return zones
}

function zoneNumbers(model: TelemacModel): Float64Array {
  const { steering, geometry, mesh } = model
  const key = (['zonesFile', 'dataFile'] as const).find((name) => steering.text(name))
  const inGeometry = key !== 'zonesFile' && variableIn(geometry.variables, 'zone')
  if (inGeometry) return inGeometry.map(Math.round)
  const reading = steering.file(key ?? 'zonesFile')
  const numbers = new Float64Array(mesh.x.length).fill(NaN)
  for (const row of linesOf(reading).filter(startsWithNumber)) {
    const [node, zone] = numbersOf(reading, row, 2)
    if (!hasNode(model, node)) refuseLine(reading, row, `The mesh has no node ${node}.`)
    numbers[node - 1] = zone
  }
  const missing = numbers.findIndex(Number.isNaN)
  return missing < 0
    ? numbers
    : refuseLine(reading, undefined, `Node ${missing + 1} has no zone: the file may be cut short.`)
}

function roughnessAtNodes(model: TelemacModel): Roughness[] {
  const { steering, geometry, mesh } = model
  if (steering.flag('frictionData')) {
    const zones = zoneTable(model)
    return Array.from(
      zoneNumbers(model),
      (zone) => zones.get(zone) ?? steering.refuse('frictionFile', `has no zone ${zone}`),
    )
  }
  const law = LAWS[steering.number('frictionLaw', 0)]
  if (!law || law === 'LOGW') steering.refuse('frictionLaw', 'is not a law of bed friction')
  const values = variableIn(geometry.variables, 'friction')
  const value = steering.number('friction', 50)
  return Array.from(mesh.x, (_, node) => ({ law, value: values?.[node] ?? value }))
}

/** The n that gives the same drag at one depth. */
function manningAt({ law, value }: Roughness, depth: number): number {
  if (law === 'NOFR' || value === 0) return 0
  if (law === 'MANN') return value
  if (law === 'STRI') return 1 / value
  return depth ** (1 / 6) / (law === 'CHEZ' ? value : 18 * Math.log10(Math.max((12 * depth) / value, Math.E)))
}

export function frictionOf(model: TelemacModel, startDepth: Float64Array): Case['friction'] {
  const { conversion, steering, fields, results, mesh } = model
  const nodes = roughnessAtNodes(model)
  const laws = [...new Set(nodes.map(({ law }) => law))]
  const where = steering.where(steering.flag('frictionData') ? 'frictionFile' : 'frictionLaw')
  if (laws.join() === 'NOFR') return undefined
  if (laws.some((law) => law === 'HAAL' || law === 'COWH'))
    conversion.leaveOut(
      'Haaland’s or Colebrook and White’s friction law',
      where,
      'Nikuradse’s is used with the same roughness. It gives less drag in slow, smooth flow.',
    )
  const ours = new Set(laws.map((law) => OUR_LAWS[law]))
  const [only] = ours
  if (ours.size === 1 && only)
    return {
      [only]: fields.add(
        'BOTTOM FRICTION',
        Float64Array.from(nodes, ({ value }) => value),
      ),
    } as Case['friction']
  const depths = (results && depthIn(results.variables, mesh.bed)) ?? startDepth
  const usual = mean([...depths].filter((depth) => depth > COMPARED_DEPTH)) || 1
  if (laws.some((law) => !['NOFR', 'MANN', 'STRI'].includes(law)))
    conversion.leaveOut(
      laws.length > 1 ? 'Several friction laws together' : 'Chézy’s friction law',
      where,
      `Manning’s n gives the same drag at the depths of ${results ? quoted(results.name) : 'the start'}. At half or twice those depths the drag is off by a quarter.`,
    )
  const values = Float64Array.from(nodes, (node, i) =>
    manningAt(node, depths[i] > COMPARED_DEPTH ? depths[i] : usual),
  )
  return { manning: fields.add('BOTTOM FRICTION', values) }
}

/** TELEMAC's default is water's own, 10⁻⁶ m²/s, or 10⁻⁴ in old releases. Neither changes a river. */
export const NEGLIGIBLE_DIFFUSIVITY = 1e-4
/** The eddy viscosity of uniform flow in a wide channel, over depth × shear velocity: κ / 6. */
const BED_MIXING = 0.07

export function viscosityOf({
  conversion,
  steering,
}: TelemacModel): number | { depth?: number; smagorinsky?: number } | undefined {
  if (!steering.flag('isViscous', true)) return undefined
  const model = steering.number('turbulence', 1)
  const constant = steering.number('viscosity', 0)
  const replace = (what: string, effect: string): void =>
    conversion.leaveOut(
      what,
      steering.where('turbulence'),
      `${effect} Eddies and the spread of speed across the river may differ.`,
    )
  if (model === 1) return constant > NEGLIGIBLE_DIFFUSIVITY ? constant : undefined
  if (model === 4) return { smagorinsky: 0.1 }
  if (model === 2) {
    replace('Elder’s viscosity along the flow', 'His value across the flow is used in both directions.')
    return { depth: steering.numbers('elder')[1] ?? 0.6 }
  }
  const name =
    { 3: 'k-ε', 5: 'mixing length', 6: 'Spalart-Allmaras' }[model] ??
    steering.refuse('turbulence', 'is not one of 1 to 6')
  replace(
    `The ${name} turbulence model`,
    'The viscosity is that of the bed’s shear and of Smagorinsky’s model.',
  )
  return { depth: BED_MIXING, smagorinsky: 0.1 }
}
