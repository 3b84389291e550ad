// Files and disks that are not as they should be.
import { execFile } from 'node:child_process'
import { chmodSync, copyFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { beforeAll, describe, expect, it } from 'vitest'
import { withDatabase } from '../../../main/project/database.ts'
import { checkFormat, migrate, MIGRATIONS } from '../../../main/project/format.ts'
import { putData, readData } from '../../../main/project/pieces.ts'
import { putScenario } from '../../../main/project/scenarios.ts'
import { root, scratchFolder, thalweg, thalwegJson } from '../../support/cli.ts'
import { endless, fileDigest, reach, storedResults, writeCase } from '../../support/projects.ts'
import { startService } from '../../support/service.ts'

const casePath = writeCase(scratchFolder(), reach())
const good = join(scratchFolder(), 'good.thalweg')
beforeAll(() => thalwegJson(['run', casePath, '-o', good]))

function copyOf(source, sql = '') {
  const path = join(scratchFolder(), 'a.thalweg')
  copyFileSync(source, path)
  chmodSync(path, 0o644)
  new Sqlite(path).exec(sql).close()
  return path
}

const alone = (path) => expect(readdirSync(dirname(path))).toEqual(['a.thalweg'])

describe('format versions', () => {
  it.each(MIGRATIONS.map((_, i) => i + 1))(
    'opens, exports and runs a project of format %i',
    async (version) => {
      const path = copyOf(join(root, 'test', 'fixtures', `format-${version}.thalweg`))
      const { frames, summary } = await thalwegJson(['inspect', path]).then(() =>
        storedResults(path, 'Spill'),
      )
      expect(frames).toHaveLength(3)
      expect(summary.substances.dye.mass.in).toBeCloseTo(2, 12)
      const csv = join(scratchFolder(), 'start.csv')
      expect((await thalweg(['export', path, '-o', csv, '--time', '0'])).status).toBe(0)
      expect(readFileSync(csv, 'utf8')).toMatch(/x,y,area,bed,depth,level,u,v,dye\s+0,0,[\d.]+,0,1,1,0,0,0\s/)
      expect((await thalwegJson(['run', path])).substances.dye.mass.in).toBeCloseTo(2, 12)
    },
  )

  it('migrates step by step, and all or nothing', () => {
    const sqlite = new Sqlite(copyOf(good))
    const next = [...MIGRATIONS, (db) => db.exec('ALTER TABLE scenarios ADD COLUMN colour TEXT')]
    expect(() => migrate(sqlite, [...next, (db) => db.exec('DROP TABLE absent')])).toThrow()
    expect(checkFormat(sqlite, 'a', next)).toBe(MIGRATIONS.length)
    migrate(sqlite, next)
    expect(checkFormat(sqlite, 'a', next)).toBe(next.length)
    expect(sqlite.prepare('SELECT name, colour FROM scenarios').all()).toEqual([
      { name: 'Spill', colour: null },
    ])
    sqlite.close()
  })
})

describe('a file that cannot be used is refused and left as it is', () => {
  const rewritten = (change) => () => {
    const path = copyOf(good)
    writeFileSync(path, change(readFileSync(path)))
    return path
  }
  const trigger = 'CREATE TRIGGER t AFTER INSERT ON runs BEGIN DELETE FROM scenarios; END'
  it.each([
    ['from a newer version', () => copyOf(good, 'PRAGMA user_version = 99'), /newer Thalweg.*99/],
    ["another program's database", () => copyOf(good, 'PRAGMA application_id = 7'), /not a Thalweg project/],
    ['with a trigger', () => copyOf(good, trigger), /triggers/],
    [
      'with a view for a table',
      () => copyOf(good, 'DROP TABLE settings; CREATE VIEW settings AS SELECT 1'),
      /views/,
    ],
    ['text', rewritten(() => 'Dear colleague'), /not a Thalweg project/],
    ['cut short', rewritten((bytes) => bytes.subarray(0, bytes.length / 2)), /damaged/],
    [
      'without its last 3,000 bytes',
      rewritten((bytes) => bytes.subarray(0, -3000)),
      /damaged.*end is missing/,
    ],
  ])('%s', async (_, make, message) => {
    const path = make()
    const before = fileDigest(path)
    const { status, stderr } = await thalweg(['run', casePath, '-o', path])
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)])
    expect(fileDigest(path)).toBe(before)
    alone(path)
  })

  it('never gives wrong numbers, wherever a byte is changed', async () => {
    const [bytes, expected] = [readFileSync(good), await storedResults(good, 'Spill')]
    const path = copyOf(good)
    let refused = 0
    for (let offset = 7; offset < bytes.length; offset += 2039) {
      writeFileSync(path, bytes.with(offset, bytes[offset] ^ 0x10))
      const found = await storedResults(path, 'Spill').catch((error) => error)
      if (found?.name === 'InputError') refused++
      else expect(found, `byte ${offset}`).toEqual(expected)
    }
    expect(refused).toBeGreaterThan(0)
  })
})

