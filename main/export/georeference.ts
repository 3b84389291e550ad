// Where and when a model is: its coordinate system and its start date, as formats want them.
import { existsSync, readFileSync } from 'node:fs'
import { basename, extname } from 'node:path'
import type { Model } from '../../solver/index.ts'
import { crsDefinition } from '../formats/crs.ts'
import { writeWholePieces, type Exported } from './output.ts'

export function epsgNumber({ crs }: Pick<Model, 'crs'>): number | undefined {
  return crs ? Number(crs.slice('EPSG:'.length)) : undefined
}

export function wktOf({ crs }: Model): string | undefined {
  return crs ? crsDefinition(crs)?.wkt : undefined
}

/** `clock` is the year, month, day, hour, minute and second as the case gives them. `zone` is as in "+02:00". */
export function startParts({ startDate }: Model): { clock: number[]; zone: string } | undefined {
  const parts = /^(\d+)-(\d+)-(\d+)(?:[T ](\d+):(\d+)(?::(\d+))?)?.*?([+-]\d\d:\d\d)?$/.exec(startDate ?? '')
  if (!parts) return undefined
  return { clock: parts.slice(1, 7).map((part) => Number(part ?? 0)), zone: parts[7] ?? '' }
}

/** Puts a .prj file beside a file whose format has no place for a coordinate system. */
export async function writeProjection(model: Model, path: string): Promise<Exported> {
  if (!model.crs) return { paths: [], warnings: [] }
  const without = (reason: string): Exported => ({
    paths: [],
    warnings: [`${reason} Set the coordinate system to ${model.crs} in the program that opens the export.`],
  })
  const wkt = wktOf(model)
  if (!wkt)
    return without(`No .prj file was written, because the definition of ${model.crs} is not built in.`)
  const beside = `${path.slice(0, -extname(path).length)}.prj`
  if (!existsSync(beside)) await writeWholePieces(beside, [wkt])
  // It may belong to a shapefile or a grid of the same name.
  else if (readFileSync(beside, 'utf8') !== wkt)
    return without(`${basename(beside)} was already there with other contents, and was left as it is.`)
  return { paths: [beside], warnings: [] }
}
