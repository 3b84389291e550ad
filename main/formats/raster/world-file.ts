// The six numbers beside a picture that put it on the map.
import { worldFileEndings } from '../companions.ts'
import type { Affine } from '../content.ts'
import { companion, refuse, wholeFile, type ReadContext } from '../read-context.ts'
import { decodeBytes } from '../text/decode.ts'
import { fieldNumber } from '../text/numbers.ts'
import { checkAffine, fromPixelCentre } from './affine.ts'

export function worldFileAffine(reading: ReadContext): Affine {
  const endings = worldFileEndings(reading.reference.file)
  const source =
    companion(reading, endings) ??
    refuse(reading, {
      cause: 'Nothing says where on the map this picture lies.',
      remedy: `Keep its world file (.${endings[0] ?? 'wld'}) beside it, or export it as a GeoTIFF.`,
    })
  const terms = decodeBytes(wholeFile(source, 65_536)).trim().split(/\s+/, 6).map(fieldNumber)
  if (terms.length < 6 || terms.some(Number.isNaN))
    refuse(
      { source },
      {
        cause: 'This is not a world file, which has six numbers, one on each line.',
        remedy: 'Export the picture again.',
      },
    )
  const [xByColumn, yByColumn, xByRow, yByRow, x, y] = terms
  return checkAffine(reading, fromPixelCentre([x, xByColumn, xByRow, y, yByColumn, yByRow]))
}
