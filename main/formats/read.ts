// Picks a file's reader by what the file holds, since endings are often wrong.
import type { Content } from './content.ts'
import { FORMAT_LIMITS } from './limits.ts'
import { readGmsh } from './mesh/gmsh.ts'
import { isSelafin, readSelafin } from './mesh/selafin.ts'
import { readSms2dm } from './mesh/sms-2dm.ts'
import { isGeoJson, readGeoJson } from './outline/geojson.ts'
import { isAsciiGrid, readAsciiGrid } from './raster/ascii-grid.ts'
import type { Reading } from './reading.ts'
import type { Rows } from './table/cells.ts'
import { delimitedRows } from './table/delimited.ts'
import { jsonRows } from './table/json-records.ts'
import { readTable } from './table/table.ts'
import { decodeBytes, readText } from './text/decode.ts'
import { parseJson } from './text/json.ts'

const tableOf = (reading: Reading, rows: Rows): Content => ({
  kind: 'table',
  format: rows.format,
  table: readTable(reading, rows),
})

export async function readContent(reading: Reading): Promise<Content> {
  const bytes = await Promise.resolve(reading.source.read(0, 8192))
  if (isSelafin(bytes)) return readSelafin(reading)
  const head = decodeBytes(bytes)
  if (head.includes('$MeshFormat')) return readGmsh(reading)
  if (/^\s*MESH2D/im.test(head)) return readSms2dm(reading)
  if (isAsciiGrid(head)) return readAsciiGrid(reading)
  if (/^\s*[{[]/.test(head)) {
    const document = parseJson(reading.source, readText(reading, FORMAT_LIMITS.documentBytes), 'exported')
    return isGeoJson(document)
      ? readGeoJson(reading, document)
      : tableOf(reading, jsonRows(reading, document))
  }
  return tableOf(reading, delimitedRows(reading, readText(reading)))
}
