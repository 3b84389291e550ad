// The .aux.xml beside a raster, where GDAL, QGIS and ArcGIS put what they do not write into the raster itself.
import { companionNames, sidecarName } from '../companions.ts'
import type { Affine } from '../content.ts'
import { systemOfWkt } from '../coordinates/prj.ts'
import type { System } from '../coordinates/system.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { wholeFile, type ReadContext } from '../read-context.ts'
import { decodeBytes } from '../text/decode.ts'
import { fieldNumber } from '../text/numbers.ts'
import { checkAffine } from './affine.ts'

/** As in GDAL, each overrules the raster's own. */
export interface Sidecar {
  affine?: Affine
  system?: System
  /** Bands count from 0. */
  band(index: number): { nodata?: number; scale?: number; offset?: number; unit?: string }
}

const ENTITIES: Record<string, string> = { quot: '"', apos: "'", lt: '<', gt: '>', amp: '&' }

export const xmlWords = (text: string): string =>
  text.replace(/&(quot|apos|lt|gt|amp);/g, (_, name: string) => ENTITIES[name]).trim()

function textIn(xml: string, tag: string): string | undefined {
  const text = new RegExp(`<${tag}(?: [^<>]*)?>([^<]+)`).exec(xml)?.[1]
  return text && xmlWords(text)
}

function numberIn(xml: string, tag: string): number | undefined {
  const value = fieldNumber(textIn(xml, tag) ?? '')
  // Anything larger is nodata already, and as a scale it would overflow.
  return Math.abs(value) < 1e30 ? value : undefined
}

export function readSidecar(reading: ReadContext): Sidecar {
  const { file } = reading.reference
  // One that would not be copied into the project must not count.
  const source = companionNames(file).includes(sidecarName(file)) && reading.files.open(sidecarName(file))
  const xml = source ? decodeBytes(wholeFile(source, FORMAT_LIMITS.documentBytes)) : ''
  const [whole, ...bands] = xml.split('<PAMRasterBand')
  const terms = textIn(whole, 'GeoTransform')
    ?.split(',')
    .map((term) => fieldNumber(term.trim()))
  return {
    affine: terms?.length === 6 ? checkAffine(reading, terms as Affine) : undefined,
    system: systemOfWkt(textIn(whole, 'SRS') ?? ''),
    band(index) {
      const own = bands.find((part) => part.trimStart().startsWith(`band="${index + 1}"`)) ?? ''
      const [nodata, scale, offset] = ['NoDataValue', 'Scale', 'Offset'].map((tag) => numberIn(own, tag))
      return { nodata, scale, offset, unit: textIn(own, 'UnitType') }
    },
  }
}
