// Small files of every format, made from the formats' own descriptions. The tests and the fuzzer share them.
import { deflateSync } from 'node:zlib'
import { encode } from 'fast-png'
import { zipSync } from 'fflate'
import { memoryStore } from '../../../main/formats/disk.ts'

export const storeOf = (files) =>
  memoryStore(new Map(Object.entries(files).map(([name, data]) => [name, Buffer.from(data)])))

const SIZES = { UInt16: 2, Int16: 2, Int32: 4, UInt32: 4, Float: 4, Double: 8, BigUInt64: 8 }

export function pack(type, values, order = 'LE') {
  const bytes = Buffer.alloc(SIZES[type] * values.length)
  values.forEach((value, i) =>
    bytes[`write${type}${order}`](type === 'BigUInt64' ? BigInt(value) : value, SIZES[type] * i),
  )
  return bytes
}

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)))

/** Every mesh here is this 10 m by 5 m rectangle, in two triangles, with its west side named. */
export const NODES = [
  [0, 0, 1],
  [10, 0, 2],
  [10, 5, 3],
  [0, 5, 4],
]
const NAMES = '$PhysicalNames\n2\n1 7 "inflow side"\n2 8 "channel"\n$EndPhysicalNames\n'

export function gmsh(version, binary) {
  const writer =
    (type) =>
    (...values) =>
      binary ? pack(type, values) : `${values.join(' ')} `
  const [int, size, real] = ['Int32', 'BigUInt64', 'Double'].map(writer)
  const head = joined(
    `$MeshFormat\n${version} ${Number(binary)} 8\n`,
    binary ? joined(int(1), '\n') : '',
    '$EndMeshFormat\n',
    NAMES,
  )
  if (version === '2.2') {
    const element = (id, type, group, ...nodes) =>
      joined(binary ? int(type, 1, 2, id) : int(id, type, 2), int(group, 1, ...nodes))
    const nodes = NODES.flatMap((node, i) => [int(10 * (i + 1)), real(...node)])
    return joined(
      head,
      '$Nodes\n4\n',
      ...nodes,
      '\n$EndNodes\n$Elements\n3\n',
      element(1, 1, 7, 40, 10),
      element(2, 2, 8, 10, 20, 30),
      element(3, 2, 8, 10, 30, 40),
      '\n$EndElements\n',
    )
  }
  const entity = (group) => joined(int(1), real(0, 0, 0, 10, 5, 4), size(1), int(group), size(0))
  return joined(
    joined(head, '$Entities\n', size(0, 1, 1, 0), entity(7), entity(8), '\n$EndEntities\n'),
    joined(
      '$Nodes\n',
      size(1, 4, 10, 40),
      int(2, 1, 0),
      size(4, 10, 20, 30, 40),
      real(...NODES.flat()),
      '\n$EndNodes\n',
    ),
    joined(
      '$Elements\n',
      size(2, 3, 1, 3),
      int(1, 1, 1),
      size(1, 1, 40, 10),
      int(2, 1, 2),
      size(2, 2, 10, 20, 30, 3, 10, 30, 40),
      '\n$EndElements\n',
    ),
  )
}

export const SMS = `MESH2D\nE4Q 1 10 20 30 40 3\n${NODES.map((node, i) => `ND ${10 * (i + 1)} ${node.join(' ')}\n`).join('')}NS 40 -10 "inflow side"\nMAT 3 "channel"\n`

export function selafin({ order = 'BE', real = 'Float', nodes = 4, place = [0, 0, 0] } = {}) {
  const record = (bytes) =>
    joined(pack('Int32', [bytes.length], order), bytes, pack('Int32', [bytes.length], order))
  const integers = (...values) => record(pack('Int32', values, order))
  const reals = (values) => record(pack(real, values, order))
  const column = (axis) => reals(NODES.map((node) => node[axis]))
  const frame = (time, depth) => joined(reals([time]), column(2), reals([depth, depth, 0, 0]))
  return joined(
    joined(
      record(' '.repeat(80)),
      integers(2, 0),
      ...['FOND', "HAUTEUR D'EAU"].map((name) => record(name.padEnd(16) + 'M'.padEnd(16))),
    ),
    joined(
      integers(1, ...place, 0, 0, 0, 0, 0, 0),
      integers(2, nodes, 3, 1),
      integers(1, 2, 3, 1, 3, 4),
      integers(1, 2, 3, 4),
    ),
    joined(column(0), column(1), frame(0, 0.25), frame(60, 0.5), '\n'),
  )
}

