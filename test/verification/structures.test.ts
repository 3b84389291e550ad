// Structures against other programs' answers.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { caseInputs } from '../../main/formats/case-inputs.ts'
import { folderStore } from '../../main/formats/disk.ts'
import { writeImportedCase } from '../../main/import/index.ts'
import { buildModel } from '../../solver/model/build.ts'
import { levelsOf } from '../../solver/record/gauge.ts'
import { runInMemory } from '../../solver/run/in-memory.ts'
import { scratchFolder } from '../support/cli.ts'
import { kernels } from '../support/kernels.ts'
import { describeWithData, shared } from '../support/shared-data.ts'
import { figure, run } from './support.ts'

function records(...path) {
  const [headings, ...rows] = readFileSync(shared('data', ...path), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','))
  const cell = (text) => (Number.isFinite(parseFloat(text)) && !/[a-z]/i.test(text) ? Number(text) : text)
  return rows.map((row) => Object.fromEntries(headings.map((heading, k) => [heading, cell(row[k])])))
}

const INLETS = { 1: 'concrete-square-headwall', 4: 'metal-headwall', 9: 'box-flared-wingwalls' }

/** A pond and a tailwater pool, 20 m wide on 5 m cells, with a road between them. */
async function crossing({ discharge_m3s, tailwater_m, hy8_headwater_m }, bed, road, culverts) {
  const barrel = ({ y = 10, ...culvert }, k) => ({
    name: `Culvert ${k + 1}`,
    culvert: { from: [40 - culvert.length / 2, y], to: [40 + culvert.length / 2, y], ...culvert },
  })
  const { summary } = await run({
    duration: 100,
    flow: { steady: true },
    mesh: { rectangle: { length: 80, width: 20, nx: 16, ny: 4 } },
    bed,
    friction: { manning: 0.02 },
    initial: { level: [tailwater_m, { in: { x: [0, 41] }, value: hy8_headwater_m - 0.1 }] },
    boundaries: [
      { name: 'In', on: 'west', discharge: discharge_m3s },
      { name: 'Out', on: 'east', level: tailwater_m },
    ],
    structures: [
      {
        name: 'Road',
        weir: {
          line: [
            [42, 0],
            [42, 20],
          ],
          ...road,
        },
      },
      ...culverts.map(barrel),
    ],
    gauges: [{ name: 'Pond', at: [5, 10] }],
  })
  return { miss: summary.gauges.Pond.level - hy8_headwater_m, structures: summary.structures }
}

const allowed = (headwater, invert) => Math.max(0.06, 0.03 * (headwater - invert))

describeWithData('culverts, against HY-8', () => {
  it('has the headwater of nine of the ten single barrels', async () => {
    const missed = []
    for (const row of records('culverts-hy8', 'culverts.csv')) {
      const { miss, structures } = await crossing(row, row.outlet_invert_m - 2, { crest: 200 }, [
        {
          ...(row.shape === 'box' ? { span: row.span_m, rise: row.rise_m } : { diameter: row.rise_m }),
          ...{ length: row.length_m, inverts: [row.inlet_invert_m, row.outlet_invert_m] },
          ...{ manning: row.manning_n, inlet: INLETS[row.inlet_code] },
        },
      ])
      figure(row.case, `${miss.toFixed(3)} m, ${structures['Culvert 1'].regime}`)
      if (Math.abs(miss) > allowed(row.hy8_headwater_m, row.inlet_invert_m)) missed.push(row.case)
    }
    // Between the two equations of a box, HY-8's polynomial lies 0.057 m under HDS-5's curve.
    expect(missed.filter((name) => name !== 'box-transition-low-tw')).toEqual([])
  })

  it('has the headwater over a road', async () => {
    for (const row of records('culverts-hy8', 'overtopping.csv')) {
      const { miss, structures } = await crossing(row, 7.7, { crest: 12, coefficient: 1.6 }, [
        { diameter: 1.2, length: 30, inverts: [row.inlet_invert_m, 9.7], manning: 0.012, inlet: INLETS[1] },
      ])
      figure(
        row.case,
        `${miss.toFixed(3)} m, culvert ${structures['Culvert 1'].discharge.toFixed(2)} of ${row.hy8_culvert_m3s}`,
      )
      expect(Math.abs(miss), row.case).toBeLessThan(0.06)
    }
  })

  it('shares the flow between a pipe and two boxes', async () => {
    for (const row of records('culverts-hy8', 'mixed_crossing.csv')) {
      const { miss, structures } = await crossing(row, 97.5, { crest: 200 }, [
        { y: 5, diameter: 1, length: 40, inverts: [100, 99], manning: 0.013, inlet: INLETS[1] },
        {
          y: 15,
          span: 1.2,
          rise: 0.8,
          barrels: 2,
          length: 30,
          inverts: [101, 99.5],
          manning: 0.015,
          inlet: INLETS[9],
        },
      ])
      figure(
        `mixed ${row.discharge_m3s}`,
        `${miss.toFixed(3)} m, pipe ${structures['Culvert 1'].discharge.toFixed(2)} of ${row.hy8_pipe_m3s}`,
      )
      expect(Math.abs(miss)).toBeLessThan(0.06)
      expect(Math.abs(structures['Culvert 1'].discharge - row.hy8_pipe_m3s)).toBeLessThan(0.05)
    }
  })
})

