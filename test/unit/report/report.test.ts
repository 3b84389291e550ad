import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { withUnits } from '../../../main/base/units.ts'
import { folderStore } from '../../../main/formats/disk.ts'
import { writeReport } from '../../../main/report/index.ts'
import { buildModel } from '../../../solver/model/build.ts'
import { runInMemory } from '../../../solver/run/in-memory.ts'
import { describeWithReader } from '../../readers/readers.ts'
import { scratchFolder } from '../../support/cli.ts'
import { kernels } from '../../support/kernels.ts'
import { pagesOf, picturesOf, printWord, wordsOf } from './readers.ts'

const FINGERPRINT = '0123456789abcdef'.repeat(4)
const folder = scratchFolder()

/** 20 m³/s at 0.5 m/s takes 6 g/s, which makes 0.3 mg/L when it is mixed across the river. */
const river = (name, kg) => ({
  name,
  duration: 1200,
  saveEvery: 600,
  startDate: '2024-05-17T08:30',
  mesh: { rectangle: { length: 200, width: 20, nx: 20, ny: 4 } },
  initial: { level: 2, velocity: [0.5, 0] },
  boundaries: [
    { name: 'Amont é', on: 'west', discharge: 20 },
    { name: 'Низ', on: 'east', level: 2 },
  ],
  substances: [{ name: '<b>', threshold: 0.2 }],
  sources: [{ name: '=1+1', at: [30, 10], start: 0, end: 1200, mass: { '<b>': kg } }],
  gauges: [
    { name: 'A&B {x|y}', at: [170, 10] },
    { name: '__proto__', at: [180, 5] },
  ],
  sections: [
    {
      name: 'Γέφυρα',
      line: [
        [100, -1],
        [100, 21],
      ],
    },
  ],
  flow: { steady: true },
  transport: { dispersion: 1, refine: 1 },
  mixingZones: [{ source: '=1+1', substance: '<b>', maxLength: 50 }],
  observations: [
    {
      name: 'log',
      gauge: '__proto__',
      quantity: 'level',
      series: [
        [100, 1.75],
        [900, 1.75],
      ],
    },
  ],
})

const damBreak = (gauges = []) => ({
  name: 'Dam break',
  duration: 20,
  saveEvery: 10,
  mesh: { line: { from: 0, to: 200, cells: 40 } },
  initial: { level: [0.5, { in: { x: [0, 100] }, value: 1 }] },
  gauges,
})

const run = async (scenario) => ({
  case: scenario,
  results: runInMemory(await buildModel(scenario), kernels),
})

async function write(name, scenario, more = {}) {
  const path = join(folder, name)
  const input = {
    scenario,
    others: [],
    settings: {},
    version: '9.8.7',
    fingerprint: FINGERPRINT,
    files: folderStore(folder),
  }
  return { path, ...(await writeReport({ ...input, ...more }, path)) }
}

