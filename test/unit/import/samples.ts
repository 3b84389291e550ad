// A small model of each program, made from the formats' own descriptions. The tests and the fuzzer share them.
import { posix } from 'node:path'
import * as h5 from 'h5wasm'
import { modelFolder } from '../../../main/import/folder.ts'
import { convertModel } from '../../../main/import/index.ts'
import { nodalFile } from '../../../main/import/nodal-file.ts'
import { storeOf } from '../formats/samples.ts'

/** Imports the first of the files. */
export function importFiles(files) {
  const names = Object.keys(files)
  const entries = (folder) => [
    ...new Set(
      names.map((name) => posix.relative(folder, name).split('/')[0]).filter((name) => name !== '..'),
    ),
  ]
  return convertModel(modelFolder(storeOf(files), entries), names[0], 'm')
}

/** Two rows of four nodes, 10 m apart, numbered from 1 along the south side and then the north. */
const MESH = {
  x: Float64Array.of(0, 10, 20, 30, 0, 10, 20, 30),
  y: Float64Array.of(0, 0, 0, 0, 10, 10, 10, 10),
  triangles: Uint32Array.from([0, 1, 2].flatMap((a) => [a, a + 1, a + 5, a, a + 5, a + 4])),
}

export const selafinOf = (variables) =>
  nodalFile(MESH, new Map(Object.entries(variables).map(([name, value]) => [name, MESH.x.map(value)])))

/** TELEMAC meets the east side first, so that is boundary 1. */
const CLI = [1, 2, 3, 4, 8, 7, 6, 5]
  .map((node, i) => {
    const [codes, tracer] = { 0: ['5 4 4', 4], 1: ['4 5 5', 5] }[node % 4] ?? ['2 2 2', 2]
    return `${codes} 0. 0. 0. 0. ${tracer} 0. 0. 0. ${node} ${i + 1}\n`
  })
  .join('')

export const STEERING = `/ A reach / with a comment
TITLE = 'The miller''s reach'
GEOMETRY FILE = geo.slf   BOUNDARY CONDITIONS FILE : 'geo.cli'
TIME STEP = 2.D0 / seconds / NUMBER OF TIME STEPS = 300
LAW OF BOTTOM FRICTION = 3
FRICTION COEFFICIENT = 40.
INITIAL CONDITIONS = 'CONSTANT ELEVATION'  INITIAL ELEVATION = 2.
PRESCRIBED FLOWRATES = 0.;
                       5.
PRESCRIBED ELEVATIONS = 2.;0.
SOLVER = 7
`

export const telemac = (more = '', files = {}) => ({
  'a.cas': STEERING + more,
  'geo.slf': selafinOf({ BOTTOM: (x) => 1 - x / 100 }),
  'geo.cli': CLI,
  ...files,
})

export const FULL_TELEMAC = telemac(
  `NUMBER OF TRACERS = 2  NAMES OF TRACERS = 'DYE             UG/L';'SALT'
PRESCRIBED TRACERS VALUES = 0;0;3;4
LIQUID BOUNDARIES FILE = 'a.liq'
STAGE-DISCHARGE CURVES = 1;0  STAGE-DISCHARGE CURVES FILE = curves.txt
ABSCISSAE OF SOURCES = 12.  ORDINATES OF SOURCES = 4.  WATER DISCHARGE OF SOURCES = 0.5
VALUES OF THE TRACERS AT THE SOURCES = 7;8
FRICTION DATA = YES  FRICTION DATA FILE = zones.tbl  ZONES FILE = zones.bfr
NUMBER OF CULVERTS = 1  CULVERTS DATA FILE = culverts.txt  OPTION FOR CULVERTS = 2
NUMBER OF WEIRS = 1  WEIRS DATA FILE = weirs.txt
RAIN OR EVAPORATION = YES  RAIN OR EVAPORATION IN MM PER DAY = 48.
WIND = YES  WIND VELOCITY ALONG X = 5.
`,
  {
    'a.liq': '# A flood\nT Q(2) TR(2,2)\ns m3/s -\n0. 5. 0.\n# the peak\n600. 9. 6.\n',
    'curves.txt': 'Q(1) Z(1)\nm3/s m\n0. 1.\n9. 2.\n',
    'zones.tbl': '* zones\n1 STRI 40. NULL\n2 MANN 0.05 NULL\nEND\n',
    'zones.bfr': [1, 2, 3, 4, 5, 6, 7, 8].map((node) => `${node} ${node > 4 ? 2 : 1}\n`).join(''),
    'culverts.txt':
      'Relaxation\n0.1 1\nI1 I2 CE1\n2 7 0.5 0.6 1 1 2 1.5 2 0.2 0.9 0.8 0 0 0 0 0.1 1.5 0.015 12 1\n',
    'weirs.txt':
      'Number of weirs\n1 0\n---\nPoints\n2\nSide 1\n2 6\nSide 2\n3\n7\nCrest\n1.5 1.6\nMu\n.4 .4\n',
  },
)

const FLOW = `Flow Title=Flood
Boundary Location=,,,,,Pond            ,,In
Interval=30MIN
Flow Hydrograph= 3 
     1001000.125     200
Flow Hydrograph QMult= 2
Use DSS=False
Boundary Location=,,,,,Pond            ,,Out
Rating Curve= 2 
      10       0      20    1000
Boundary Location=,,,,,Pond            ,,
Interval=1HOUR
Precipitation Hydrograph= 2 
       0       1
Boundary Location=Creek           ,Upper           ,1200,,,,,
Interval=1HOUR
Flow Hydrograph= 0 
`

