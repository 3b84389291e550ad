// Files that are not read, each refused with its true reason and the way round.
import { endingOf } from './companions.ts'
import { bufferOf, COPY_AGAIN, refuse, type ReadContext } from './read-context.ts'

type Known = [pattern: RegExp, what: string, remedy: string]

const AS_SHAPES = 'Export it as GeoJSON, a shapefile or DXF.'
const AS_TERRAIN = 'Export it as a GeoTIFF, an ESRI ASCII grid or XYZ.'

const SIGNATURES: Known[] = [
  [
    /^\xd0\xcf.\xe0/,
    'an old (.xls) or password-protected workbook',
    'Save it as .xlsx or CSV, without a password.',
  ],
  [
    /^SQLite format 3/,
    'a database, such as a GeoPackage or a Thalweg project',
    'Export its layer as GeoJSON, a shapefile or a GeoTIFF.',
  ],
  [/^AC10\d\d/, 'a DWG drawing', 'Save it as ASCII DXF.'],
  [/^AutoCAD Binary DXF/, 'a binary DXF drawing', 'Save it as ASCII DXF.'],
  [
    /^(\x89HDF|CDF[^ -~])/,
    'an HDF5 or NetCDF file',
    'Export its mesh as .2dm, or its terrain as a GeoTIFF. Open a HEC-RAS plan or geometry with "thalweg import" or File > Open.',
  ],
  [/^LASF/, 'a LAS or LAZ point cloud', AS_TERRAIN],
  [/^(DS[ABR][AB]\b|EHFA_HEADER)/, 'a Surfer or ERDAS grid', AS_TERRAIN],
  [/^(.\x8b|7z\xbc|Rar!)/s, 'a compressed archive', 'Unpack it first.'],
  [/^%PDF/, 'a PDF document', 'Give the data itself, as CSV for example.'],
]

const AS_MODEL = 'Open its model with "thalweg import" or File > Open.'

const TEXTS: Known[] = [
  [
    /^\s*I1\s+I2\s+(CE1|D1)\b|^\s*Relaxation\b.*\n\s*[\d.]+.*\n\s*I1\b/im,
    'a TELEMAC table of culverts',
    AS_MODEL,
  ],
  [
    /^\W*(Nb|Number|Nombre) .{0,40}\b(weirs?|seuils?|singularit)|^#\s*Levee count/i,
    'a TELEMAC table of weirs',
    AS_MODEL,
  ],
  [/^(Proj|Plan|Geom|Flow) Title=/, 'a part of a HEC-RAS model', AS_MODEL],
  [
    /^version https:\/\/git-lfs/,
    'a Git LFS pointer, not the data itself',
    'Fetch the data with git lfs pull.',
  ],
  [/<kml\b|<gpx\b|<LandXML\b|xmlns:gml=/i, 'a KML, GPX, GML or LandXML file', AS_SHAPES],
  [/^\s*<VRTDataset\b/, 'a GDAL virtual raster, which only names other files', AS_TERRAIN],
  [
    /^\s*(solid\b.*\s+facet normal|# vtk DataFile|MeshVersionFormatted|ply\s+format )|<VTKFile\b/,
    'an STL, PLY, VTK or Medit mesh',
    'Convert it to a Gmsh .msh, as gmsh or meshio can.',
  ],
  [/(^|[,;\t])"?(MULTI)?(LINESTRING|POLYGON) ?[ZM]{0,2} ?\(/m, 'a table of shapes as WKT text', AS_SHAPES],
  [/^\s*<(\?xml|!doctype|html)/i, 'a web page or other XML', 'Download the data as CSV.'],
  [
    /^\s*(PROJCS|GEOGCS|PROJCRS|GEOGCRS)\[/,
    'a description of a coordinate system',
    'Give the file that it lies beside.',
  ],
]

const ENDINGS: Known[] = [
  [
    /^geo$/,
    'a Gmsh script, not a mesh',
    'Mesh it with your own gmsh (gmsh -2), or import it in the window and choose to run gmsh. A script can run commands, so it is never run unasked.',
  ],
  [/^cli$/, 'a TELEMAC boundary file', 'Give it as the "boundaryFile" of its mesh.'],
  [/^cas$/, 'a TELEMAC steering file', AS_MODEL],
  [/^(shx|dbf|cpg)$/, 'a part of a shapefile', 'Give the .shp beside it.'],
  [/^(prj|tfw|pgw|jgw|wld)$/, 'the companion of another file', 'Give the file that it lies beside.'],
]

/** Formats that always begin in a certain way. */
const DAMAGED: [RegExp, string][] = [
  [/^(slf|sel|ser|srf)$/, 'a SELAFIN file'],
  [/^tiff?$/, 'a TIFF'],
  [/^shp$/, 'a shapefile'],
  [/^msh$/, 'a Gmsh mesh of version 2.2 or 4.1'],
  [/^2dm$/, 'a .2dm mesh'],
  [/^dxf$/, 'a DXF drawing'],
  [/^(png|jpe?g)$/, 'a PNG or JPEG picture'],
]

function refuseKnown(reading: ReadContext, known: Known[], text: string): void {
  const found = known.find(([pattern]) => pattern.test(text))
  if (found) refuse(reading, { cause: `This is ${found[1]}.`, remedy: found[2] })
}

function refuseByEnding(reading: ReadContext): void {
  const ending = endingOf(reading.source.name)
  refuseKnown(reading, ENDINGS, ending)
  const expected = DAMAGED.find(([pattern]) => pattern.test(ending))?.[1]
  if (expected)
    refuse(reading, {
      cause: `The file does not begin as ${expected} does: it is damaged, cut short or something else.`,
      remedy: COPY_AGAIN,
    })
}

/** `head` is the same bytes as text. */
export function refuseOtherBinary(reading: ReadContext, bytes: Uint8Array, head: string): void {
  refuseKnown(reading, SIGNATURES, bufferOf(bytes).toString('latin1', 0, 32))
  if (!head.includes('\0')) return
  refuseByEnding(reading)
  refuse(reading, {
    cause: 'This is a binary file in a format that is not read.',
    remedy:
      'Give a Gmsh, .2dm or SELAFIN mesh, a GeoTIFF or ASCII grid, GeoJSON, a shapefile, DXF, CSV or .xlsx.',
  })
}

export function refuseOtherText(reading: ReadContext, head: string): void {
  refuseKnown(reading, TEXTS, head)
  refuseByEnding(reading)
}
