// The case's fields, each seen as a list of layers.
import {
  concentrationUnit,
  type Draft,
  type Field,
  type Layer,
  type Quantity,
} from '../../../solver/index.ts'
import type { Step } from '../../state/steps.ts'
import type { NumberRule } from '../../ui/numbers.ts'
import { DEFAULT_FRICTION, FRICTION_LAWS, frictionLaw } from './friction.ts'
import type { FieldId } from '../../state/entity-types.ts'

export interface FieldInfo {
  title: string
  /** What one value is called. */
  label: string
  unit: string
  quantity: Quantity
  step: Step
  rule: NumberRule
}

const waterKey = ({ initial }: Draft): 'level' | 'depth' => (initial?.depth === undefined ? 'level' : 'depth')
const motionKey = ({ initial }: Draft): 'velocity' | 'unitDischarge' =>
  initial?.unitDischarge ? 'unitDischarge' : 'velocity'

export const fieldIds = (draft: Draft): FieldId[] => [
  ...([
    'bed',
    'friction',
    'water',
    'u',
    'v',
    'initialLoss',
    'infiltration',
    'storageShare',
    'storageExchange',
  ] as const),
  ...(draft.substances ?? []).keys(),
]

export function fieldInfo(draft: Draft, id: FieldId): FieldInfo {
  if (id === 'bed')
    return { title: 'Bed', label: 'Bed level', unit: 'm', quantity: id, step: 'bed', rule: {} }
  if (id === 'friction')
    return { ...FRICTION_LAWS[frictionLaw(draft) ?? 'manning'], title: 'Friction', quantity: id, step: 'bed' }
  if (typeof id === 'number') {
    const title = `Initial ${draft.substances?.[id]?.name}`
    return {
      title,
      label: 'Concentration',
      unit: concentrationUnit(draft.substances?.[id]),
      quantity: 'concentration',
      step: 'sources',
      rule: { min: 0 },
    }
  }
  if (id === 'initialLoss' || id === 'infiltration') {
    const [title, unit, quantity] =
      id === 'initialLoss'
        ? (['Initial loss', 'mm', 'initial loss'] as const)
        : (['Infiltration', 'mm/h', 'intensity'] as const)
    return { title, label: title, unit, quantity, step: 'boundaries', rule: { min: 0 } }
  }
  if (id === 'storageShare' || id === 'storageExchange') {
    const [label, unit] = id === 'storageShare' ? ['Share of the volume', ''] : ['Exchange', '1/s']
    return {
      title: `Dead zones’ ${id === 'storageShare' ? 'share' : 'exchange'}`,
      label,
      unit,
      quantity: 'value',
      step: 'run',
      rule: { min: 0 },
    }
  }
  if (id === 'water') {
    const quantity = waterKey(draft)
    const [label, rule] = quantity === 'level' ? ['Level', {}] : ['Depth', { min: 0 }]
    return { title: `Initial ${quantity}`, label, unit: 'm', quantity, step: 'boundaries', rule }
  }
  const axis = id === 'u' ? 'x' : 'y'
  const [label, unit, quantity] =
    motionKey(draft) === 'velocity'
      ? ['Velocity', 'm/s', id]
      : ['Unit discharge', 'm²/s', `q${axis}` as const]
  return {
    title: `Initial ${label.toLowerCase()}, ${axis}`,
    label,
    unit,
    quantity,
    step: 'boundaries',
    rule: {},
  }
}

function fieldOf(draft: Draft, id: FieldId): Field | undefined {
  if (id === 'bed') return draft.bed
  if (id === 'friction') return Object.values(draft.friction ?? {})[0] as Field | undefined
  if (id === 'initialLoss') return draft.infiltration?.initial
  if (id === 'infiltration') return draft.infiltration?.rate
  if (id === 'storageShare') return draft.transport?.storage?.share
  if (id === 'storageExchange') return draft.transport?.storage?.exchange
  if (id === 'water') return draft.initial?.[waterKey(draft)]
  if (typeof id === 'number') return draft.substances?.[id]?.initial
  return draft.initial?.[motionKey(draft)]?.[id === 'u' ? 0 : 1]
}

export const layersOf = (draft: Draft, id: FieldId): Layer[] => [fieldOf(draft, id) ?? []].flat()

/** A zone or a material: it changes part of what lies under it. */
export const isPartial = (layer: Layer): layer is Extract<Layer, { in: unknown } | { material: unknown }> =>
  typeof layer === 'object' && ('in' in layer || 'material' in layer)

function asField(layers: Layer[]): Field | undefined {
  if (layers.length === 0) return undefined
  return layers.length === 1 && !isPartial(layers[0]) ? layers[0] : layers
}

export function setLayers(draft: Draft, id: FieldId, layers: Layer[]): void {
  const field = asField(layers)
  if (id === 'bed') draft.bed = field
  else if (id === 'friction')
    draft.friction =
      field === undefined ? undefined : ({ [frictionLaw(draft) ?? 'manning']: field } as Draft['friction'])
  else if (typeof id === 'number') draft.substances![id].initial = field
  else if (id === 'initialLoss' || id === 'infiltration') {
    const initial = id === 'initialLoss' ? field : draft.infiltration?.initial
    const rate = (id === 'infiltration' ? field : draft.infiltration?.rate) ?? 0
    draft.infiltration = initial === undefined && rate === 0 ? undefined : { initial, rate }
  } else if (id === 'storageShare' || id === 'storageExchange') {
    const changed = { [id === 'storageShare' ? 'share' : 'exchange']: field ?? 0 }
    draft.transport = {
      ...draft.transport,
      storage: { share: 0, exchange: 0, ...draft.transport?.storage, ...changed },
    }
  } else if (id === 'water') draft.initial = { ...draft.initial, [waterKey(draft)]: field }
  else {
    const pair = draft.initial?.[motionKey(draft)] ?? [0, 0]
    draft.initial = { ...draft.initial, [motionKey(draft)]: pair.with(id === 'u' ? 0 : 1, field ?? 0) }
  }
}

/** A zone goes on top. What covers the whole model goes under the zones, so that it does not hide them. */
export function addLayer(draft: Draft, id: FieldId, layer: Layer): number {
  const layers = layersOf(draft, id)
  if (id === 'friction' && layers.length === 0 && isPartial(layer)) layers.push(DEFAULT_FRICTION)
  const index = isPartial(layer) ? layers.length : layers.findLastIndex((other) => !isPartial(other)) + 1
  setLayers(draft, id, layers.toSpliced(index, 0, layer))
  return index
}

/** A value that leaves the model much as it is, for a new zone to start from. */
export function zoneValue(draft: Draft, id: FieldId): { value: number } | { add: number } {
  if (id === 'bed') return { add: 1 }
  const base = layersOf(draft, id).find((layer) => typeof layer === 'number')
  return { value: base ?? (id === 'friction' && !draft.friction ? DEFAULT_FRICTION : 1) }
}
