// VTK's XML unstructured grid (.vtu), and ParaView's index of such files through time (.pvd).
import { existsSync, readFileSync } from 'node:fs'
import { rm, rmdir } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { deflateSync } from 'node:zlib'
import type { Mesh } from '../../solver/index.ts'
import { stepCount, withBed, type Dataset } from './dataset.ts'
import { elementsOf } from './elements.ts'
import { freeFolder, writeWithFolder } from './folder.ts'
import { epsgNumber } from './georeference.ts'
import { nameGiver, xmlText } from './names.ts'
import { bytesOf, writePieces, type Pieces } from './output.ts'

const VTK_LINE = 3
const VTK_TRIANGLE = 5
const INDEX_MARK = '<!-- Written by Thalweg -->'

/** One zlib block, after a header of the block count, the full size twice, and the packed size. */
function dataArray(attributes: string, values: Float64Array | Uint32Array | Int32Array | Uint8Array): string {
  const type = values.constructor.name.replace('Array', '').replace('Uint', 'UInt')
  const packed = deflateSync(bytesOf(values), { level: 1 })
  const header = bytesOf(Uint32Array.of(1, values.byteLength, values.byteLength, packed.length))
  const data = header.toString('base64') + packed.toString('base64')
  return `<DataArray type="${type}" ${attributes} format="binary">${data}</DataArray>\n`
}

function vectors(name: string, x: Float64Array, y: Float64Array): string {
  const values = new Float64Array(3 * x.length)
  for (let i = 0; i < x.length; i++) {
    values[3 * i] = x[i]
    values[3 * i + 1] = y[i]
  }
  return dataArray(`Name="${name}" NumberOfComponents="3"`, values)
}

/** Gives the file of any step. The mesh, which each file repeats, is packed once. */
export function vtuSteps(data: Dataset): (step: number) => Pieces {
  const dataset = withBed(data)
  const { model, fields, times } = dataset
  const geometry = geometryOf(model.mesh)
  const give = nameGiver(['velocity', ...fields.flatMap(({ role }) => role ?? [])])
  const names = fields.map(({ name, role }) => xmlText(role ?? give(name)))
  const u = fields.findIndex(({ role }) => role === 'u')
  const v = fields.findIndex(({ role }) => role === 'v')
  const epsg = epsgNumber(model)
  return function* (step) {
    const arrays = dataset.read(step)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32"'
    yield ' compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n<FieldData>\n'
    if (times) yield dataArray('Name="TimeValue" NumberOfTuples="1"', Float64Array.of(times[step]))
    if (epsg) yield dataArray('Name="EPSG" NumberOfTuples="1"', Int32Array.of(epsg))
    yield '</FieldData>\n'
    yield* geometry
    yield '<PointData>\n'
    for (const [i, values] of arrays.entries()) yield dataArray(`Name="${names[i]}"`, values)
    if (u >= 0 && v >= 0) yield vectors('velocity', arrays[u], arrays[v])
    yield '</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n'
  }
}

function geometryOf(mesh: Mesh): string[] {
  const { count, corners, nodes } = elementsOf(mesh)
  const ends = Int32Array.from({ length: count }, (_, i) => corners * (i + 1))
  return [
    `<Piece NumberOfPoints="${mesh.x.length}" NumberOfCells="${count}">\n`,
    `<Points>\n${vectors('Points', mesh.x, mesh.y)}</Points>\n<Cells>\n`,
    dataArray('Name="connectivity"', Int32Array.from(nodes)),
    dataArray('Name="offsets"', ends),
    dataArray('Name="types"', new Uint8Array(count).fill(corners === 3 ? VTK_TRIANGLE : VTK_LINE)),
    '</Cells>\n',
  ]
}

/** The frames that an earlier export to this path wrote, as its index lists them. */
function earlierFrames(path: string): string[] {
  const index = existsSync(path) ? readFileSync(path, 'utf8') : ''
  if (!index.includes(INDEX_MARK)) return []
  const stem = xmlText(basename(path).slice(0, -'.pvd'.length))
  return Array.from(index.matchAll(/ file="([^"]*)(_frames(?:_\d+)?)\/(\d+\.vtu)"/g))
    .filter((match) => match[1] === stem)
    .map(([, , ending, file]) => join(path.slice(0, -'.pvd'.length) + ending, file))
}

/** The frames go into a new folder and the index comes last, so the index never names frames of two exports. */
export async function writeTimeSeries(dataset: Dataset, path: string): Promise<string[]> {
  const fileOf = vtuSteps(dataset)
  const folder = freeFolder(path, 'frames')
  const names = Array.from({ length: stepCount(dataset) }, (_, i) => `${String(i).padStart(5, '0')}.vtu`)
  const index = [
    `<?xml version="1.0" encoding="UTF-8"?>\n${INDEX_MARK}\n`,
    '<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">\n<Collection>\n',
    ...names.map((name, step) => {
      const file = `${xmlText(basename(folder))}/${name}`
      return `<DataSet timestep="${dataset.times?.[step] ?? 0}" part="0" file="${file}"/>\n`
    }),
    '</Collection>\n</VTKFile>\n',
  ]
  const replaced = earlierFrames(path).filter((file) => dirname(file) !== folder)
  await writeWithFolder(path, index, folder, async (staging) => {
    for (const [step, name] of names.entries()) await writePieces(join(staging, name), fileOf(step))
  })
  // The export is done. Old frames that are open elsewhere, and a folder that holds other files, can stay.
  await Promise.allSettled(replaced.map((file) => rm(file)))
  if (replaced.length) await rmdir(dirname(replaced[0])).catch(() => {})
  return [path, folder]
}
