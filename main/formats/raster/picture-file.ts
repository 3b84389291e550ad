// A PNG or JPEG with a world file. Only its size is read here: the window and the report unpack it.
import type { ImageContent } from '../content.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { bufferOf, checkCount, COPY_AGAIN, refuse, wholeFile, type ReadContext } from '../read-context.ts'
import { checkRasterSize } from './affine.ts'
import { readSidecar } from './sidecar.ts'
import { worldFileAffine } from './world-file.ts'

const isPng = (head: Uint8Array): boolean => bufferOf(head).toString('latin1', 0, 4) === '\x89PNG'
export const isPicture = (head: Uint8Array): boolean =>
  isPng(head) || bufferOf(head).toString('hex', 0, 3) === 'ffd8ff'

/** From the frame header, whose markers are C0 to CF but for three (ITU T.81, table B.1). */
export function jpegSize(data: Uint8Array): [width: number, height: number] | undefined {
  const bytes = bufferOf(data)
  for (let at = 2; at + 9 <= bytes.length && bytes[at] === 0xff;) {
    const marker = bytes[at + 1]
    if (marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker))
      return [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5)]
    at += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2)
  }
  return undefined
}

export function readPictureFile(reading: ReadContext): ImageContent {
  const bytes = wholeFile(reading.source, FORMAT_LIMITS.imageBytes)
  const buffer = bufferOf(bytes)
  const png = isPng(bytes)
  const isWhole = png ? bytes.length > 32 && buffer.includes('IEND') : buffer.includes('ffd9', 0, 'hex')
  const size = isWhole && (png ? [buffer.readUInt32BE(16), buffer.readUInt32BE(20)] : jpegSize(bytes))
  const [width, height] =
    size || refuse(reading, { cause: 'The picture is damaged or cut short.', remedy: COPY_AGAIN })
  checkCount(reading, width * height, FORMAT_LIMITS.imagePixels, 'pixels')
  checkRasterSize(reading, width, height)
  const picture = {
    width,
    height,
    data: { type: png ? ('image/png' as const) : ('image/jpeg' as const), bytes },
  }
  const { affine, system } = readSidecar(reading)
  return {
    kind: 'image',
    format: png ? 'PNG' : 'JPEG',
    columns: width,
    rows: height,
    affine: affine ?? worldFileAffine(reading),
    system,
    picture: () => Promise.resolve(picture),
  }
}
