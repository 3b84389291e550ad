// The things of a draft as the window lists and draws them.
import { amountUnit, formatQuantity, structureKind, type Draft, type Layer } from '../../../solver/index.ts'
import type { Step } from '../../state/steps.ts'
import type { IconName } from '../../ui/icons.ts'
import { baseName } from '../../ui/paths.ts'
import { BOUNDARY_KINDS, boundaryKind } from './boundary-kinds.ts'
import { fieldIds, fieldInfo } from './fields.ts'
import { itemsOf, nameOf } from './items.ts'
import type { FieldId, Items, Selection, EntityKind } from '../../state/entity-types.ts'

export interface Entity extends Selection {
  key: string
  item: Items[EntityKind]
  step: Step
  /** What kind of thing it is. */
  noun: string
  title: string
  detail: string
  icon: IconName
}

const KINDS: Record<Exclude<EntityKind, 'layer'>, [noun: string, icon: IconName, step: Step]> = {
  outline: ['Outline', 'polygon', 'mesh'],
  riverLine: ['River line', 'line', 'mesh'],
  hole: ['Island', 'island', 'mesh'],
  breakline: ['Breakline', 'line', 'mesh'],
  refine: ['Refinement', 'mesh', 'mesh'],
  boundary: ['Boundary', 'boundary', 'boundaries'],
  rain: ['Rain', 'rain', 'boundaries'],
  structure: ['Structure', 'weir', 'structures'],
  source: ['Source', 'source', 'sources'],
  substance: ['Substance', 'substance', 'sources'],
  reaction: ['Reaction', 'reaction', 'sources'],
  gauge: ['Gauge', 'gauge', 'sources'],
  section: ['Section', 'section', 'sources'],
  mixingZone: ['Mixing zone', 'zone', 'sources'],
}

export const keyOf = ({ kind, field, index }: Selection): string => `${kind}/${field ?? ''}/${index}`

function detailOf(kind: EntityKind, item: unknown, { substances = [] }: Draft): string {
  if (kind === 'refine') return formatQuantity((item as Items['refine']).size, 'm')
  if (kind === 'boundary') return BOUNDARY_KINDS[boundaryKind(item as Items['boundary'])].short
  if (kind === 'structure') return structureKind(item as Items['structure']) ?? ''
  if (kind === 'mixingZone') return (item as Items['mixingZone']).source
  if (kind !== 'source') return ''
  const { mass, discharge } = item as Items['source']
  if (mass) {
    const units = new Set(
      Object.keys(mass).map((key) => amountUnit(substances.find(({ name }) => name === key))),
    )
    const total = Object.values(mass).reduce((sum, amount) => sum + amount, 0)
    return units.size > 1 ? 'spill' : formatQuantity(total, [...units][0] ?? 'kg')
  }
  return typeof discharge === 'number' ? formatQuantity(discharge, 'm³/s') : 'series'
}

function describeLayer(layer: Layer, title: string, zone: number, unit: string): [string, string] {
  const amount = (value: number): string => formatQuantity(value, unit, 6)
  if (typeof layer === 'number') return [title, amount(layer)]
  if ('file' in layer)
    return [title === 'Bed' ? baseName(layer.file) : `${title}: ${baseName(layer.file)}`, '']
  if ('profile' in layer) return [`${title} profile`, '']
  if ('points' in layer) return ['Soundings', String(layer.points.length)]
  if ('sections' in layer) return ['Cross-sections', String(layer.sections.length)]
  if ('material' in layer) return [`Material ${layer.material}`, amount(layer.value)]
  const detail = 'add' in layer ? `${layer.add < 0 ? '' : '+'}${amount(layer.add)}` : amount(layer.value)
  return [`${title} zone ${zone}`, detail]
}

function layerEntities(draft: Draft, field: FieldId): Entity[] {
  const { title: fieldTitle, unit, step } = fieldInfo(draft, field)
  const icon = field === 'bed' ? 'terrain' : field === 'friction' ? field : 'water'
  let zones = 0
  return itemsOf(draft, { kind: 'layer', field }).map((item, index) => {
    if (typeof item === 'object' && 'in' in item) zones++
    const [title, detail] = describeLayer(item, fieldTitle, zones, unit)
    const at = { kind: 'layer', field, index } as const
    return { ...at, key: keyOf(at), item, step, noun: fieldTitle, title, detail, icon }
  })
}

export function listEntities(draft: Draft): Entity[] {
  const listed = (Object.keys(KINDS) as (keyof typeof KINDS)[]).flatMap((kind) => {
    const [noun, icon, step] = KINDS[kind]
    return itemsOf(draft, { kind }).map((item, index): Entity => {
      const title = nameOf(item) ?? (kind === 'outline' ? noun : `${noun} ${index + 1}`)
      return {
        kind,
        index,
        key: keyOf({ kind, index }),
        item,
        step,
        noun,
        title,
        detail: detailOf(kind, item, draft),
        icon: (kind === 'structure' && structureKind(item as Items['structure'])) || icon,
      }
    })
  })
  return [...listed, ...fieldIds(draft).flatMap((field) => layerEntities(draft, field))]
}
