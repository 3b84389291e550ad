// The one place where bytes become text.
import { isUtf8 } from 'node:buffer'
import { quoted, type Question } from '../../../solver/index.ts'
import { iconv } from '../libraries.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { bufferOf, refuse, warn, wholeFile, type ReadContext } from '../read-context.ts'

const ENCODING_QUESTION: Question = {
  key: 'encoding',
  choices: [
    { value: 'windows-1252', label: 'Western European' },
    { value: 'windows-1250', label: 'Central European' },
    { value: 'windows-1251', label: 'Cyrillic' },
    { value: 'windows-1253', label: 'Greek' },
    { value: 'windows-1254', label: 'Turkish' },
    { value: 'shift_jis', label: 'Japanese' },
    { value: 'gb18030', label: 'Chinese' },
    { value: 'euc-kr', label: 'Korean' },
    { value: 'macintosh', label: 'Mac Roman' },
  ],
}

/** UTF-16 or UTF-32, from a byte-order mark or from where the zero bytes fall. */
export function wideEncoding(bytes: Uint8Array): string | undefined {
  const mark = bufferOf(bytes.subarray(0, 4)).toString('hex')
  if (mark === 'fffe0000') return 'utf-32le'
  if (mark === '0000feff') return 'utf-32be'
  if (mark.startsWith('fffe')) return 'utf-16le'
  if (mark.startsWith('feff')) return 'utf-16be'
  const head = bytes.subarray(0, 400)
  const zeros = [0, 0]
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)))
  if (zeros[0] === 0 && zeros[1] > head.length / 4) return 'utf-16le'
  return zeros[1] === 0 && zeros[0] > head.length / 4 ? 'utf-16be' : undefined
}

/** With \n for every line end, and without a byte-order mark or the padding that old programs leave at the end. */
export function decodeBytes(bytes: Uint8Array, legacy = 'windows-1252'): string {
  const encoding = wideEncoding(bytes) ?? (isUtf8(bytes) ? undefined : legacy)
  const text = encoding ? iconv().decode(bufferOf(bytes), encoding) : bufferOf(bytes).toString()
  let end = text.length
  while (end > 0 && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--
  return text
    .slice(0, end)
    .replace(/^(\uFEFF|ï»¿)+/, '')
    .replace(/\r{1,2}\n|\r/g, '\n')
}

/** Whether the bytes are in a code page, which nothing in them names. */
export const isLegacyText = (bytes: Uint8Array): boolean => !wideEncoding(bytes) && !isUtf8(bytes)

/** Decodes some of a file's bytes. Numbers are the same in every code page, so a guess at one is only a warning. */
export function decodePart(reading: ReadContext, bytes: Uint8Array): string {
  const { encoding } = reading.reference
  if (encoding !== undefined && !iconv().encodingExists(encoding))
    refuse(reading, {
      cause: `${quoted(String(encoding))} is not a known encoding.`,
      remedy: 'Set "encoding" to one such as "windows-1250" or "shift_jis".',
      question: ENCODING_QUESTION,
    })
  if (encoding === undefined && isLegacyText(bytes))
    warn(reading, {
      cause: 'The file does not name its encoding, and was read as Western European (windows-1252).',
      remedy: 'If names from it look wrong, set "encoding". Numbers are not affected.',
      question: ENCODING_QUESTION,
    })
  return decodeBytes(bytes, encoding)
}

export function readText(reading: ReadContext, limit: number = FORMAT_LIMITS.textBytes): string {
  return decodePart(reading, wholeFile(reading.source, limit))
}

/** Calls `visit` with each line and its number, without holding them all. */
export function eachLine(text: string, visit: (line: string, number: number) => void): void {
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf('\n', start)
    const end = found < 0 ? text.length : found
    visit(text.slice(start, end), number)
    start = end + 1
  }
}

export function lineAt(text: string, offset: number): number {
  let line = 1
  for (let i = text.indexOf('\n'); i >= 0 && i < offset; i = text.indexOf('\n', i + 1)) line++
  return line
}
