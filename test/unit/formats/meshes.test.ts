import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { folderStore } from '../../../main/formats/disk.ts'
import { meshWithGmsh } from '../../../main/formats/gmsh-run.ts'
import { inspectFile } from '../../../main/formats/inspect.ts'
import { CLI, gmsh, selafin, SMS } from './samples.ts'
import { describeWith, inputsOf, inspect, near, refusal, scratchFolder } from './support.ts'

const meshOf = (data, answers = {}) => inputsOf({ m: data }).mesh({ file: 'm', ...answers })
const NAMED = {
  'Gmsh 2.2': gmsh('2.2', false),
  'binary Gmsh 2.2': gmsh('2.2', true),
  'Gmsh 4.1': gmsh('4.1', false),
  'binary Gmsh 4.1': gmsh('4.1', true),
  '2dm': Buffer.from(SMS),
  '2dm in UTF-16 with CRLF': Buffer.from(`\uFEFF${SMS.replaceAll('\n', '\r\n')}`, 'utf16le'),
}

describe('meshes', () => {
  it.each(Object.keys(NAMED))('reads %s, with gaps in its numbers and its named groups', async (name) => {
    const { x, bed, triangles, boundaries, materials } = await meshOf(NAMED[name])
    expect([[...x], [...bed], [...triangles]]).toEqual([
      [0, 10, 10, 0],
      [1, 2, 3, 4],
      [0, 1, 2, 0, 2, 3],
    ])
    expect(boundaries).toEqual([{ name: 'inflow side', edges: Uint32Array.of(3, 0) }])
    expect(materials).toEqual([{ name: 'channel', triangles: Uint32Array.of(0, 1) }])
  })

  it('says what a mesh holds', async () => {
    const minAngle = expect.closeTo((Math.atan(0.5) * 180) / Math.PI, 9)
    expect(await inspect({ 'a.2dm': SMS })).toMatchObject({
      kind: 'mesh',
      nodes: 4,
      triangles: 2,
      area: 50,
      bed: { min: 1, max: 4 },
      minAngle,
      boundaries: ['inflow side'],
    })
  })

  it('cuts a concave quadrangle along the diagonal inside it', async () => {
    const dart = 'MESH2D\nE4Q 1 1 2 3 4 1\nND 1 0 -1 0\nND 2 10 0 0\nND 3 0 1 0\nND 4 4 0 0\n'
    expect((await inspect({ 'a.2dm': dart })).area).toBe(6)
  })

  it('converts a mesh that the user says is in feet', async () => {
    const { x, bed } = await meshOf(SMS, { coordinateUnit: 'ft', unit: 'ft' })
    expect([x[1], bed[1]]).toEqual(near([3.048, 0.6096]))
  })

  it.each(['Gmsh 2.2', 'binary Gmsh 2.2', 'Gmsh 4.1', 'binary Gmsh 4.1'])(
    'refuses %s wherever it is cut short',
    async (name) => {
      for (let length = 1; length < NAMED[name].length - 1; length += 3)
        await refusal(meshOf(NAMED[name].subarray(0, length)))
    },
  )

  it('names the line of a node that is missing', async () => {
    expect(await refusal(meshOf(SMS.replace('ND 30', 'ND 31')))).toMatchObject({
      file: 'm',
      place: 'line 2',
      cause: expect.stringContaining('Node 30'),
    })
  })
})

describe('SELAFIN', () => {
  it.each([
    ['BE', 'Float'],
    ['LE', 'Float'],
    ['BE', 'Double'],
    ['LE', 'Double'],
  ])('reads the last frame in %s %s, by English or French name', async (order, real) => {
    const inputs = inputsOf({ m: selafin({ order, real }) })
    const values = async (quantity, variable) => [
      ...(await inputs.field({ file: 'm', variable }, quantity)).values,
    ]
    expect([...(await inputs.mesh({ file: 'm' })).bed]).toEqual([1, 2, 3, 4])
    expect(await values('depth', 'WATER DEPTH')).toEqual([0.5, 0.5, 0, 0])
    expect(await values('level')).toEqual([1.5, 2.5, 3, 4])
  })

  it('takes its origin and its EPSG code from the header, unless told not to', async () => {
    const files = { m: selafin({ place: [27700, 300_000, 100_000] }) }
    expect(await inspect(files)).toMatchObject({
      crs: 'EPSG:27700',
      extent: [300_000, 100_000, 300_010, 100_005],
    })
    expect(await inspect(files, { crs: 'local' })).toMatchObject({ crs: null, extent: [0, 0, 10, 5] })
  })

  it('does not take another variable for one that is missing', async () => {
    const { question } = await refusal(inputsOf({ m: selafin() }).field({ file: 'm' }, 'friction'))
    expect(question.choices.map(({ value }) => value)).toEqual(['FOND', "HAUTEUR D'EAU"])
  })

  it('refuses a last frame that is cut short', async () => {
    expect((await refusal(meshOf(selafin().subarray(0, -10)))).cause).toMatch(/truncated.*frame 2/)
  })

  it('names the open stretches of a .cli file, and refuses one that is cut short', async () => {
    const withRows = (text) => inputsOf({ m: selafin(), c: text }).mesh({ file: 'm', boundaryFile: 'c' })
    expect((await withRows(CLI)).boundaries).toEqual([{ name: 'open-1', edges: Uint32Array.of(3, 0) }])
    expect(await refusal(withRows(CLI.split('\n').slice(0, 3).join('\n')))).toMatchObject({
      file: 'c',
      place: 'line 3',
    })
  })
})

describe('a .geo script', () => {
  const folder = scratchFolder()
  const [script, mesh, mark] = ['reach.geo', 'reach.msh', 'ran.txt'].map((name) => join(folder, name))
  const RECTANGLE =
    'SetFactory("OpenCASCADE");\nRectangle(1) = {0, 0, 0, 10, 5};\nPhysical Curve("inflow") = {4};\nPhysical Surface("bed") = {1};\n'

  it('is not run by reading it', async () => {
    writeFileSync(script, `${RECTANGLE}Printf("ran") > "ran.txt";\n`)
    expect((await refusal(inspectFile({ file: script }, folderStore('.'), false))).cause).toMatch(
      /Gmsh script/,
    )
    expect(existsSync(mark)).toBe(false)
  })

  it('says so where there is no gmsh', async () => {
    vi.stubEnv('THALWEG_GMSH', join(folder, 'absent'))
    const { cause } = await refusal(meshWithGmsh(script, mesh)).finally(() => vi.unstubAllEnvs())
    expect(cause).toMatch(/not found/)
  })

  describeWith('gmsh', 'with gmsh', () => {
    it('is meshed on request', async () => {
      writeFileSync(script, RECTANGLE)
      await meshWithGmsh(script, mesh)
      expect(await inspectFile({ file: mesh }, folderStore('.'), false)).toMatchObject({
        area: expect.closeTo(50, 9),
        boundaries: ['inflow'],
      })
    })

    it('passes on gmsh’s complaint', async () => {
      writeFileSync(script, 'Point(1) = {0, 0;\n')
      expect((await refusal(meshWithGmsh(script, mesh))).cause).toMatch(/line 1.*syntax error/)
    })
  })
})
