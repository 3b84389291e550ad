// Excel workbooks (.xlsx).
import { zipSync } from 'fflate'
import { listed, quoted, suggestion } from '../../../solver/index.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { bufferOf, checkCount, refuse, throughLibrary, warn, type ReadContext } from '../read-context.ts'
import { cleanCell, isValue, kindOf, listedRows, type Cell, type Row, type Rows } from './cells.ts'

/** A time with no date is stored as a time on a workbook's day zero. */
const DAY_ZERO = Date.UTC(1899, 11, 30)
const LONGEST_DURATION = 400 * 86_400

function cellOf(value: unknown): Cell {
  if (!(value instanceof Date))
    return typeof value === 'number' && Number.isFinite(value) ? value : cleanCell(String(value ?? ''))
  // Days are stored as fractions, which leaves 08:30 a little short.
  const time = Math.round(value.getTime() / 100) * 100
  if (Number.isNaN(time)) return '#DATE!'
  const text = new Date(time)
    .toISOString()
    .slice(0, -1)
    .replace(/\.000$/, '')
  const seconds = (time - DAY_ZERO) / 1000
  return seconds >= 0 && seconds < LONGEST_DURATION ? `${Math.floor(seconds / 3600)}${text.slice(13)}` : text
}

/** The library fills in every cell up to the farthest one, so one stray cell could ask for billions. */
function checkSize(reading: ReadContext, sheets: Uint8Array[]): void {
  let cells = 0
  for (const sheet of sheets) {
    let [rows, columns] = [0, 1]
    for (const [, letters, row] of bufferOf(sheet)
      .toString('latin1')
      .matchAll(/\sr\s*=\s*["']([^"'\d]*)([^"']*)["']/g)) {
      rows = Math.max(rows, Number(row))
      columns = Math.max(
        columns,
        [...letters.slice(0, 9).toUpperCase()].reduce(
          (sum, letter) => 26 * sum + letter.charCodeAt(0) - 64,
          0,
        ),
      )
    }
    checkCount(reading, (cells += rows * columns), FORMAT_LIMITS.tableCells / 4, 'cells')
  }
}

/** Scripts write formulas without working them out, and such cells look empty. */
function warnOfFormulas(reading: ReadContext, entries: Map<string, Uint8Array>): void {
  const unworked = /<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f\b[^<]*(?:<\/f>)?(?:<v ?\/>|<v><\/v>)?<\/c>/
  for (const [name, bytes] of entries) {
    const cell = name.startsWith('xl/worksheets/') && unworked.exec(bufferOf(bytes).toString('latin1'))?.[1]
    if (cell)
      warn(reading, {
        place: `cell ${cell}`,
        cause: 'The workbook has formulas that were never worked out, and their cells were read as empty.',
        remedy: 'Open it in a spreadsheet program, and save it again.',
      })
  }
}

export async function workbookRows(reading: ReadContext, entries: Map<string, Uint8Array>): Promise<Rows> {
  checkSize(
    reading,
    [...entries].flatMap(([name, bytes]) => (name.endsWith('.xml') ? [bytes] : [])),
  )
  warnOfFormulas(reading, entries)
  const { default: readWorkbook } = await import('read-excel-file/node')
  // Packed again from what was checked, so that the library cannot be led to anything else.
  const archive = bufferOf(zipSync(Object.fromEntries(entries), { level: 0 }))
  const sheets = (await throughLibrary(reading, 'an Excel workbook', () => readWorkbook(archive))).map(
    ({ sheet, data }) => ({
      name: String(sheet),
      rows: data.map((cells, i): Row => ({ cells: cells.map(cellOf), line: i + 1 })),
    }),
  )
  const tables = sheets.filter(({ rows }) =>
    rows.some(({ cells }) => cells.filter((cell) => isValue(kindOf(cell))).length > 1),
  )
  const wanted = reading.reference.sheet
  const chosen =
    wanted === undefined
      ? tables.length > 1
        ? undefined
        : (tables[0] ?? { rows: [] })
      : sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
  if (chosen) return listedRows('Excel workbook', 'row', chosen.rows)
  const names = (tables.length > 0 ? tables : sheets).map(({ name }) => name)
  return refuse(reading, {
    cause:
      wanted === undefined
        ? `The workbook has tables on the sheets ${listed(names.map(quoted), 'and')}.`
        : `The workbook has no sheet ${quoted(wanted)}.`,
    remedy: wanted === undefined ? 'Set "sheet" to the one that you mean.' : suggestion(wanted, names),
    question: { key: 'sheet', choices: names.map((name) => ({ value: name, label: name })) },
  })
}
