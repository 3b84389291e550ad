// The 2D areas of a HEC-RAS model as a case.
import { formatStartDate, seriesFromPairs, valueAt, type Case } from '../../../solver/index.ts'
import { mean, uniqueNames, type Conversion, type ImportedModel } from '../conversion.ts'
import { NodalFields, nodalFile } from '../nodal-file.ts'
import { readAreas } from './areas.ts'
import { forcingOf } from './boundaries.ts'
import { conditionsOf } from './conditions.ts'
import { single } from './hdf.ts'
import { meshText, triangulate, type Node } from './mesh.ts'
import type { RasModel } from './model.ts'
import { findFiles, type RasFiles } from './project.ts'
import { durationOfSeries, flowOf, leaveOutOthers, placesOf, timeWindow } from './settings.ts'
import { siteOf } from './site.ts'
import { computedLevels, initialOf } from './state.ts'
import { structuresOf } from './structures.ts'
import { terrainOf } from './terrain.ts'

const FIELDS_FILE = 'fields.slf'
/** A plan without dates starts on the day from which Windows counts, in 1899. */
const FIRST_TRUE_DATE = Date.UTC(1900, 0, 1) / 1000

const bedAt = ({ area, cells, faces, isCentre }: Node): number =>
  mean(
    (isCentre || faces.length === 0 ? cells.map((cell) => area.cells[cell]) : faces).map(
      ({ meanBed }) => meanBed,
    ),
  )

/** HEC-RAS's friction acts at faces. */
const manningAt = ({ area, cells, faces, isCentre }: Node): number =>
  single(
    (isCentre && area.cells[cells[0]].manning) ||
      mean((faces.length > 0 ? faces : area.faces).map(({ manning }) => manning)),
  )

async function convert(conversion: Conversion, files: RasFiles): Promise<ImportedModel> {
  const { hdf, plan } = files
  const areas = readAreas(hdf)
  const site = siteOf(conversion, files, areas[0].points)
  const { start, duration: planned } = timeWindow(conversion, files)
  const mesh = triangulate(areas)
  const model: RasModel = { ...files, conversion, site, areas, mesh, start }
  const terrain = await terrainOf(model)
  leaveOutOthers(model)
  const conditions = conditionsOf(model)
  const duration = planned || durationOfSeries(model, conditions)
  const { faces, ...forcing } = forcingOf(model, conditions)
  const stages = new Map(
    forcing.boundaries.flatMap(({ name, on }) => {
      const stage = conditions.find(({ kind, line }) => kind === 'level' && line === name)
      return stage ? [[on as string, site.length * valueAt(seriesFromPairs(stage.pairs), 0)]] : []
    }),
  )
  const fields = new NodalFields(conversion.addFile(FIELDS_FILE, ''))
  const initial = initialOf(model, { faces, ...forcing }, stages, fields)
  const isFed =
    forcing.boundaries.some(({ discharge, level }) => (discharge ?? level) !== undefined) ||
    forcing.sources.length + forcing.rain.length > 0
  if (!isFed)
    conversion.leaveOut(
      'All inflow',
      conversion.name,
      'Nothing that was carried over brings water into the 2D areas. Add an inflow before running.',
    )

  const points = mesh.nodes.map(({ at }) => site.place(at))
  const strings = new Map(
    [...faces].map(([name, line]) => [name, line.faces.map((face) => mesh.chains.get(face)!)]),
  )
  const bed = Float64Array.from(mesh.nodes, (node) => site.length * bedAt(node))
  const file = conversion.addFile('mesh.2dm', meshText(points, bed, mesh.triangles, strings))
  const title =
    plan?.value('Plan Title') ??
    hdf.attributes('Plan Data/Plan Information')['Plan Title'] ??
    hdf.attributes('Geometry').Title
  const draft: Case = {
    name: String(title || conversion.name).slice(0, 200),
    duration,
    startDate: start >= FIRST_TRUE_DATE ? formatStartDate({ clock: start }) : undefined,
    units: site.isUs ? 'us' : undefined,
    crs: site.crs ?? terrain.crs,
    sourceCrs: site.sourceCrs,
    mesh: { file },
    bed:
      terrain.coversAll && terrain.layers.length === 1
        ? terrain.layers[0]
        : terrain.layers.length > 0
          ? [{ file }, ...terrain.layers]
          : undefined,
    friction: { manning: fields.add('MANNING', Float64Array.from(mesh.nodes, manningAt)) },
    initial,
    ...forcing,
    structures: structuresOf(model),
    ...placesOf(model, uniqueNames()),
    flow: flowOf(model),
    observations: computedLevels(model, duration),
  }
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]))
  conversion.addFile(
    FIELDS_FILE,
    nodalFile({ x, y, triangles: Uint32Array.from(mesh.triangles) }, fields.variables),
  )
  return conversion.finish('HEC-RAS', draft)
}

export async function importRas(conversion: Conversion): Promise<ImportedModel> {
  const files = await findFiles(conversion)
  try {
    return await convert(conversion, files)
  } finally {
    files.hdf.close()
  }
}
