// Feeds each reader seeded mutations of small files. Every one must give a result or an input error.
// On demand: node test/unit/formats/fuzzer.ts [mutations of each file] [seed]
import { zipSync } from 'fflate'
import { readCase } from '../../../main/formats/case-file.ts'
import { caseInputs } from '../../../main/formats/case-inputs.ts'
import { inspectFile } from '../../../main/formats/inspect.ts'
import { InputError } from '../../../solver/base/errors.ts'
import { importFiles, FULL_TELEMAC, RAS } from '../import/samples.ts'
import * as made from './samples.ts'

const CURVES = [
  [
    0,
    'SPLINE',
    71,
    2,
    ...[0, 0, 0, 1, 1, 1].flatMap((knot) => [40, knot]),
    10,
    0,
    20,
    0,
    10,
    5,
    20,
    9,
    10,
    10,
    20,
    0,
  ],
  [
    0,
    'HATCH',
    92,
    1,
    72,
    1,
    10,
    0,
    20,
    0,
    11,
    4,
    21,
    0,
    72,
    2,
    10,
    2,
    20,
    0,
    40,
    2,
    50,
    0,
    51,
    180,
    73,
    1,
    75,
    0,
  ],
  [
    0,
    'POLYLINE',
    70,
    8,
    ...made.NODES.flatMap(([x, y, z]) => [0, 'VERTEX', 10, x, 20, y, 30, z]),
    0,
    'SEQEND',
  ],
  [0, 'SPLINE', 11, 0, 21, 0, 11, 5, 21, 9, 11, 10, 21, 0, 12, 1, 22, 1],
  [0, 'ELLIPSE', 10, 0, 20, 0, 11, 4, 21, 0, 40, 0.5, 220, 1],
  [0, 'INSERT', 2, 'pier', 10, 7, 20, 7, 70, 2, 44, 5],
].flat()

/** The first file of each is the one that is read. Any of them may be mutated. */
export const SAMPLES = {
  'Gmsh 2.2': { 'a.msh': made.gmsh('2.2', false) },
  'Gmsh 2.2, binary': { 'a.msh': made.gmsh('2.2', true) },
  'Gmsh 4.1': { 'a.msh': made.gmsh('4.1', false) },
  'Gmsh 4.1, binary': { 'a.msh': made.gmsh('4.1', true) },
  '2dm': { 'a.2dm': made.SMS },
  'SELAFIN and .cli': { 'a.slf': made.selafin(), 'a.cli': made.CLI },
  'SELAFIN, double': { 'a.slf': made.selafin({ order: 'LE', real: 'Double' }) },
  'ASCII grid and .prj': { 'a.asc': made.ASCII_GRID, 'a.prj': made.UTM_56_SOUTH },
  ...Object.fromEntries(
    [1, 5, 8, 32773].map((compression) => [
      `GeoTIFF, compression ${compression}`,
      { 'a.tif': made.geoTiff({ compression }) },
    ]),
  ),
  'GeoTIFF and .aux.xml': { 'a.tif': made.geoTiff(), 'a.tif.aux.xml': made.SIDECAR },
  'PNG and world file': { 'a.png': made.PNG, 'a.pgw': made.WORLD_FILE },
  GeoJSON: { 'a.geojson': made.geoJson() },
  'GeoJSON with values': {
    'a.geojson': made.layerOf(made.NODES.map(([x, y, z]) => [{ elev: z }, 'Point', [x, y]])),
  },
  shapefile: { 'a.shp': made.shapefile(), 'a.dbf': made.DBF },
  'zipped shapefile': { 'a.zip': zipSync({ 'a.shp': made.shapefile() }, { mtime: '2024-01-01' }) },
  DXF: {
    'a.dxf': made.dxf(
      [
        ...made.dxfPolyline('bank', [
          [0, 0, 1],
          [9, 0],
          [9, 9],
        ]),
        ...CURVES,
      ],
      { blocks: [0, 'BLOCK', 2, 'pier', 0, 'CIRCLE', 10, 0, 20, 0, 40, 1, 0, 'ENDBLK'] },
    ),
  },
  CSV: { 'a.csv': made.HYDROGRAPH },
  'CSV with semicolons': {
    'a.csv': 'Pegel Nord\n\nDatum;Uhrzeit;W [cm]\n13.05.2024;08:00;101,5\n14.05.2024;"09:30";1.002,5\n',
  },
  'CSV outline': { 'a.csv': made.BANK.join('\n') },
  'cross-sections': { 'a.csv': made.SECTIONS },
  XYZ: { 'a.xyz': made.NODES.map((node) => node.join(' ')).join('\n') },
  'rating curve': { 'a.txt': 'Q(1) Z(1)\nm3/s m\n0. 1.\n5. 2.\nQ(2) Z(2)\nm3/s m\n0. 1.\n9. 3.\n' },
  RDB: { 'a.rdb': made.RDB },
  'liquid boundaries': { 'a.qsl': made.LIQUID },
  'JSON records': {
    'a.json': JSON.stringify({
      unit: 'cfs',
      items: [1, 2].map((day) => ({ date: `2024-01-0${day}`, value: day })),
    }),
  },
  workbook: {
    'a.xlsx': made.workbook({
      Flow: [
        ['t (s)', 'Q'],
        [0, 1],
        [60, 2],
      ],
    }),
  },
  ZRXP: {
    'a.zrx':
      '#ZRXPVERSION2300|*|TZUTC+1|*|CNAMEQ|*|CUNITl/s|*|\n20240501000000 12\n20240501010000 -777\n20240501020000 9\n',
  },
  'several series': {
    'a.csv':
      'site_no,parameter_code,time,value,unit\n1,00060,2024-05-02,9,cfs\n1,00065,2024-05-01,2,ft\n1,00060,2024-05-01,8,cfs\n',
  },
  'TELEMAC model': FULL_TELEMAC,
  'HEC-RAS model': RAS,
  'case file': { 'case.json': JSON.stringify(made.CASE, null, 1) },
}

