import { describe, expect, it } from 'vitest'
import { readCase } from '../../../main/formats/case-file.ts'
import { bytesSource } from '../../../main/formats/disk.ts'
import { formatStartDate, parseStartDate, secondsBetween } from '../../../solver/case/calendar.ts'
import { checkCase, checkDraft, draftProblems } from '../../../solver/case/check.ts'
import { fileNames, renameFiles } from '../../../solver/case/files.ts'
import { describeProblem } from '../../../solver/base/errors.ts'
import { CASE } from '../formats/samples.ts'

const [boundary] = CASE.boundaries
const [source] = CASE.sources
const withBoundary = (change) => ({ boundaries: [{ ...boundary, ...change }] })
const withSource = (change) => ({ sources: [{ ...source, ...change }] })

describe('a case', () => {
  it('comes back as it was given', () => expect(checkCase(CASE)).toEqual(CASE))

  it.each([
    [{ duraton: 5, duration: undefined }, 'duraton', /unknown key.*Did you mean "duration"/],
    [{ roughness: 0.03 }, 'roughness', /Did you mean "friction"/],
    [{ mesh: { outlin: CASE.mesh.outline, size: 1 } }, 'mesh.outlin', /Did you mean "outline"/],
    [{ mesh: { file: 'a.msh', size: 1 } }, 'mesh.size', /cannot be given with "file"/],
    [{ duration: '600' }, 'duration', /without quotes/],
    [{ duration: 0 }, 'duration', /more than 0/],
    [{ duration: undefined }, 'duration', /is missing/],
    [{ flow: { scheme: 'kinetik' } }, 'flow.scheme', /Did you mean "kinetic"/],
    [{ flow: { order: 3 } }, 'flow.order', /1 or 2/],
    [{ saveEvery: 0.001 }, 'saveEvery', /limit of 100,000 frames/],
    [{ transport: { particles: 2e9 } }, 'transport.particles', /over the limit/],
    [{ mesh: { rectangle: { length: 1, width: 1, nx: 50_000, ny: 50_000 } } }, 'mesh.rectangle', /limit is/],
    [{ mesh: { line: { faces: [0, 2, 1] } } }, 'mesh.line.faces[2]', /must increase/],
    [{ startDate: '2023-02-29' }, 'startDate', /not in the calendar/],
    [{ initial: { level: 1, depth: 1 } }, 'initial.depth', /both/],
    [{ bed: [{ in: { x: [5, 1] }, value: 1 }] }, 'bed[0].in.x', /backwards/],
    [{ sources: [source, source] }, 'sources[1].name', /same name/],
    [withBoundary({ discharge: undefined }), 'boundaries[0]', /no condition/],
    [withBoundary({ free: true }), 'boundaries[0]', /contradict/],
    [
      withBoundary({
        discharge: [
          [5, 1],
          [0, 2],
        ],
      }),
      'boundaries[0].discharge[1]',
      /must increase/,
    ],
    [
      withBoundary({
        discharge: undefined,
        rating: [
          [1, 5],
          [2, 4],
        ],
      }),
      'boundaries[0].rating[1]',
      /falls/,
    ],
    [withBoundary({ concentration: { dye: -1 } }), 'boundaries[0].concentration.dye', /negative/],
    [withSource({ mass: { die: 1 } }), 'sources[0].mass.die', /Did you mean "dye"/],
    [withSource({ mass: { dye: 1e300 } }), 'sources[0].mass.dye', /at most 1e\+20 kg/],
    [withSource({ discharge: 1 }), 'sources[0]', /both a mass and a discharge/],
    [withSource({ start: 9, end: 5 }), 'sources[0].end', /before/],
    [withSource({ at: [1, 2, 3] }), 'sources[0].at', /\[number, number\]/],
    [{ mixingZones: [{ source: 'pipe', substance: 'dye' }] }, 'mixingZones[0].source', /no source named/],
  ])('with %j is refused at %s', (change, place, message) => {
    const [problem] = draftProblems({ ...CASE, ...change })
    expect([problem.place, describeProblem(problem)]).toEqual([place, expect.stringMatching(message)])
    expect(() => checkCase({ ...CASE, ...change })).toThrow(message)
  })

  it('may be saved half built', () => {
    const draft = { name: 'A', duration: 1, ...withBoundary({ discharge: undefined }) }
    expect(checkDraft(draft)).toEqual(draft)
    expect(() => checkCase(draft)).toThrow(/"mesh" is missing/)
  })

  it('keeps a substance of any name', () => {
    const mass = JSON.parse('{"__proto__": 1, "file": 2}')
    const checked = checkCase({
      ...CASE,
      substances: Object.keys(mass).map((name) => ({ name })),
      ...withSource({ mass }),
    })
    expect([Object.entries(checked.sources[0].mass), fileNames(checked)]).toEqual([Object.entries(mass), []])
  })

  it('lists and renames its files', () => {
    const draft = {
      mesh: { file: 'a', boundaryFile: 'b' },
      bed: [{ file: 'a' }, { in: { file: 'c' }, add: 1 }],
    }
    expect(fileNames(renameFiles(draft, (name) => `x/${name}`))).toEqual(['x/a', 'x/b', 'x/c'])
  })
})

describe('a case file', () => {
  const read = (text, encoding = 'utf8') => readCase(bytesSource('case.json', Buffer.from(text, encoding)))

  it('may have a byte-order mark, or be in UTF-16', () => {
    for (const encoding of ['utf8', 'utf16le'])
      expect(read(`\uFEFF${JSON.stringify(CASE)}`, encoding)).toEqual(CASE)
  })

  it.each([
    [
      '{\n"name": "A",\n"duration": 1,\n"mesh": {\n"fil": "a"}}',
      /case.json, line 5, mesh.fil: .*Did you mean "file"/,
    ],
    ['{\n"name": "A",\n}', /line 3, column 1: .*remove the comma/],
    ['{\n"name": "A",\n"name": "B"}', /line 3: .*twice/],
    ['{"mesh": {"file": "C:\\data\\a.msh"}}', /write \/ or/],
    ['{"name": "A", "duration": 1e999, "mesh": {"file": "a"}}', /not a finite number/],
    [`{"bed": ${'['.repeat(100)}`, /nested too deeply/],
  ])('%j is refused with its place', (text, message) => expect(() => read(text)).toThrow(message))

  it('is refused in a code page, where names could be misread', () => {
    expect(() => read(JSON.stringify({ ...CASE, name: 'Rhône' }), 'latin1')).toThrow(/UTF-8/)
  })
})

it('calendar times keep their zones', () => {
  const [paris, london] = ['2024-05-17T08:30+02:00', '2024-05-17T08:30:15Z']
  expect([paris, london].map((text) => formatStartDate(parseStartDate(text)))).toEqual([paris, london])
  expect(secondsBetween(parseStartDate(paris), parseStartDate(london))).toBe(7215)
})
