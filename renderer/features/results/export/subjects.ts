// What can be exported from the window, and as what.
import type { ExportRequest } from '../../../../preload/api.ts'
import type { Run } from '../data/run.ts'
import { CSV, type FileKind } from '../../../ui/save.ts'

export type Subject = NonNullable<ExportRequest['what']>

const SELAFIN = { name: 'SELAFIN', extension: 'slf' }
const NETCDF = { name: 'UGRID NetCDF', extension: 'nc' }
const VTU = { name: 'ParaView VTU', extension: 'vtu' }
const PVD = { name: 'ParaView series', extension: 'pvd' }
const GEOTIFF = { name: 'GeoTIFF', extension: 'tif' }
const GEOJSON = { name: 'GeoJSON', extension: 'geojson' }
const GMSH = { name: 'Gmsh mesh', extension: 'msh' }
const SMS = { name: 'SMS mesh', extension: '2dm' }
const NEED_TRIANGLES: FileKind[] = [SELAFIN, GEOTIFF, GEOJSON, GMSH, SMS]

export const OVER_NODES = [CSV, GEOTIFF, SELAFIN, NETCDF, VTU]

const SUBJECTS: Record<Subject, { label: string; kinds: FileKind[] }> = {
  map: { label: 'The quantity on show', kinds: [GEOTIFF, CSV, SELAFIN, NETCDF, VTU] },
  time: { label: 'Everything at this time', kinds: OVER_NODES },
  frames: { label: 'Every frame', kinds: [SELAFIN, NETCDF, PVD, CSV] },
  maxima: { label: 'Maxima and times', kinds: OVER_NODES },
  contours: { label: 'Contours', kinds: [GEOJSON] },
  plume: { label: "The plume's outline", kinds: [GEOJSON] },
  flood: { label: "The flood's outline, or its afflux", kinds: [GEOJSON] },
  gauges: { label: "The gauges' curves", kinds: [CSV] },
  particles: { label: 'Particles', kinds: [CSV, GEOJSON] },
  mesh: { label: 'The mesh and bed', kinds: [GMSH, SMS, SELAFIN, NETCDF, VTU, CSV] },
  case: { label: 'The case, with its files', kinds: [{ name: 'Case file', extension: 'json' }] },
}

function has(run: Run | null, subject: Subject): boolean {
  if (subject === 'mesh' || subject === 'case') return true
  if (subject === 'maxima' || subject === 'flood') return Boolean(run?.result)
  if (subject === 'gauges') return Boolean(run?.result && run.model.gauges.length)
  if (subject === 'plume') return Boolean(run?.model.substances.length)
  return subject === 'particles' ? run?.model.transport.method === 'particles' : run !== null
}

export const kindsFor = (kinds: FileKind[], isChannel: boolean): FileKind[] =>
  kinds.filter((kind) => !isChannel || !NEED_TRIANGLES.includes(kind))

export const kindOptions = (kinds: FileKind[]): { value: string; label: string }[] =>
  kinds.map(({ name, extension }) => ({ value: extension, label: `${name} (.${extension})` }))

export const subjectsFor = (
  run: Run | null,
  isChannel: boolean,
): { value: Subject; label: string; kinds: FileKind[] }[] =>
  (Object.keys(SUBJECTS) as Subject[])
    .map((value) => ({
      value,
      label: SUBJECTS[value].label,
      kinds: kindsFor(SUBJECTS[value].kinds, isChannel),
    }))
    .filter(({ value, kinds }) => kinds.length && has(run, value))
