import { globSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { importModel } from '../../../main/import/index.ts'
import { scratchFolder, thalwegJson } from '../../support/cli.ts'
import { describeWithData, shared } from '../../support/shared-data.ts'

const caseOf = async (path) => (await importModel(shared('data', path), 'm')).case

describeWithData('published models', () => {
  it('all import', async () => {
    const models = globSync(['**/t2d_*.cas', 'hecras-*/**/*.[pg]0?.hdf'], { cwd: shared('data') })
    expect(models.length).toBeGreaterThan(20)
    for (const path of models) expect((await caseOf(path)).duration, path).toBeGreaterThan(0)
  })

  it('give the same case in French and in English', async () => {
    const [french, english] = await Promise.all(
      ['telemac-river-french', 'river-obstacles'].map((folder) => caseOf(`${folder}/t2d_init-1.cas`)),
    )
    for (const key of ['duration', 'friction', 'initial', 'boundaries', 'flow'])
      expect(french[key]).toEqual(english[key])
  })

  it('say that a 1D reach is all that feeds Muncie’s areas', async () => {
    const { imported, sourceCrs } = await caseOf('hecras-muncie/with-1d/Muncie.g05')
    expect(sourceCrs).toBe('EPSG:2965')
    expect(imported.unsupported.map(({ what }) => what)).toEqual(
      expect.arrayContaining([
        'The 1D cross-sections (61)',
        'All inflow',
        expect.stringMatching(/lateral structure/),
      ]),
    )
  })

  it.each([
    ['telemac-river-french/t2d_init-1.cas', 1000],
    ['hecras-tiny/clearWaterTestCases.p02.hdf', 2],
  ])('run %s to within a millimetre of its own levels', async (path, count) => {
    const folder = scratchFolder()
    const [file, project] = [join(folder, 'new', 'case.json'), join(folder, 'a.thalweg')]
    expect(await thalwegJson(['import', shared('data', path), '-o', file, '--json'])).toEqual({
      case: file,
      unsupported: [{ what: expect.any(String), where: expect.any(String), effect: expect.any(String) }],
    })
    await thalwegJson(['run', file, '-o', project, '--json', '--threads', '1'])
    const [{ fit }] = (await thalwegJson(['answers', project, '--json'])).observations
    expect(fit.count).toBe(count)
    expect(fit.rms).toBeLessThan(0.001)
  })
})