export const CLI = ['4 5 5', '2 2 2', '2 2 2', '4 5 5']
  .map((codes, i) => `${codes} 0.0 0.0 0.0 0.0 2 0.0 0.0 0.0 ${i + 1} ${i + 1}\n`)
  .join('')

/** Every raster here has these 2 m cells, from (1000, 2000) to (1006, 2004). */
export const CELLS = [1, 2, 3, 5, 6, -9999]
export const ASCII_GRID =
  'ncols 3\nnrows 2\nxllcorner 1000\nyllcorner 2000\ncellsize 2\nNODATA_value -9999\n1 2 3\n5 6 -9999\n'

/** Each byte as a code of its own, which is valid for fewer than 250 bytes. */
function literalLzw(bytes) {
  const bits = [256, ...bytes, 257].map((code) => code.toString(2).padStart(9, '0')).join('')
  return Buffer.from(bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2)))
}
const PACKERS = {
  1: (bytes) => bytes,
  5: literalLzw,
  8: deflateSync,
  32773: (bytes) => joined([bytes.length - 1], bytes),
}

export function geoTiff({ order = 'LE', compression = 1, tags = {} } = {}) {
  const strips = [CELLS.slice(0, 3), CELLS.slice(3)].map((row) =>
    PACKERS[compression](pack('Float', row, order)),
  )
  const fields = Object.entries({
    256: ['UInt32', [3]],
    257: ['UInt32', [2]],
    258: ['UInt16', [32]],
    259: ['UInt16', [compression]],
    273: ['UInt32', [8, 8 + strips[0].length]],
    278: ['UInt16', [1]],
    279: ['UInt32', strips.map(({ length }) => length)],
    339: ['UInt16', [3]],
    33550: ['Double', [2, 2, 0]],
    33922: ['Double', [0, 0, 0, 1000, 2004, 0]],
    34735: ['UInt16', [1, 1, 0, 1, 3072, 0, 1, 32756]],
    42113: ['text', '-9999\0'],
    ...tags,
  })
  let data = joined(...strips)
  const entries = fields.map(([tag, [type, values]]) => {
    const bytes = type === 'text' ? Buffer.from(values) : pack(type, values, order)
    const value =
      bytes.length > 4
        ? pack('UInt32', [8 + data.length], order)
        : joined(bytes, Buffer.alloc(4 - bytes.length))
    if (bytes.length > 4) data = joined(data, bytes)
    return joined(
      pack('UInt16', [Number(tag), { text: 2, UInt16: 3, UInt32: 4, Double: 12 }[type]], order),
      pack('UInt32', [values.length], order),
      value,
    )
  })
  const head = joined(
    order === 'LE' ? 'II' : 'MM',
    pack('UInt16', [42], order),
    pack('UInt32', [8 + data.length], order),
  )
  return joined(head, data, pack('UInt16', [entries.length], order), ...entries, Buffer.alloc(4))
}

export const SIDECAR =
  '<PAMDataset><GeoTransform> 1.0e+03, 2.0, 0.0, 3004, 0.0, -2.0</GeoTransform><PAMRasterBand band="1"><NoDataValue>2.0E+00</NoDataValue><Offset>100</Offset><Scale>0.5</Scale></PAMRasterBand></PAMDataset>'
export const PNG = encode({ width: 3, height: 2, data: new Uint8Array(24).fill(200) })
export const WORLD_FILE = '2\n0\n0\n-2\n1001\n2003\n'

/** Every outline here is this bank round this island: 4,900 m² of water. */
export const BANK = [
  [1000, 2000],
  [1100, 2000],
  [1100, 2050],
  [1000, 2050],
]
export const ISLAND = [
  [1040, 2020],
  [1050, 2020],
  [1050, 2030],
  [1040, 2030],
]
const closed = (ring) => [...ring, ring[0]]

export const geoJson = (
  geometry = { type: 'Polygon', coordinates: [closed(BANK), closed(ISLAND)] },
  more = {},
) =>
  JSON.stringify({
    type: 'FeatureCollection',
    ...more,
    features: [{ type: 'Feature', properties: { name: 'river' }, geometry }],
  })

/** GeoJSON, from each feature's attributes, type and coordinates. */
export const layerOf = (features) =>
  JSON.stringify({
    type: 'FeatureCollection',
    features: features.map(([properties, type, coordinates]) => ({
      type: 'Feature',
      properties,
      geometry: { type, coordinates },
    })),
  })

