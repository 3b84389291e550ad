// Picks a file's reader by what the file holds, since endings are often wrong.
import { LIMITS, listed, quoted } from '../../solver/index.ts'
import { endingOf } from './companions.ts'
import type { Content } from './content.ts'
import { companionSystem } from './coordinates/placing.ts'
import { memoryStore } from './disk.ts'
import { FORMAT_LIMITS } from './limits.ts'
import { readGmsh } from './mesh/gmsh.ts'
import { isSelafin, openSelafin } from './mesh/selafin.ts'
import { readSms2dm } from './mesh/sms-2dm.ts'
import { refuseOtherBinary, refuseOtherText } from './other-formats.ts'
import { isDxf, readDxf } from './outline/dxf.ts'
import { isGeoJson, readGeoJson } from './outline/geojson.ts'
import { isShapefile, readShapefile } from './outline/shapefile.ts'
import { isAsciiGrid, readAsciiGrid } from './raster/ascii-grid.ts'
import { readGeoTiff } from './raster/geotiff.ts'
import { isPicture, readPictureFile } from './raster/picture-file.ts'
import { isTiff } from './raster/tiff-directory.ts'
import { bufferOf, checkSize, refuse, startReading, type ReadContext } from './read-context.ts'
import type { Rows } from './table/cells.ts'
import { delimitedRows } from './table/delimited.ts'
import { featureRecords, isObject, jsonRows } from './table/json-records.ts'
import { readTable } from './table/table.ts'
import { workbookRows } from './table/workbook.ts'
import { isZrxp, zrxpRows } from './table/zrxp.ts'
import { decodeBytes, readText } from './text/decode.ts'
import { parseJson } from './text/json.ts'
import { unzip } from './zip.ts'

const HEAD_BYTES = 8192

const tableOf = (reading: ReadContext, rows: Rows): Content => ({
  kind: 'table',
  format: rows.format,
  table: readTable(reading, rows),
})

async function readArchive(reading: ReadContext): Promise<Content> {
  const entries = await unzip(reading, /^xl\/.*\.(xml|rels)$|\.(shp|shx|dbf|prj|cpg)$/i)
  if (entries.has('xl/workbook.xml')) return tableOf(reading, await workbookRows(reading, entries))
  const shapefiles = [...entries.keys()].filter((name) => endingOf(name) === 'shp')
  if (shapefiles.length !== 1)
    refuse(reading, {
      cause:
        shapefiles.length > 1
          ? `The archive holds several shapefiles: ${listed(shapefiles.map(quoted), 'and')}.`
          : 'The archive is neither an .xlsx workbook nor a zipped shapefile.',
      remedy: 'Unpack it and give the file that you mean. Save other spreadsheets as .xlsx or CSV.',
    })
  const inner = startReading(
    { ...reading.reference, file: shapefiles[0] },
    memoryStore(entries),
    reading.warnings,
  )
  inner.source = { ...inner.source, name: reading.source.name }
  return { ...readShapefile(inner), system: companionSystem(inner) }
}

function readJson(reading: ReadContext): Content {
  const document = parseJson(reading.source, readText(reading, FORMAT_LIMITS.documentBytes), 'exported')
  if (isObject(document) && 'duration' in document && 'mesh' in document)
    refuse(reading, {
      cause: 'This is a case file, which describes a whole model.',
      remedy: 'Open it in the window, or give it to "thalweg run".',
    })
  if (!isGeoJson(document)) return tableOf(reading, jsonRows(reading, document))
  const records = featureRecords(document)
  return records ? tableOf(reading, jsonRows(reading, records)) : readGeoJson(reading, document)
}

export async function readContent(reading: ReadContext): Promise<Content> {
  checkSize(reading.source, LIMITS.rasterBytes)
  const bytes = reading.source.read(0, HEAD_BYTES)
  const ending = endingOf(reading.source.name)
  if (isSelafin(bytes)) return openSelafin(reading)
  if (isTiff(bytes)) return readGeoTiff(reading)
  if (isPicture(bytes)) return readPictureFile(reading)
  if (isShapefile(bytes) && ending !== 'shx') return readShapefile(reading)
  if (bufferOf(bytes).toString('latin1', 0, 4) === 'PK\x03\x04') return readArchive(reading)
  const head = decodeBytes(bytes)
  if (head.includes('$MeshFormat')) return readGmsh(reading)
  refuseOtherBinary(reading, bytes, head)
  if (/^[ \t]*(MESH2D|(E3T|E4Q|ND)[ \t]+\d+[ \t]+[-\d])/im.test(head)) return readSms2dm(reading)
  if (isAsciiGrid(head)) return readAsciiGrid(reading)
  if (isDxf(head)) return readDxf(reading)
  if (/^geojson[ls]$/.test(ending))
    refuse(reading, {
      cause: 'This is GeoJSON with one feature on each line.',
      remedy: 'Export it as ordinary GeoJSON.',
    })
  if (/^\s*(\{|\[\s*[[{\]])/.test(head)) return readJson(reading)
  if (isZrxp(head)) return tableOf(reading, zrxpRows(reading, readText(reading)))
  refuseOtherText(reading, head)
  return tableOf(reading, delimitedRows(reading, readText(reading)))
}