describe("a stranger's project", () => {
  it('reads no file outside itself', async () => {
    const outside = join(scratchFolder(), 'bed.xyz')
    writeFileSync(outside, 'x y z\n-9 -9 0\n209 -9 0\n209 29 0\n-9 29 0\n')
    const path = copyOf(good)
    await withDatabase(path, 'write', (db) => putScenario(db, 1, reach({ bed: { file: outside } })))
    expect(await thalweg(['run', path])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/bed\.xyz.*not found/),
    })
  })

  it('cannot name a file so that an export would leave its folder', async () => {
    const path = copyOf(good, "INSERT INTO files VALUES (1, '../a.txt', 0, '')")
    expect(await thalweg(['inspect', path])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/damaged/),
    })
  })

  it('has its model checked, though its checksums are right', async () => {
    const path = copyOf(good)
    await withDatabase(path, 'write', (db) => {
      const model = readData(db, ['run 1', 'model', 0])
      model.mesh.triangles[0] = 2e9
      putData(db, ['run 1', 'model', 0], model)
    })
    await expect(storedResults(path, 'Spill')).rejects.toThrow(/damaged: the model/)
  })
})

it.skipIf(process.platform === 'win32')(
  'keeps the edits of a project that is renamed while open',
  async () => {
    const [path, moved] = [copyOf(good), join(scratchFolder(), 'moved.thalweg')]
    const { api, close } = await startService()
    await api.open(path)
    await api.putScenario(1, reach({ name: 'Edited' }))
    renameSync(path, moved)
    await expect(api.putScenario(1, reach())).rejects.toThrow(/moved, renamed or deleted/)
    await close()
    expect((await thalwegJson(['inspect', moved])).scenarios).toMatchObject([{ name: 'Edited' }])
  },
)

describe('a second program', () => {
  it('may read a project that is open, but not write to it', async () => {
    const path = copyOf(good)
    const [first, second] = [await startService(), await startService()]
    await first.api.open(path)
    await first.api.putScenario(1, reach({ name: 'Edited' }))
    expect(await thalweg(['run', path])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/in use by another/),
    })
    await expect(second.api.open(path)).rejects.toThrow(/in use by another/)
    expect((await thalwegJson(['inspect', path])).scenarios).toMatchObject([{ name: 'Edited' }])
    await first.close()
    expect((await second.api.open(path)).scenarios).toMatchObject([{ results: 'complete' }])
    await second.close()
    alone(path)
  })
})

describe.skipIf(process.platform === 'win32')('a disk', () => {
  const node = (shell, ...args) =>
    new Promise((resolve) =>
      execFile('sh', ['-c', `${shell} "$@"`, 'sh', process.execPath, ...args], (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr }),
      ),
    )
  const cli = join(root, 'main', 'hosts', 'cli', 'index.ts')

  it('that fills ends the run, and keeps the old results and the new frames', async () => {
    const path = copyOf(good)
    const long = writeCase(scratchFolder(), endless({ saveEvery: 25 }))
    const { status, stderr } = await node('ulimit -f 4000; exec', cli, 'run', long, '-o', path)
    expect([status, stderr]).toEqual([
      1,
      // A slow machine prints its progress first.
      expect.stringMatching(/^(Spill: [^\n]*%[^\n]*\n)*[^\n]*a\.thalweg: The disk .*full[^\n]*\n$/),
    ])
    expect(await storedResults(path, 'Spill')).toEqual(await storedResults(good, 'Spill'))
    expect((await storedResults(path, 'Spill', true)).summary).toBeUndefined()
  })

  it('that is read-only lets a project be looked at and saved elsewhere', async () => {
    const path = copyOf(good)
    const copy = join(scratchFolder(), 'copy.thalweg')
    const script = `
      const { api, close } = await (await import(${JSON.stringify(join(root, 'test', 'support', 'service.ts'))})).startService()
      const [path, copy] = process.argv.slice(1)
      const { readOnly, scenarios } = await api.open(path)
      const frames = (await api.results(1)).times.length
      const refusal = await api.putScenario(1, scenarios[0].draft).catch((error) => error.message)
      console.log(JSON.stringify({ readOnly, frames, refusal, copy: (await api.saveAs(copy)).readOnly }))
      await close()`
    // Root may write anywhere, unless it gives up that power.
    const asUser = process.getuid() === 0 ? 'exec setpriv --bounding-set -dac_override' : 'exec'
    chmodSync(dirname(path), 0o555)
    const run = await node(asUser, cli, 'run', path)
    const window = await node(asUser, '--input-type=module', '-e', script, path, copy)
    chmodSync(dirname(path), 0o755)
    expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(/read-only/) })
    expect(JSON.parse(window.stdout)).toEqual({
      readOnly: true,
      frames: 7,
      refusal: expect.stringMatching(/Save As/),
      copy: false,
    })
    alone(path)
  })
})