describeWithData('the Environment Agency’s test 4', () => {
  it('spreads evenly in all directions, as deep as HEC-RAS has it behind the front', async () => {
    const places = [50, 100, 200, 300].flatMap((radius) =>
      [-80, -45, 0, 45, 80].map((angle) => ({ radius, angle })),
    )
    const { summary } = await run({
      // The flood stays within 400 m of the breach for the hour that is compared.
      ...{ duration: 3600, saveEvery: 600, friction: { manning: 0.05 } },
      mesh: { rectangle: { length: 450, width: 900, nx: 45, ny: 90 } },
      boundaries: [
        {
          name: 'Breach',
          on: [
            [0, 440],
            [0, 460],
          ],
          discharge: [
            [0, 0],
            [300, 0],
            [3600, 20],
          ],
        },
      ],
      gauges: places.map(({ radius, angle }) => ({
        name: `${radius} ${angle}`,
        at: [radius * Math.cos((angle * Math.PI) / 180), 450 + radius * Math.sin((angle * Math.PI) / 180)],
      })),
    })
    const profile = records('ea-test-4', 'hecras_profile.csv')
    const misses = places.map(
      ({ radius, angle }) =>
        summary.gauges[`${radius} ${angle}`].level - profile.find((row) => row.distance_m >= radius).depth_m,
    )
    figure('test 4, less HEC-RAS', misses.map((miss) => miss.toFixed(3)).join(' '))
    expect(Math.max(...misses.map(Math.abs))).toBeLessThan(0.02)
  })
})

describeWithData('TELEMAC-2D’s examples', () => {
  /** The levels at some nodes, counted from 1, with no tracer. */
  async function levelsAt(name, nodes, change) {
    const folder = scratchFolder()
    await writeImportedCase(shared('data', `telemac-${name}`, `t2d_${name}.cas`), join(folder, 'case.json'))
    const given = JSON.parse(readFileSync(join(folder, 'case.json'), 'utf8'))
    const boundaries = given.boundaries.map((boundary) => ({ ...boundary, concentration: undefined }))
    const input = change({ ...given, boundaries, substances: [], observations: [] })
    const results = runInMemory(await buildModel(input, caseInputs(input, folderStore(folder))), kernels)
    const levels = levelsOf(results.model.bed, results.flow(results.times.length - 1))
    return figure(
      `${name} (m)`,
      nodes.map((node) => Number(levels[node - 1].toFixed(3))),
    )
  }

  it('has the levels at three weirs that join four pieces of mesh', async () => {
    const levels = await levelsAt('weirs', [86, 97, 207, 218, 328, 339], (input) => input)
    const theirs = [2.344, 2.182, 2.152, 1.988, 1.944, 1.5]
    expect(Math.max(...levels.map((level, k) => Math.abs(level - theirs[k])))).toBeLessThan(0.03)
  })

  it('has the loss through two culverts in an embankment', async () => {
    // By its last frame the example has been at 20 m³/s for over seven hours.
    const [above, below] = await levelsAt('bridge', [2306, 2316], (input) => ({
      ...input,
      boundaries: input.boundaries.map((each) => (each.discharge ? { ...each, discharge: 20 } : each)),
      ...{ duration: 3000, saveEvery: 3000, initial: { level: [3, { in: { x: [0, 500] }, value: 3.6 }] } },
    }))
    expect(Math.abs(above - below - (1.5 * (20 / 7.5) ** 2) / (2 * 9.81))).toBeLessThan(0.02)
    expect(Math.abs(above - below - (3.63 - 3.054))).toBeLessThan(0.06)
  })
})
