// Whether 1,234 is a little over one or over a thousand.
import { quoted } from '../../../solver/index.ts'
import { refuse, type ReadContext } from '../read-context.ts'
import { writtenNumber, type DecimalMark } from '../text/numbers.ts'
import type { Row, Rows } from './cells.ts'

interface Evidence {
  /** Shown by a cell that can be read only one way. */
  mark?: DecimalMark
  /** The first cell that can be read both ways. */
  doubt?: { text: string; line: number }
  /** Whether a cell such as 950 was seen, beside which 1.020 may well be a thousand and twenty. */
  hasHundreds?: boolean
}

const ENOUGH_ROWS = 1000

function weigh(evidence: Evidence, text: string, line: number): void {
  if (!/[.,]/.test(text)) return void (evidence.hasHundreds ||= /^\d{3}$/.test(text))
  const [withPoint, withComma] = [writtenNumber(text, '.'), writtenNumber(text, ',')].map(Number.isFinite)
  if (withPoint && withComma) evidence.doubt ??= { text, line }
  else if (withPoint || withComma) evidence.mark = withPoint ? '.' : ','
}

/** Where no cell settles it, the delimiter may: semicolons go with decimal commas, and all else with points. */
function customaryMark(
  { doubt, hasHundreds }: Evidence,
  delimiter: string | undefined,
): DecimalMark | undefined {
  if (!doubt) return '.'
  if (doubt.text.includes(',')) return delimiter === ';' ? ',' : undefined
  return hasHundreds && delimiter !== ',' && delimiter !== ' ' ? undefined : '.'
}

/** For each column, a function that gives its mark, or throws the question if the file leaves it open. */
export function decimalMarks(
  reading: ReadContext,
  { delimiter, rowName }: Rows,
  eachRow: (visit: (row: Row) => boolean) => void,
  columns: number[],
): Map<number, { mark: DecimalMark; ask?: () => never }> {
  const answer = reading.reference.decimal
  if (answer) return new Map(columns.map((column) => [column, { mark: answer }]))
  const evidence: Evidence[] = columns.map(() => ({}))
  let seen = 0
  eachRow(({ cells, line }) => {
    columns.forEach((column, i) => {
      const cell = cells[column]
      if (typeof cell === 'string' && !evidence[i].mark) weigh(evidence[i], cell, line)
    })
    return ++seen < ENOUGH_ROWS || !evidence.some(({ mark }) => mark)
  })
  const shown = new Set(evidence.flatMap(({ mark }) => mark ?? []))
  const [shared] = shown.size === 1 ? shown : []
  return new Map(
    columns.map((column, i) => {
      const { doubt } = evidence[i]
      const mark = evidence[i].mark ?? shared ?? customaryMark(evidence[i], delimiter)
      if (mark || !doubt) return [column, { mark: mark ?? '.' }]
      const [point, comma] = [writtenNumber(doubt.text, '.'), writtenNumber(doubt.text, ',')]
      const ask = (): never =>
        refuse(reading, {
          place: `${rowName} ${doubt.line}`,
          cause: `${quoted(doubt.text)} is ambiguous: it may mean ${comma} or ${point}.`,
          remedy: 'Set "decimal" to the file’s decimal mark, "," or ".".',
          question: {
            key: 'decimal',
            choices: [
              { value: ',', label: `${comma} (decimal comma)` },
              { value: '.', label: `${point} (decimal point)` },
            ],
          },
        })
      return [column, { mark: '.', ask }]
    }),
  )
}
