import type { Draft, FieldFile } from '../../solver/index.ts'

/** The files that the bed is taken from, lowest layer first. */
export function terrainFiles({ bed }: Draft): FieldFile[] {
  return [bed].flat().filter((layer) => typeof layer === 'object' && 'file' in layer)
}
