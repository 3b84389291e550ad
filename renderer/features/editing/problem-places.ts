// From a problem's case key to the step and the thing that it is about.
import { parseKeyPath, type Problem } from '../../../solver/index.ts'
import type { Step } from '../../state/steps.ts'
import { CASE_LISTS, MESH_LISTS } from './items.ts'
import type { FieldId, Selection, EntityKind } from '../../state/entity-types.ts'

export interface Place {
  step: Step
  selection?: Selection
}

const KEYS_OF_STEPS: [Step, string[]][] = [
  ['mesh', ['mesh', 'crs', 'background']],
  ['bed', ['bed', 'friction']],
  ['boundaries', ['boundaries', 'initial', 'rain', 'infiltration', 'wind']],
  ['structures', ['structures']],
  ['sources', ['substances', 'reactions', 'temperature', 'sources', 'gauges', 'sections', 'mixingZones']],
  ['results', ['observations']],
  ['report', ['report']],
]

function inList(lists: Record<string, string>, key: unknown, index: unknown): Selection | undefined {
  const kind = Object.keys(lists).find((name) => lists[name] === key) as EntityKind | undefined
  return kind && typeof index === 'number' ? { kind, index } : undefined
}

const layer = (field: FieldId, index: unknown): Selection | undefined =>
  typeof index === 'number' ? { kind: 'layer', field, index } : undefined

function selectionAt([key, second, third]: (string | number)[]): Selection | undefined {
  if (key === 'mesh')
    return second === 'outline' ? { kind: second, index: 0 } : inList(MESH_LISTS, second, third)
  if (key === 'bed') return layer(key, second)
  if (key === 'friction') return layer(key, third)
  if (key === 'infiltration') return layer(second === 'rate' ? key : 'initialLoss', third)
  if (key === 'initial') return second === 'level' || second === 'depth' ? layer('water', third) : undefined
  return inList(CASE_LISTS, key, second)
}

/** A problem in a file has a line for its place, so it is placed by the key that names the file. */
export function placeOf(
  { place = '', file }: Problem,
  keyNaming: (file: string) => string | undefined,
): Place {
  const stepOf = (key: unknown): Step | undefined =>
    KEYS_OF_STEPS.find(([, keys]) => keys.includes(`${key}`))?.[0]
  const path = parseKeyPath(place)
  return { step: stepOf(path[0]) ?? stepOf(file && keyNaming(file)) ?? 'run', selection: selectionAt(path) }
}
