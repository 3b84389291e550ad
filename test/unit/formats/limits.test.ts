import { zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { inspectFile } from '../../../main/formats/inspect.ts'
import { ASCII_GRID, CASE, dxf, geoTiff, gmsh, pack, PNG, selafin, WORLD_FILE } from './samples.ts'
import { inspect, refusal } from './support.ts'

const patched = (bytes, at, patch) =>
  Buffer.concat([bytes.subarray(0, at), patch, bytes.subarray(at + patch.length)])

describe('limits', () => {
  const archive = Buffer.from(zipSync({ 'a.shp': Buffer.from('x') }))
  const side = ['UInt32', [2e9]]
  it.each(
    Object.entries({
      'nodes in Gmsh 2.2': { f: String(gmsh('2.2', false)).replace('$Nodes\n4', '$Nodes\n2000000000') },
      'nodes in Gmsh 4.1': { f: String(gmsh('4.1', false)).replace('$Nodes\n1 4', '$Nodes\n1 2000000000') },
      'nodes in SELAFIN': { f: selafin({ nodes: 2e9 }) },
      'columns in an ASCII grid': { f: ASCII_GRID.replace('ncols 3', 'ncols 2000000000') },
      'columns in a TIFF': { f: geoTiff({ tags: { 256: side } }) },
      'pixels in a PNG': { 'f.png': patched(PNG, 16, pack('UInt32', [1e9], 'BE')), 'f.pgw': WORLD_FILE },
      'bytes in an archive': {
        f: patched(archive, archive.indexOf('PK\x01\x02') + 24, pack('UInt32', [2e9])),
      },
      'copies of a DXF block': {
        f: dxf([0, 'INSERT', 2, 'b', 70, 50_000, 71, 40_000], { blocks: [0, 'BLOCK', 2, 'b', 0, 'ENDBLK'] }),
      },
    }),
  )('two billion %s are refused at no cost', async (_, files) => {
    const before = process.memoryUsage().arrayBuffers
    expect((await refusal(inspect(files))).cause).toMatch(/claims 2,000,000,00\d .*the limit is/)
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e6)
  })

  it.each(['t,Q\n', '$MeshFormat\n', '{"type":', '0\nSECTION\n'])(
    'a huge file that starts %j is refused unread',
    async (start) => {
      const read = (offset, length) => (expect(offset + length).toBeLessThan(10_000), Buffer.from(start))
      const problem = await refusal(
        inspectFile({ file: 'f' }, { open: (name) => ({ name, size: 2 ** 32, read }) }, false),
      )
      expect(problem.cause).toMatch(/too large/)
    },
  )

  it('JSON and DXF blocks cannot nest without end', async () => {
    expect((await refusal(inspect({ f: '['.repeat(100_000) }))).cause).toMatch(/nested too deeply/)
    const insert = [0, 'INSERT', 2, 'b']
    expect(
      (await refusal(inspect({ f: dxf(insert, { blocks: [0, 'BLOCK', 2, 'b', ...insert, 0, 'ENDBLK'] }) })))
        .cause,
    ).toMatch(/holds itself/)
  })
})

describe('other files are refused with the true reason', () => {
  it.each([
    ['a.csv', '', /empty/],
    ['a.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /\.xls/],
    ['a.json', JSON.stringify(CASE), /case file/],
    ['a.dwg', 'AC1032\0\0', /DWG/],
    ['a.csv', '<!DOCTYPE html><p>1,2', /web page/],
    ['a.slf', Buffer.from('00000001ffff0000ff', 'hex'), /does not begin as a SELAFIN/],
    ['a.txt', 'Dear colleague,\nhere is the mesh.\n', /No table/],
  ])('%s', async (name, data, cause) =>
    expect((await refusal(inspect({ [name]: data }))).cause).toMatch(cause),
  )
})