function expectTidy(pdf) {
  for (const words of wordsOf(pdf)) {
    expect(words.filter(({ left, right }) => left < 55 || right > 540)).toEqual([])
    const collide = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2
    expect(words.filter((a, i) => words.slice(0, i).some((b) => collide(a, b)))).toEqual([])
  }
  expect(pagesOf(pdf).join()).not.toMatch(/NaN|undefined|Infinity|\bnull\b|\[object/)
}

const FORMATS = [
  ['pdf', ['poppler'], (path) => path],
  ['docx', ['poppler', 'libreoffice'], printWord],
]

for (const [extension, readers, toPdf] of FORMATS)
  describeWithReader(readers, `the .${extension} report, read back`, () => {
    let pdf, pages, text
    beforeAll(async () => {
      const settings = {
        title: 'Żółć & <i>Co</i>',
        author: 'Zoë Åberg',
        notes: 'First\u0000 note.\r\nSecond note.',
        times: [1200],
      }
      const others = [await run(river('Half', 3.6))]
      const { path, warnings } = await write(`river.${extension}`, await run(river('Full', 7.2)), {
        settings,
        others,
      })
      expect(warnings).toEqual([])
      pdf = toPdf(path)
      pages = pagesOf(pdf)
      text = pages.join(' ')
    })

    it('has the findings on its first page, with the names as they were typed', () => {
      for (const phrase of [
        'Żółć & <i>Co</i>',
        'Prepared by Zoë Åberg',
        'The threshold for <b> is exceeded at',
        'The mixing-zone limit is exceeded.',
        'The source “=1+1” releases 7.2 kg of <b>',
        'At “A&B {x|y}” (170 m), <b> passes its threshold of 0.2 mg/L',
        'levels off at 0.3 mg/L',
        'the RMS error is 0.25 m and the bias is 0.25 m',
        'First note. Second note.',
        'Of the 2 scenarios, this one governs',
        'Peak <b> at A&B {x|y} ≤ 0.2 mg/L 0.3 mg/L −0.1 mg/L (−50%) Exceeded',
      ])
        expect(pages[0]).toContain(phrase)
      const [, rate, mass] = /at most ([\d.]+) g\/s of <b> \(([\d.]+) kg in/.exec(pages[0]).map(Number)
      expect(rate).toBeCloseTo(4, 1)
      expect(mass).toBeCloseTo(4.8, 1)
    })

    it('has every part in order, and ends with the version and the fingerprint', () => {
      const parts = [
        'Site',
        'Mesh',
        'Bed and friction',
        'Boundaries and sources',
        'Method and settings',
        'Maps',
        'Along the river',
        'Curves',
        'Mixing zones and largest loads',
        'Scenarios side by side',
        'Comparison with observations',
        'Budgets',
        'Warnings',
        'Limits of the model',
        'Record',
      ]
      const places = parts.map((part, i) => text.lastIndexOf(` ${i + 1} ${part} `))
      expect(places).not.toContain(-1)
      expect(places).toEqual(places.toSorted((a, b) => a - b))
      expect(pages.at(-1)).toContain('Thalweg 9.8.7')
      expect(pages.at(-1)).toContain(FINGERPRINT)
      for (const phrase of [
        'Amont é Discharge 20 m³/s',
        'Низ Level 2.000 m',
        'Γέφυρα',
        'Source Substance Gauge Basis',
        'Half 3.6 kg',
        'INRIA research report 4529',
      ])
        expect(text).toContain(phrase)
    })

    it('numbers its pages, figures and tables', () => {
      pages.forEach((page, i) => expect(page).toContain(`Page ${i + 1} of ${pages.length}`))
      for (const label of ['Figure', 'Table']) {
        const numbers = [
          ...new Set([...text.matchAll(new RegExp(`${label} (\\d+)\\.`, 'g'))].map(([, number]) => +number)),
        ]
        expect(numbers.length).toBeGreaterThan(10)
        expect(numbers).toEqual(numbers.map((_, i) => i + 1))
      }
      expect(picturesOf(pdf).filter(([width]) => width > 1000).length).toBeGreaterThan(8)
    })

    it('has no words on each other or in the margins', () => expectTidy(pdf))
  })

describeWithReader(['poppler'], 'other reports', () => {
  it('has profiles for a channel, and copes with no substances and no gauges', async () => {
    const { path } = await write('channel.pdf', await run(damBreak()))
    const text = pagesOf(path).join(' ')
    expect(text).toContain('The water is up to 1 m deep')
    expect(text).toContain('Position along the channel (m)')
    expect(text).toMatch(/Table \d+\. Water\..* 150 0 0 150 /)
    expect(text).not.toMatch(/Curves|Substance|mg\/L/)
    expectTidy(path)
  })

  it('has profiles of a spill that soon leaves the channel', async () => {
    const { boundaries, initial } = river()
    const scenario = await run({
      ...{ name: 'Flushed', duration: 3000, saveEvery: 50, boundaries, initial },
      mesh: { line: { from: 0, to: 200, cells: 40, width: 20 } },
      substances: [{ name: 'dye', threshold: 1 }],
      sources: [{ name: 'drum', at: [20, 0], mass: { dye: 10 } }],
    })
    const text = pagesOf(
      (await write('flushed.pdf', scenario, { settings: { parts: ['maps'] } })).path,
    ).join()
    // The water takes 6 min from the drum to the end.
    expect(text).toMatch(/After [1-5].min/)
  })

  it('keeps on its first page what the reader must not miss', async () => {
    const gauges = [60, 90, 120, 150, 180].map((x) => ({ name: `G${x}`, at: [x, 10] }))
    const scenario = await run({
      ...river('Doubts', 7.2),
      substances: [{ name: '<b>' }],
      gauges,
      observations: [],
      transport: {},
    })
    scenario.results.warnings.push({
      cause: 'The weir is drowned.',
      at: [3, 4],
      place: 'boundaries[1].level',
    })
    const [page] = pagesOf((await write('front.pdf', scenario, { settings: { parts: ['findings'] } })).path)
    expect(page).toContain('The limits on <b> from “=1+1” were not checked')
    expect(page).toContain('No dispersion was given')
    expect(page).toContain('Warning: “Низ”: The weir is drowned. See x = 3.00 m, y = 4.00 m, ')
    for (const { name } of gauges) expect(page).toContain(`${name} <b>`)
  })

  it('names the scenario that governs, and marks it if it is out of date', async () => {
    const [half, full] = [await run(river('Half', 3.6)), await run(river('Full', 7.2))]
    const more = { others: [{ ...full, stale: 'edited' }], settings: { parts: ['findings'] } }
    const [page] = pagesOf((await write('governs.pdf', half, more)).path)
    expect(page).toContain('Of the 2 scenarios, “Full (out of date)” governs')
  })

  it('has no SI unit left with US units, and breaks no line inside a unit', async () => {
    const scenario = await run(river('Feet', 7.2))
    const notes = Array.from({ length: 60 }, (_, i) => `${'i'.repeat(i % 7)} 12 ft³/s`).join(' ')
    const { path } = await withUnits({ system: 'us' }, () =>
      write('us.pdf', scenario, { settings: { notes } }),
    )
    const text = pagesOf(path).join(' ')
    expect(text).toContain('a steady flow of 706 ft³/s along 656 ft of river')
    expect(text).toContain('releases 15.9 lb of <b>')
    expect(text.match(/(\d |\()(k?m[²³]?|kg|g)(\/s)?[ .,)]/g)).toBeNull()
    expect(text).not.toMatch(/\/ [sL]\b/)
  })

  it('holds many gauges with long names', async () => {
    const gauges = Array.from({ length: 45 }, (_, i) => ({
      name: `${(i % 2 ? 'Waterworks' : 'Water works ').repeat(15)}G${i}x`,
      at: [4 * i + 2, 0],
    }))
    const { path } = await write('many.pdf', await run(damBreak(gauges)), {
      settings: { parts: ['findings', 'curves'] },
    })
    const pages = pagesOf(path)
    expect(pages[0]).toContain('The tables give 39 more gauges.')
    for (let i = 0; i < 45; i++) expect(pages.join()).toContain(`G${i}x`)
    expect(pages.join()).not.toContain('Budgets')
    expectTidy(path)
  })
})

describe('writing a report', () => {
  const brief = (title, more = {}) => ({ settings: { title, parts: [], ...more } })

  it('tells which characters the font lacks, where that matters', async () => {
    const scenario = await run(damBreak([{ name: '桥', at: [50, 0] }]))
    expect((await write('a.pdf', scenario, brief('长江 Ωж'))).warnings).toEqual([
      expect.stringContaining('lacks these characters: 长 江.'),
    ])
    expect((await write('a.docx', scenario, brief('长江 Ωж'))).warnings).toEqual([])
    expect((await write('a.docx', scenario, brief('长江', { parts: ['curves'] }))).warnings).toEqual([
      expect.stringContaining('characters: 桥.'),
    ])
    expect((await write('a.pdf', scenario, brief('נהר הירדן'))).warnings).toEqual([
      expect.stringContaining('right-to-left'),
    ])
  })

  it('says when a map is not at the time that was asked for', async () => {
    const { warnings } = await write(
      'b.pdf',
      await run(damBreak()),
      brief('', { parts: ['maps'], times: [10, 17] }),
    )
    expect(warnings).toEqual([expect.stringMatching(/No frame was saved at 17.s, .* at 20.s/)])
  })

  it('says which observations it had to leave out', async () => {
    const scenario = await run(damBreak())
    scenario.case = { ...scenario.case, observations: [{ name: 'Marks', marks: { file: 'unclear.csv' } }] }
    const { warnings } = await write('c.pdf', scenario, brief('', { parts: ['observations'] }))
    expect(warnings).toEqual([expect.stringContaining('“Marks” are left out')])
  })

  it('leaves the old file alone when it fails', async () => {
    const scenario = await run(damBreak())
    writeFileSync(join(folder, 'old.pdf'), 'old')
    const before = readdirSync(folder)
    await expect(write('old.pdf', scenario, { fontFolder: folder })).rejects.toThrow(/font cannot be read/)
    await expect(write('old.doc', scenario)).rejects.toThrow(/\.pdf or \.docx/)
    expect(readFileSync(join(folder, 'old.pdf'), 'utf8')).toBe('old')
    expect(readdirSync(folder)).toEqual(before)
  })
})