const WORDS = [
  '0',
  '-1',
  '2000000000',
  '1e308',
  '-1e308',
  '1e-320',
  '99999999999999999999',
  'NaN',
  '0.5',
  '',
  '"',
  '\n',
  ',',
  ';',
  '\0',
  '[',
  '{',
  'null',
  '[]',
  '{}',
  '$',
  '#',
  'é',
  '__proto__',
  'constructor',
  '31/02/2024',
  '24:00',
]
const INTEGERS = [0, 1, 255, 65_535, 1_000_000, 2_000_000_000, 0x7fffffff, 0x80000000, 0xffffffff, 0x7ff00000]

/** Marsaglia's xorshift (2003). It gives a whole number below its argument. */
function generator(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1
  return (bound) => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return (state >>> 0) % Math.max(1, bound)
  }
}

function mutated(bytes, random) {
  const at = random(bytes.length)
  const splice = (from, length, insert) =>
    Buffer.concat([bytes.subarray(0, from), Buffer.from(insert), bytes.subarray(from + length)])
  const pick = (list) => list[random(list.length)]
  const swap = (pattern, replace) => {
    const found = pick([...bytes.toString('latin1').matchAll(pattern)])
    return found ? splice(found.index, found[0].length, replace(found[0])) : bytes
  }
  return pick([
    () => bytes.subarray(0, at),
    () => splice(at, 1, [random(256)]),
    () => splice(at, 1, [bytes[at] ^ (1 << random(8))]),
    () => splice(at, 1 + random(16), []),
    () => splice(at, 0, pick(WORDS)),
    () => splice(at, 0, bytes.subarray(random(bytes.length)).subarray(0, 64)),
    () => splice(at & ~1, 4, made.pack('UInt32', [pick(INTEGERS)], pick(['LE', 'BE']))),
    () => swap(/[\w.-]+/g, () => pick(WORDS)),
    () => swap(/-?[\d.]+/g, () => pick(WORDS.slice(0, 9))),
    () => swap(/.*\n/g, (line) => line.repeat(pick([0, 2]))),
  ])()
}

function checkFinite(value, key = '') {
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new Error(`The result has ${value} in ${key}.`)
  if (typeof value === 'object' && value !== null && key !== 'preview')
    for (const [name, part] of Object.entries(value)) checkFinite(part, name)
}

/** Every use that a file can be put to. Gives how many of them accepted it. */
async function useEveryWay(files) {
  const store = made.storeOf(files)
  const [file] = Object.keys(files)
  const inputs = caseInputs({}, store)
  const uses = /\.(cas|prj)$/.test(file)
    ? { model: async () => (await importFiles(files)).case }
    : {
        case: async () => readCase(store.open(file)),
        inspect: () => inspectFile({ file }, store, false),
        mesh: () => inputs.mesh({ file, boundaryFile: 'a.cli' in files ? 'a.cli' : undefined }),
        geometry: () => inputs.geometry({ file }),
        field: () => inputs.field({ file }, 'bed'),
        depth: () => inputs.field({ file }, 'depth'),
        sections: () => inputs.field({ file, crossSections: true }, 'bed'),
        series: () => inputs.series({ file }, 'discharge'),
        rating: () => inputs.rating({ file }),
      }
  let accepted = 0
  for (const use of Object.values(uses))
    try {
      checkFinite(await use())
      accepted++
    } catch (error) {
      if (!(error instanceof InputError) || !error.problem.file) throw error
    }
  return accepted
}

/** Mutation 0 is the file itself. */
export async function fuzz(name, count, seed) {
  const outcome = { read: 0, refused: 0, faults: [], slowest: 0 }
  for (let turn = 0; turn <= count; turn++) {
    const random = generator(seed * 1_000_003 + turn)
    const files = { ...SAMPLES[name] }
    const names = Object.keys(files)
    for (let left = turn && 1 + random(3); left > 0; left--) {
      const victim = names[random(names.length)]
      files[victim] = mutated(Buffer.from(files[victim]), random)
    }
    const start = performance.now()
    try {
      const accepted = await useEveryWay(files)
      if (turn === 0 && accepted === 0) throw new Error('The sample itself is refused.')
      outcome[accepted > 0 ? 'read' : 'refused']++
    } catch (error) {
      outcome.faults.push(
        `${name}, seed ${seed}, mutation ${turn}: ${String(error?.stack ?? error)
          .split('\n', 3)
          .join(' ')}`,
      )
    }
    outcome.slowest = Math.max(outcome.slowest, performance.now() - start)
  }
  return outcome
}

if (import.meta.main) {
  const [count = 5000, seed = 1] = process.argv.slice(2).map(Number)
  for (const name of Object.keys(SAMPLES)) {
    const { read, refused, faults, slowest } = await fuzz(name, count, seed)
    console.log(
      `${name}: ${read} read, ${refused} refused, ${faults.length} faults, slowest ${Math.round(slowest)} ms`,
    )
    for (const fault of faults.slice(0, 3)) console.log(`  ${fault}`)
    if (faults.length > 0) process.exitCode = 1
  }
  console.log(`Peak memory: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`)
}
