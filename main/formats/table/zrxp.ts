// ZRXP, the exchange format of WISKI: blocks of readings, each under a header of keywords and their values run together.
import { FORMAT_LIMITS } from '../limits.ts'
import { checkCount, warn, type ReadContext } from '../read-context.ts'
import { eachLine } from '../text/decode.ts'
import { fieldNumber } from '../text/numbers.ts'
import { listedRows, type Row, type Rows } from './cells.ts'
import { zoneOffset } from './dates.ts'

const KEYWORD = /^(SANR|SNAME|CNAME|CUNIT|RINVAL|TZ|LAYOUT|REXCHANGE|TSPATH)(.*)$/i
const DEFAULT_INVALID = '-777'

export const isZrxp = (head: string): boolean => /^#.*(ZRXP|REXCHANGE|RINVAL|SANR).*(\|\*\||;\*;)/m.test(head)

export function zrxpRows(reading: ReadContext, text: string): Rows {
  const rows: Row[] = [{ cells: ['time', 'station', 'series', 'parameter', 'value', 'unit'], line: 0 }]
  let header: Record<string, string | undefined> = {}
  let inData = false
  eachLine(text, (whole, line) => {
    const content = whole.trim()
    if (content === '' || content.startsWith('##')) return
    if (content.startsWith('#')) {
      if (inData) [header, inData] = [{}, false]
      for (const field of content.slice(1).split(/\|\*\||;\*;/)) {
        const match = KEYWORD.exec(field.trim())
        if (match) header[match[1].toUpperCase()] = match[2].trim()
      }
      return
    }
    inData = true
    const layout: string[] = header.LAYOUT?.toLowerCase().match(/\w+/g) ?? ['timestamp', 'value']
    const words = content.split(/\s+/)
    const [stamp = '', value = ''] = ['timestamp', 'value'].map((name) => words[layout.indexOf(name)])
    const zone = header.TZ && zoneOffset(header.TZ) !== undefined ? header.TZ : ''
    if (header.TZ && !zone)
      warn(reading, {
        cause: `Its time zone, ${header.TZ}, is not known, so its times are taken as the case’s.`,
      })
    const time = stamp.padEnd(14, '0').replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3 $4:$5:$6')
    const cells = [
      `${time} ${zone}`.trim(),
      header.SNAME ?? header.SANR ?? '',
      header.TSPATH ?? header.REXCHANGE ?? '',
      header.CNAME ?? '',
      fieldNumber(value) === fieldNumber(header.RINVAL ?? DEFAULT_INVALID) ? '' : value,
      header.CUNIT ?? '',
    ]
    checkCount(reading, rows.push({ cells, line }), FORMAT_LIMITS.tableRows / 4, 'rows')
  })
  return listedRows('ZRXP', 'line', rows)
}
