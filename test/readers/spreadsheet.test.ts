import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, it } from 'vitest'
import { describeWithReader, run } from './readers.ts'
import { exporter, madeUpResults } from './results.ts'
import { scratchFolder } from '../support/cli.ts'

const folder = scratchFolder()

/** Comma-separated UTF-8 in American English, with formulas evaluated. */
const IMPORT = '--infilter=CSV:44,34,76,1,,1033,false,false,false,false,false,-1,true'

describeWithReader('libreoffice', 'CSV in a spreadsheet', () => {
  it('keeps names as text and numbers as numbers', async () => {
    const write = exporter(folder, await madeUpResults())
    const unguarded = join(folder, 'unguarded.csv')
    writeFileSync(unguarded, 'x,=1+1\n')
    const exports = [await write('frame.csv'), await write('particles.csv', { what: 'particles' })]
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`
    const files = [unguarded, ...exports.map(({ path }) => path)]
    run('soffice', [profile, '--headless', IMPORT, '--convert-to', 'fods', '--outdir', folder, ...files])
    const sheet = (name) => readFileSync(join(folder, `${name}.fods`), 'utf8')

    expect(sheet('unguarded')).toContain('table:formula')
    for (const name of ['frame', 'particles']) {
      expect(sheet(name)).not.toContain('table:formula')
      expect(sheet(name)).toContain('=1+1</text:p>')
      expect(sheet(name)).toContain('<text:p>&lt;b&gt;Phénol &amp; &quot;co&quot;, 苯酚&lt;/b&gt;</text:p>')
    }
    expect(sheet('frame')).toContain('office:value-type="float" office:value="-3"')
  })
})