export function shapefile() {
  const body = joined(
    pack('Int32', [5]),
    pack('Double', [1000, 2000, 1100, 2050]),
    pack('Int32', [2, 10, 0, 5]),
    pack('Double', [closed(BANK).reverse(), closed(ISLAND)].flat(2)),
  )
  const head = joined(
    pack('Int32', [9994, 0, 0, 0, 0, 0, (108 + body.length) / 2], 'BE'),
    pack('Int32', [1000, 5]),
    Buffer.alloc(64),
  )
  return joined(head, pack('Int32', [1, body.length / 2], 'BE'), body)
}

export const DBF = joined(
  [3, 0, 0, 0],
  pack('Int32', [1]),
  pack('UInt16', [65, 9]),
  Buffer.alloc(20),
  'NAME'.padEnd(11, '\0'),
  'C\0\0\0\0',
  [8],
  Buffer.alloc(15),
  '\r river   ',
)

export const dxfPolyline = (layer, ring, more = []) => [
  0,
  'LWPOLYLINE',
  8,
  layer,
  70,
  1,
  ...ring.flatMap(([x, y, bulge]) => [10, x, 20, y, 42, bulge ?? 0]),
  ...more,
]

export function dxf(
  entities = [...dxfPolyline('river', BANK), ...dxfPolyline('river', ISLAND)],
  { unit = 6, blocks = [] } = {},
) {
  const section = (name, groups) => [0, 'SECTION', 2, name, ...groups, 0, 'ENDSEC']
  return `${[...section('HEADER', [9, '$INSUNITS', 70, unit]), ...section('BLOCKS', blocks), ...section('ENTITIES', entities), 0, 'EOF'].join('\n')}\n`
}

/** Sheets by name, each a list of rows. A Date is stored as a spreadsheet stores it. */
export function workbook(sheets) {
  const [main, links] = ['spreadsheetml/2006/main', 'officeDocument/2006/relationships'].map(
    (path) => `http://schemas.openxmlformats.org/${path}`,
  )
  const content = (value) =>
    typeof value === 'string'
      ? ` t="inlineStr"><is><t>${value}</t></is>`
      : value instanceof Date
        ? ` s="1"><v>${value / 86_400_000 + 25_569}</v>`
        : `><v>${value}</v>`
  const row = (cells, r) =>
    `<row r="${r + 1}">${cells.map((value, c) => `<c r="${'ABCDE'[c]}${r + 1}"${content(value)}</c>`).join('')}</row>`
  const names = Object.keys(sheets)
  const parts = {
    'xl/workbook.xml': `<workbook xmlns="${main}" xmlns:r="${links}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Type="${links}/worksheet" Target="worksheets/sheet${i}.xml"/>`).join('')}<Relationship Id="s" Type="${links}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet xmlns="${main}"><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/sheet${i}.xml`,
        `<worksheet xmlns="${main}"><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`,
      ]),
    ),
  }
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, Buffer.from(text)])), {
    mtime: '2024-01-01',
  })
}

export const HYDROGRAPH =
  'Date,Discharge (m³/s),Level (m)\n2024-05-17 08:00,12.5,101.25\n2024-05-17 09:00,1250.75,102.5\n2024-05-18 08:00,30,101.75\n'
export const RDB =
  '# A gauge\nagency_cd\tsite_no\tdatetime\ttz_cd\t12_00060\t12_00060_cd\n5s\t15s\t20d\t6s\t14n\t10s\nUSGS\t0123\t2024-11-03 01:30\tEDT\t100\tP\nUSGS\t0123\t2024-11-03 01:00\tEST\t200\tP\nUSGS\t0123\t2024-11-03 01:15\tEST\tIce\tP\n'
export const LIQUID = '# Flood\nT Q(1) SL(2)\ns m3/s m\n0. 0. 265.\n6.D2 750. 264.5\n'
export const SECTIONS = `section,x,y,z\n${[0, 50, 100]
  .flatMap((x) =>
    [
      [0, 5],
      [4, 1],
      [10, 5],
    ].map(([y, z]) => `XS${x},${x},${y},${z}\n`),
  )
  .join('')}`
export const UTM_56_SOUTH =
  'PROJCS["UTM",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",10000000.0],PARAMETER["Central_Meridian",153.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]'

export const CASE = {
  name: 'Reach',
  duration: 600,
  mesh: { outline: BANK, holes: [{ centre: [1050, 2025], radius: 3 }], size: 5 },
  bed: [1, { in: { x: [1000, 1010] }, add: 0.5 }],
  boundaries: [
    {
      name: 'in',
      on: [BANK[0], BANK[3]],
      discharge: [
        [0, 0],
        [60, 5.5],
      ],
    },
  ],
  substances: [{ name: 'dye' }],
  sources: [{ name: 'spill', at: [1020, 2010], mass: { dye: 2 } }],
}
