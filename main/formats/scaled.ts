// A file reference's `scale`: the last thing that is done to its values.
import type { FieldData } from '../../solver/index.ts'

export const scaledValues = <Data extends { values: Float64Array }>(data: Data, scale = 1): Data =>
  scale === 1 ? data : { ...data, values: data.values.map((value) => value * scale) }

export function scaledField(data: FieldData, scale = 1): FieldData {
  if (scale === 1) return data
  if (data.kind === 'sections')
    return { ...data, sections: data.sections.map((section) => scaledValues(section, scale)) }
  if (data.kind !== 'raster') return scaledValues(data, scale)
  return {
    ...data,
    sample: async (...points) => (await data.sample(...points)).map((value) => value * scale),
  }
}
