import { describe, expect, it } from 'vitest'
import { caseInputs } from '../../../main/formats/case-inputs.ts'
import { near, refusal } from '../formats/support.ts'
import { FULL_TELEMAC, importFiles, selafinOf, STEERING, telemac } from './samples.ts'

const caseOf = async (files) => (await importFiles(files)).case
const leftOut = async (files) => (await caseOf(files)).imported.unsupported

async function nodalValues(files, pick, quantity) {
  const imported = await importFiles(files)
  const inputs = caseInputs({}, { open: (name) => imported.files.get(name) })
  return [...(await inputs.field(pick(imported.case), quantity)).values]
}

describe('a steering file', () => {
  it('gives the run, with its boundaries numbered as TELEMAC numbers them', async () =>
    expect(await caseOf(telemac())).toMatchObject({
      name: "The miller's reach",
      duration: 600,
      friction: { strickler: 40 },
      initial: { level: 2 },
      boundaries: [
        { on: 'open-1', level: 2 },
        { on: 'open-2', discharge: 5 },
      ],
      imported: { unsupported: [] },
    }))

  it('reads the same in French, from Windows, and stops at &FIN', async () => {
    const french = `TITRE : 'The miller''s reach'
FICHIER DE GÉOMÉTRIE = '.\\GEO.SLF'
FICHIER DES CONDITIONS AUX LIMITES = ./geo.cli
PAS DE TEMPS = 2 DUREE DU CALCUL = 600 COEFFICIENT D'IMPLICITATION DES TRACEURS = 1.
LOI DE FROTTEMENT SUR LE FOND : 3 COEFFICIENT DE FROTTEMENT : 4.E1
CONDITIONS INITIALES = 'COTE CONSTANTE' COTE INITIALE = 2
DEBITS IMPOSES = 0 ; 5 COTES IMPOSEES = 2 ; 0
&ETA
&FIN
COTE INITIALE = 9`
    const text = Buffer.from(french.replaceAll('\n', '\r\n'), 'latin1')
    expect(await caseOf(telemac('', { 'a.cas': text }))).toEqual(await caseOf(telemac()))
  })

  it.each([
    ['FRICTION COEFFICIENT = 40,5', /not a number/],
    ['DURATION = 1 000', /not a keyword/],
    ['DURATION =\nGRAVITY ACCELERATION = 9.8', /no value/],
    ["TITLE = 'unclosed", /not closed/],
    ['COMPUTATION CONTINUED = MAYBE', /YES or NO/],
    ['LIQUID BOUNDARIES FILE = gone.liq', /not found/],
  ])('refuses %j at its line', async (line, cause) => {
    const problem = await refusal(importFiles(telemac(line)))
    expect(problem).toMatchObject({
      file: 'a.cas',
      place: expect.stringMatching(/line 1[23]/),
      cause: expect.stringMatching(cause),
    })
  })

  it('refuses a boundary that has no value', async () => {
    const cut = STEERING.replace(/PRESCRIBED ELEV.*/, '')
    expect((await refusal(importFiles(telemac('', { 'a.cas': cut })))).cause).toMatch(/boundary 1/)
  })

  it('lists what is in force and not carried over, with its line', async () => {
    const found = await leftOut(
      telemac(
        "FORTRAN FILE = user.f\nCORIOLIS = YES\nBREACH = NO\nCOUPLING WITH = 'SISYPHE'\nADVECTION = NO\nA NEW THING = 3",
      ),
    )
    expect(found.map(({ where }) => where).sort()).toEqual(
      [12, 13, 15, 16, 17].map((line) => `a.cas, line ${line}`),
    )
  })
})

describe('a TELEMAC model', () => {
  it('carries over tracers, tables, sources, rain and wind', async () =>
    expect(await caseOf(FULL_TELEMAC)).toMatchObject({
      substances: [{ name: 'DYE', unit: 'µg/L' }, { name: 'SALT' }],
      boundaries: [
        {
          rating: [
            [1, 0],
            [2, 9],
          ],
        },
        {
          discharge: [
            [0, 5],
            [600, 9],
          ],
          concentration: {
            DYE: 3,
            SALT: [
              [0, 0],
              [600, 6],
            ],
          },
        },
      ],
      sources: [{ at: [12, 4], discharge: 0.5, concentration: { DYE: 7, SALT: 8 } }],
      rain: [{ intensity: 2 }],
      wind: { speed: 5, from: 270 },
    }))

  it('carries over weirs and culverts', async () =>
    expect((await caseOf(FULL_TELEMAC)).structures).toMatchObject([
      {
        weir: {
          line: [
            [15, 0],
            [15, 10],
          ],
          crest: [1.5, 1.6],
          coefficient: expect.closeTo(0.4 * Math.sqrt(19.62), 3),
        },
      },
      {
        culvert: {
          from: [20, 10],
          to: [10, 0],
          inverts: [0.8, 0.9],
          diameter: 1.5,
          manning: 0.015,
          entranceLoss: 0.7,
          flap: true,
        },
      },
    ]))

  it('turns zones of Strickler’s and Manning’s laws into one', async () =>
    expect(await nodalValues(FULL_TELEMAC, ({ friction }) => friction.manning, 'friction')).toEqual(
      near([0.025, 0.025, 0.025, 0.025, 0.05, 0.05, 0.05, 0.05]),
    ))

  it('continues from a restart, and counts its series from there', async () => {
    const restart = Buffer.from(selafinOf({ 'SURFACE LIBRE': () => 3 }))
    // The frame's time comes before its one record of eight values.
    restart.writeDoubleBE(200, restart.length - 72 - 12)
    const files = telemac(
      'COMPUTATION CONTINUED = YES  PREVIOUS COMPUTATION FILE = r.slf\nLIQUID BOUNDARIES FILE = a.liq',
      {
        'r.slf': restart,
        'a.liq': 'T Q(2)\ns m3/s\n0 1\n1000 11\n',
      },
    )
    expect((await caseOf(files)).boundaries[1].discharge).toEqual([
      [-200, 1],
      [800, 11],
    ])
    expect((await nodalValues(files, ({ initial }) => initial.depth, 'depth')).slice(0, 4)).toEqual(
      near([2, 2.1, 2.2, 2.3]),
    )
  })
})
