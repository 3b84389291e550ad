import { beforeAll, describe, expect, it } from 'vitest'
import { describeWithReader, readWithPython } from './readers.ts'
import { CHANNEL, EPSG, exporter, FIELDS, madeUpResults } from './results.ts'
import { scratchFolder } from '../support/cli.ts'
import { SUBSTANCES, TIMES, X0, Y0 } from './results.ts'

const folder = scratchFolder()
const results = await madeUpResults()
const channel = await madeUpResults(CHANNEL)
const { mesh } = results.model

/** A field's exact values at the places where the reader found the nodes. */
const exact = ({ x, y }, field, t) => x.map((_, i) => field(Math.round(x[i] - X0), Math.round(y[i] - Y0), t))
const history = (read, field) => TIMES.map((t) => exact(read, field, t))
const places = (read, nodes) =>
  nodes.map((node) => `${Math.round(read.x[node] - X0)},${Math.round(read.y[node] - Y0)}`)
const worst = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])))

describeWithReader('python', 'exports that hold the mesh', () => {
  let found
  const warnings = {}
  beforeAll(async () => {
    const files = {
      slf: ['serafin', 'all.slf'],
      single: ['serafin', 'single.slf', { single: true, time: 0.2 }],
      slfMaxima: ['serafin', 'maxima.slf', { what: 'maxima' }],
      slfU: ['serafin', 'u.slf', { variable: 'u' }],
      ncU: ['xugrid', 'u.nc', { variable: 'u' }],
      nc: ['xugrid', 'all.nc'],
      ncAbout: ['netcdf', 'about.nc'],
      ncMaxima: ['xugrid', 'maxima.nc', { what: 'maxima' }],
      ncChannel: ['xugrid', 'channel.nc', {}, channel],
      vtu: ['meshio', 'one.vtu', { time: 0.1 }],
      vtuChannel: ['meshio', 'channel.vtu', {}, channel],
      pvd: ['pvd', 'a & b.pvd'],
      msh: ['meshio', 'mesh.msh'],
      sms: ['py2dm', 'mesh.2dm'],
    }
    const paths = {}
    for (const [key, [reader, name, options, of = results]] of Object.entries(files)) {
      const exported = await exporter(folder, of)(name, options)
      paths[key] = [reader, exported.path]
      warnings[key] = exported.warnings
    }
    found = readWithPython(paths)
  })

  it.each(['slf', 'nc', 'vtu', 'msh', 'sms'])(
    '%s has the nodes to the last bit, and the triangles',
    (key) => {
      expect(found[key].x).toEqual([...mesh.x])
      expect(found[key].y).toEqual([...mesh.y])
      expect(found[key].elements.flat()).toEqual([...mesh.triangles])
    },
  )

  it('does not name one component alone as QGIS knows half a vector', () => {
    expect(Object.keys(found.slfU.fields)).toEqual(['BOTTOM', 'X VELOCITY'])
    expect(Object.keys(found.ncU.fields)).toEqual(['Bed level', 'Velocity along x'])
  })

  describe('SELAFIN, read by python-serafin', () => {
    it('has every frame, the units and the start date', () => {
      const { slf } = found
      expect(slf.times).toEqual(TIMES)
      expect(slf.date).toEqual([2024, 5, 17, 8, 30, 0])
      expect(slf.units).toEqual(['M', 'M', 'M', 'M/S', 'M/S', 'MG/L', 'MG/L', 'MG/L'])
      expect(slf.fields).toEqual({
        BOTTOM: history(slf, FIELDS.bed),
        'WATER DEPTH': history(slf, FIELDS.depth),
        'FREE SURFACE': history(slf, FIELDS.level),
        'VELOCITY U': history(slf, FIELDS.u),
        'VELOCITY V': history(slf, FIELDS.v),
        dye: history(slf, FIELDS.substance(0)),
        '=1+1': history(slf, FIELDS.substance(1)),
        '<b>Phenol & "co"': history(slf, FIELDS.substance(2)),
      })
      expect(warnings.slf).toEqual([expect.stringContaining(SUBSTANCES[2])])
    })

    it('numbers the outline and the island as the reader would', () => {
      expect(found.slf.outline.written).toEqual(found.slf.outline.rebuilt)
    })

    it('keeps large coordinates to a tenth of a millimetre in single precision', () => {
      const { single } = found
      expect(worst(single.x, mesh.x) + worst(single.y, mesh.y)).toBeLessThan(1e-4)
      expect(single.fields.dye).toEqual([exact(single, FIELDS.substance(0), 0.2).map(Math.fround)])
    })

    it('gives each maximum a name of its own', () => {
      const { fields } = found.slfMaxima
      expect(Object.keys(fields)).toHaveLength(5 + 3 * SUBSTANCES.length)
      expect(fields['<b>Pheno.arrival']).toEqual([exact(found.slfMaxima, (s) => (s > 50 ? 2 * s : null))])
    })
  })

  describe('UGRID, read by xugrid and netCDF4', () => {
    it('has every frame under its own name', () => {
      const { nc } = found
      expect(nc.fields).toEqual({
        'Bed level': exact(nc, FIELDS.bed),
        'Water depth': history(nc, FIELDS.depth),
        'Water level': history(nc, FIELDS.level),
        'Velocity, x-component': history(nc, FIELDS.u),
        'Velocity, y-component': history(nc, FIELDS.v),
        ...Object.fromEntries(SUBSTANCES.map((name, k) => [name, history(nc, FIELDS.substance(k))])),
      })
    })

    it('has the times and the coordinate system', () => {
      expect(found.nc.dates[1]).toMatch(/^2024-05-17T08:30:00\.100/)
      expect(found.ncAbout).toMatchObject({ times: TIMES, epsg: EPSG, title: results.model.name })
      expect(found.ncAbout.wkt).toMatch(/UTM.zone.56S/i)
    })

    it('has no value for a time that never came', () => {
      const { ncMaxima } = found
      expect(ncMaxima.dates).toBeNull()
      expect(ncMaxima.fields['Wetting time']).toEqual(exact(ncMaxima, (s) => (s < 180 ? s : null)))
    })
  })

  describe('VTK, read by meshio', () => {
    it('has one frame in a .vtu file', () => {
      const { vtu } = found
      expect(vtu.about).toEqual({ TimeValue: [0.1], EPSG: [EPSG] })
      expect(vtu.fields.level).toEqual(exact(vtu, FIELDS.level, 0.1))
      expect(vtu.fields[SUBSTANCES[2]]).toEqual(exact(vtu, FIELDS.substance(2), 0.1))
      expect(vtu.fields.velocity).toEqual(exact(vtu, (...at) => [FIELDS.u(...at), FIELDS.v(...at), 0], 0.1))
    })

    it('has every frame through a .pvd file', () => {
      expect(found.pvd.map(({ time }) => time)).toEqual(TIMES)
      expect(found.pvd.map(({ fields }) => fields.depth)).toEqual(history(found.pvd[0], FIELDS.depth))
    })
  })

  it.each(['ncChannel', 'vtuChannel'])(
    "%s has a 1D channel as segments between its cells' centres",
    (key) => {
      const { x, elements, fields } = found[key]
      expect(x).toEqual([5, 20, 50, 110, 175])
      expect(elements.flat()).toEqual([0, 1, 1, 2, 2, 3, 3, 4])
      expect(fields.dye.flat().slice(-5)).toEqual(x.map((s) => FIELDS.substance(0)(s, 0, 0.35)))
    },
  )

  describe('the mesh, read by meshio and py2dm', () => {
    const inflow = '0,80 0,70 0,60 0,50 0,40 0,30 0,20 0,10 0,0 10,0 20,0 30,0 40,0'.split(' ')
    const pool = '200,20 200,30 200,40 200,50 200,60'.split(' ')

    it.each(['msh', 'sms'])('%s has the bed as its height', (key) => {
      expect(found[key].z).toEqual(exact(found[key], FIELDS.bed))
    })

    it('has the boundaries as physical groups in .msh', () => {
      const segments = (run) => run.slice(1).flatMap((place, i) => [run[i], place])
      expect(places(found.msh, found.msh.lines.inflow.flat())).toEqual(segments(inflow))
      expect(places(found.msh, found.msh.lines['weir pool'].flat())).toEqual(segments(pool))
    })

    it('has the boundaries as node strings in .2dm', () => {
      expect(places(found.sms, found.sms.lines.inflow)).toEqual(inflow)
      expect(places(found.sms, found.sms.lines.weir_pool)).toEqual(pool)
    })
  })
})
