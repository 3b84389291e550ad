// A GIS layer of structures: one for each line, with its sizes from the layer's table.
import {
  INLET_NAMES,
  STRUCTURE_KINDS,
  STRUCTURE_NOUNS,
  type CulvertInput,
  type Point,
  type StructureInput,
  type StructureKind,
} from '../../../solver/index.ts'
import { notify } from '../../ui/notices.ts'
import { addStructure, usualStructure } from '../editing/structures.ts'
import type { Purpose } from './purposes.ts'

/** The columns that a key is read from, in lower case without punctuation: its own name, and then other programs'. */
const COLUMNS = {
  name: ['name', 'id', 'label'],
  crest: ['crest', 'crestlevel', 'level', 'elevation', 'z'],
  coefficient: ['coefficient', 'coefficien'],
  sill: ['sill', 'silllevel'],
  opening: ['opening'],
  soffit: ['soffit', 'lowchord'],
  deck: ['deck', 'highchord'],
  'pier count': ['piers', 'piercount'],
  'pier width': ['pierwidth'],
  loss: ['loss'],
  'upstream invert': ['invertfrom', 'usinvert', 'invertus', 'inletinvert'],
  'downstream invert': ['invertto', 'dsinvert', 'invertds', 'outletinvert'],
  diameter: ['diameter', 'diam'],
  span: ['span', 'width'],
  rise: ['rise', 'height'],
  length: ['length'],
  manning: ['manning', 'manningn', 'n'],
  inlet: ['inlet'],
  entranceLoss: ['entranceloss', 'entrancelo'],
  barrels: ['barrels'],
  flap: ['flap'],
  discharge: ['discharge', 'capacity'],
  on: ['on'],
  off: ['off'],
}

type Key = keyof typeof COLUMNS

/** One row of the table. It notes the keys that had to be made up. */
class Row {
  private readonly cells: Map<string, unknown>
  private readonly lacking: Set<string>

  constructor(attributes: Record<string, unknown>, lacking: Set<string>) {
    this.cells = new Map(
      Object.entries(attributes).map(([key, cell]) => [key.toLowerCase().replace(/[^a-z]/g, ''), cell]),
    )
    this.lacking = lacking
  }

  text(key: Key): string | undefined {
    return COLUMNS[key]
      .map((column) => String(this.cells.get(column) ?? '').trim())
      .find((text) => text !== '')
  }

  number(key: Key): number | undefined {
    const value = Number(this.text(key))
    return Number.isFinite(value) ? value : undefined
  }

  /** A GIS fills an unused size with 0. */
  size(key: Key): number | undefined {
    return this.number(key)! > 0 ? this.number(key) : undefined
  }

  or<Value>(key: Key, value: Value | undefined, usual: Value): Value {
    if (value === undefined) this.lacking.add(key)
    return value ?? usual
  }

  level(key: Key, usual: number): number {
    return this.or(key, this.number(key), usual)
  }
}

function culvertOf(row: Row, usual: CulvertInput): CulvertInput {
  const [span, rise] = [row.size('span'), row.size('rise')]
  const isBox = !row.size('diameter') && span && rise
  const inlet = INLET_NAMES.find((name) => name === row.text('inlet'))
  const barrels = row.size('barrels')
  return {
    ...{ from: usual.from, to: usual.to },
    inverts: [
      row.level('upstream invert', usual.inverts[0]),
      row.level('downstream invert', usual.inverts[1]),
    ],
    ...(isBox ? { span, rise } : { diameter: row.or('diameter', row.size('diameter'), usual.diameter) }),
    manning: row.or('manning', row.size('manning'), usual.manning),
    inlet: row.or('inlet', inlet, isBox ? 'box-square-headwall' : usual.inlet),
    ...{
      length: row.size('length'),
      entranceLoss: row.size('entranceLoss'),
      barrels: barrels && Math.ceil(barrels),
    },
    flap: /^(1|t|true|y|yes)$/i.test(row.text('flap') ?? '') || undefined,
  }
}

export function structureOfRow(
  kind: StructureKind,
  line: Point[],
  attributes: Record<string, unknown>,
  lacking: Set<string>,
): StructureInput {
  const row = new Row(attributes, lacking)
  const name = row.text('name')?.slice(0, 190) ?? STRUCTURE_NOUNS[kind]
  const { weir, gate, bridge, culvert, pump } = usualStructure(kind, line)
  if (culvert) return { name, culvert: culvertOf(row, culvert) }
  if (weir) {
    const crest = row.or<number | 'bed'>('crest', row.number('crest'), 'bed')
    return { name, weir: { line, crest, coefficient: row.size('coefficient') } }
  }
  if (gate)
    return { name, gate: { line, sill: row.level('sill', gate.sill), opening: row.level('opening', 0.5) } }
  if (pump)
    return {
      name,
      pump: { ...pump, discharge: row.level('discharge', 0.5), on: row.number('on'), off: row.number('off') },
    }
  const [count, width] = [row.size('pier count'), row.size('pier width')]
  const piers = count ? { count: Math.round(count), width: row.or('pier width', width, 1) } : undefined
  const [soffit, deck] = [row.level('soffit', bridge!.soffit), row.level('deck', bridge!.deck)]
  return { name, bridge: { line, soffit, deck, piers, loss: row.size('loss') } }
}

export const STRUCTURE_PURPOSES: Purpose[] = STRUCTURE_KINDS.map((kind) => ({
  label: `${kind === 'weir' ? 'Weirs or levee' : STRUCTURE_NOUNS[kind]}s, one for each line`,
  holds: 'shapes',
  step: 'structures',
  needsLines: true,
  apply(draft, { geometry }) {
    const lacking = new Set<string>()
    const added = geometry!.lines.map((line, k) => {
      const { name, ...keys } = structureOfRow(kind, line, geometry!.lineAttributes?.[k] ?? {}, lacking)
      return addStructure(draft, name, keys)
    })
    if (lacking.size > 0)
      notify(
        `The layer’s table leaves out: ${[...lacking].join(', ')}. Usual values, or the terrain’s, were filled in. Check them.`,
      )
    return added.length === 1 ? added[0] : undefined
  },
}))
