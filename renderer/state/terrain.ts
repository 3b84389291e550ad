import type { Draft } from '../../solver/case/schema.ts'
import type { FieldFile } from '../../solver/case/values.ts'

/** The files that the bed is taken from, lowest layer first. */
export function terrainFiles({ bed }: Draft): FieldFile[] {
  return [bed].flat().filter((layer) => typeof layer === 'object' && 'file' in layer)
}