/** Two square cells of 100 ft, west and east, with a weir and a culvert between them. */
async function rasGeometry() {
  const { FS } = await h5.ready
  const file = new h5.File('/sample.hdf', 'w')
  file.create_attribute('Units System', 'US Customary')
  const groupOf = (path) =>
    path
      .split('/')
      .slice(0, -1)
      .reduce(
        (group, name) => (group.keys().includes(name) ? group.get(name) : group.create_group(name)),
        file,
      )
  const create = (path, options) =>
    groupOf(`Geometry/${path}`).create_dataset({ name: posix.basename(path), ...options })
  const numbers = (path, rows) =>
    create(path, { data: Float64Array.from(rows.flat()), shape: [rows.length, rows[0].length ?? 1] })
  const table = (path, rows) => {
    const keys = Object.keys(rows[0])
    const isText = (key) => typeof rows[0][key] === 'string'
    const column = (key) =>
      isText(key) ? rows.map((row) => row[key]) : Float64Array.from(rows, (row) => row[key])
    create(path, {
      data: new Map(keys.map((key) => [key, column(key)])),
      shape: [rows.length],
      dtype: keys.map((key) => [key, isText(key) ? 'S24' : '<d']),
    })
  }
  const lines = (stem, all) => {
    numbers(
      `${stem} Info`,
      all.map((_, i) => [2 * i, 2]),
    )
    numbers(`${stem} Points`, all.flat())
  }
  table('2D Flow Areas/Attributes', [{ Name: 'Pond', Mann: 0.04, 'Cell Count': 2 }])
  const faces = [
    [1, 4],
    [0, 1],
    [1, 2],
    [2, 5],
    [5, 4],
    [4, 3],
    [3, 0],
  ]
  for (const [name, rows] of Object.entries({
    'FacePoints Coordinate': [0, 100].flatMap((y) => [0, 100, 200].map((x) => [x, y])),
    'Cells Center Coordinate': [
      [50, 50],
      [150, 50],
    ],
    'Cells FacePoint Indexes': [
      [0, 1, 4, 3],
      [1, 2, 5, 4],
    ],
    'Cells Minimum Elevation': [10, 10],
    'Cells Surface Area': [10_000, 10_000],
    'Cells Volume Elevation Info': [
      [0, 2],
      [0, 2],
    ],
    'Cells Volume Elevation Values': [
      [10, 0],
      [14, 30_000],
    ],
    'Faces Cell Indexes': [
      [0, 1],
      [0, 2],
      [1, 3],
      [1, 4],
      [1, 5],
      [0, 6],
      [0, 7],
    ],
    'Faces FacePoint Indexes': faces,
    'Faces NormalUnitVector and Length': faces.map(() => [1, 0, 100]),
    'Faces Area Elevation Info': faces.map(() => [0, 2]),
    'Faces Area Elevation Values': [
      [10, 0, 0, 0.04],
      [14, 300, 100, 0.04],
    ],
  }))
    numbers(`2D Flow Areas/Pond/${name}`, rows)
  table(
    'Boundary Condition Lines/Attributes',
    ['In', 'Out'].map((Name) => ({ Name, 'SA-2D': 'Pond', Type: 'External' })),
  )
  lines(
    'Boundary Condition Lines/Polyline',
    [-1, 201].map((x) => [
      [x, 20],
      [x, 80],
    ]),
  )
  table('Structures/Attributes', [
    {
      Type: 'Connection',
      Connection: 'Road',
      'US SA/2D': 'Pond',
      'DS SA/2D': 'Pond',
      'Weir Coef': 2.6,
      'Culvert Groups': 1,
      'Gate Groups': 1,
    },
  ])
  lines('Structures/Centerline', [
    [
      [100, 100],
      [100, 0],
    ],
  ])
  table('Structures/Table Info', [{ 'Centerline Profile (Index)': 0, 'Centerline Profile (Count)': 3 }])
  numbers('Structures/Profile Data', [
    [0, 20],
    [25, 15],
    [100, 20],
  ])
  table('Structures/Culvert Groups/Attributes', [
    {
      'Structure ID': 0,
      Name: 'Pipe',
      Shape: 1,
      Chart: 2,
      Scale: 3,
      Rise: 4,
      Span: 4,
      Length: 100,
      'Mann Top': 0.024,
      'Entrance Loss': 0.9,
      'Exit Loss': 1,
      'US Invert': 12,
      'DS Invert': 11,
    },
  ])
  table('Structures/Culvert Groups/Barrels/Attributes', [
    { 'Culvert Group ID': 0, 'US Station': 50, 'DS Station': 50 },
  ])
  file.close()
  return FS.readFile('/sample.hdf')
}

export const RAS = {
  'a.prj': 'Proj Title=Pond\nCurrent Plan=p01\nEnglish Units\nPlan File=p01\n',
  'a.p01':
    'Plan Title=Flood\nSimulation Date=01MAY2024,2400,02MAY2024,01:00\nGeom File=g01\nFlow File=u01\nUNET D2 Equation= 0 \n',
  'a.u01': FLOW,
  'A.G01.hdf': await rasGeometry(),
}
