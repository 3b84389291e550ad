import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { scratchFolder, startThalweg, thalweg, thalwegJson } from '../../support/cli.ts'
import {
  endless,
  fileDigest,
  reach,
  spillAt,
  storedResults,
  untimed,
  until,
  writeCase,
} from '../../support/projects.ts'
import { describeWithData, shared } from '../../support/shared-data.ts'

describe('the command line', () => {
  const cwd = scratchFolder()
  const project = join(cwd, 'a.thalweg')
  const command = (line) => thalweg(line.split(' '), { cwd })
  const json = (line) => thalwegJson(line.split(' '), { cwd })
  let first

  it('runs a case into a new project of one file', async () => {
    writeCase(cwd, reach())
    first = await json('run case.json -o a.thalweg')
    expect(first).toMatchObject({
      scenario: 'Spill',
      mesh: { nodes: 105, triangles: 160 },
      flow: { reused: false },
    })
    expect(first.substances.dye.mass.in).toBeCloseTo(2, 12)
    expect(readdirSync(cwd).sort()).toEqual(['a.thalweg', 'case.json'])
  })

  it('adds a scenario on the stored flow, with a summary for people', async () => {
    writeCase(cwd, reach({ name: 'Lower', sources: spillAt(60) }), 'lower.json')
    const { status, stdout } = await command('run lower.json -o a.thalweg --threads 1')
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^Lower: 105 nodes.*stored earlier.*intake +dye/s),
    ])
    expect(await json('inspect a.thalweg')).toMatchObject({
      kind: 'project',
      flows: 1,
      scenarios: [{ frames: 7 }, { name: 'Lower' }],
    })
  })

  it('runs several cases, and computes a flow that they share once', async () => {
    const project = join(scratchFolder(), 'b.thalweg')
    const rough = writeCase(scratchFolder(), reach({ name: 'Rough', friction: { manning: 0.05 } }))
    const { stdout } = await thalweg(['run', 'case.json', rough, 'lower.json', '-o', project, '--json'], {
      cwd,
    })
    const lines = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
    expect(lines.map(({ scenario, flow }) => `${scenario} ${flow.reused}`)).toEqual([
      'Spill false',
      'Rough false',
      'Lower true',
    ])
    expect(untimed(lines[0])).toEqual(untimed(first))
  })

  it('exports the scenario that was run last, unless told which', async () => {
    expect(await command('export a.thalweg -o last.csv --gauges')).toMatchObject({
      status: 0,
      stdout: 'last.csv\n',
    })
    await command('export a.thalweg -o lower.csv --gauges --scenario Lower')
    await command('export a.thalweg -o spill.csv --gauges --scenario Spill')
    const [last, lower, spill] = ['last', 'lower', 'spill'].map((name) =>
      readFileSync(join(cwd, `${name}.csv`), 'utf8'),
    )
    expect([last === lower, last === spill]).toEqual([true, false])
  })

  it('runs stored scenarios again, with a line of JSON for each', async () => {
    const lines = (await command('run a.thalweg --json')).stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
    expect(lines.map(({ scenario, flow }) => [scenario, flow.reused])).toEqual([
      ['Spill', true],
      ['Lower', true],
    ])
    expect(untimed(lines[0])).toEqual(untimed(first))
    expect(await command('run a.thalweg --pending')).toMatchObject({ status: 0, stdout: '' })
  })

  it('answers, maps backward and reports', async () => {
    const [load] = (await json('answers a.thalweg --scenario Spill')).loads
    expect(load.largest).toBeCloseTo((2 * 0.01) / first.gauges.intake.substances.dye.peak, 9)
    expect((await command('backward a.thalweg --gauge intake --time 100 -o back.csv')).status).toBe(0)
    expect(readFileSync(join(cwd, 'back.csv'), 'utf8').trim().split('\n')).toHaveLength(106)
    expect((await command('report a.thalweg -o r.pdf --parts findings')).status).toBe(0)
    expect(readFileSync(join(cwd, 'r.pdf'), 'latin1').slice(0, 5)).toBe('%PDF-')
  })

  it.each([
    ['run', /nothing to run/],
    ['run case.json', /-o PROJECT/],
    ['run case.json -o a.thalweg --threads 0', /--threads/],
    ['run absent.json -o new.thalweg', /absent\.json.*not found/],
    ['run broken.json -o a.thalweg', /broken\.json, line 1/],
    ['run outside.json -o a.thalweg', /outside\.json, line \d+.*outside the mesh/],
    ['run lower.json outside.json -o a.thalweg', /outside the mesh/],
    ['run case.json case.json -o a.thalweg', /line 2, name: Another of these cases/],
    ['run case.json a.thalweg', /put -o before it/],
    ['run outside.json -o new.thalweg', /outside the mesh/],
    ['run a.thalweg --scenario Upper', /no scenario "Upper".*"Lower"/],
    ['export a.thalweg -o a.thalweg', /the project itself/],
    ['export a.thalweg -o x.csv --maxima --gauges', /cannot be used with/],
    ['exprot', /neither a command nor a file/],
  ])('refuses "%s" with status 2, and changes nothing', async (line, message) => {
    writeFileSync(join(cwd, 'broken.json'), '{"name": ')
    writeCase(cwd, reach({ sources: spillAt(999) }), 'outside.json')
    const before = [fileDigest(project), readdirSync(cwd)]
    const { status, stdout, stderr } = await command(line)
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)])
    expect(stderr).not.toMatch(/\n\s+at /)
    expect([fileDigest(project), readdirSync(cwd)]).toEqual(before)
  })

  it.skipIf(process.platform === 'win32')(
    'stores a checkpoint on Ctrl+C, and shrinks when that run is deleted',
    async () => {
      const child = startThalweg(['run', writeCase(cwd, endless({ name: 'Long' })), '-o', project])
      await until(
        async () => existsSync(`${project}-wal`) && (await storedResults(project, 'Long'))?.frames.length > 5,
      )
      child.kill('SIGINT')
      expect(await child.ended).toMatchObject({
        status: 1,
        stdout: '',
        stderr: expect.stringMatching(/Cancelled/),
      })
      expect(existsSync(`${project}-wal`)).toBe(false)
      expect((await json('inspect a.thalweg')).scenarios[2]).toMatchObject({
        results: 'partial',
        resumable: true,
      })
      expect((await command('export a.thalweg -o part.csv --time 100')).status).toBe(0)
      const full = statSync(project).size
      expect((await command('delete a.thalweg --scenario Long')).status).toBe(0)
      expect(statSync(project).size).toBeLessThan(full)
    },
  )

  it('ends a run whose step collapses with status 1, says where and when, and keeps its frames', async () => {
    const discharge = [
      [50, 1],
      [51, 1e30],
    ]
    writeCase(cwd, reach({ boundaries: [{ name: 'in', on: 'west', discharge }] }), 'burst.json')
    const { status, stderr } = await command('run burst.json -o burst.thalweg')
    expect([status, stderr]).toEqual([1, expect.stringMatching(/at [\d.]+ s, near \(/)])
    expect((await storedResults(join(cwd, 'burst.thalweg'), 'Spill')).frames).toHaveLength(3)
  })

  it('lists and runs the examples, and prints the schema', async () => {
    const { id } = (await json('examples')).find((example) => /dam/i.test(example.id))
    expect((await json(`run --example ${id} -o example.thalweg`)).flow.steps).toBeGreaterThan(0)
    expect(JSON.parse((await command('schema')).stdout).properties).toHaveProperty('duration')
  })
})

describeWithData('the command line, on a real river', () => {
  it('names a truncated mesh, and creates no project', async () => {
    const cwd = scratchFolder()
    writeFileSync(
      join(cwd, 'cut.slf'),
      readFileSync(shared('data', 'river-obstacles', 'geo_init_cin.slf')).subarray(0, 9000),
    )
    writeCase(cwd, { name: 'a', duration: 1, mesh: { file: 'cut.slf' } })
    const { status, stderr } = await thalweg(['run', 'case.json', '-o', 'a.thalweg'], { cwd })
    expect([status, stderr, readdirSync(cwd).length]).toEqual([2, expect.stringMatching(/^cut\.slf/), 2])
  })

  it('runs the outfall from its case, and again from the project alone', async () => {
    const project = join(scratchFolder(), 'river.thalweg')
    const summary = await thalwegJson(['run', shared('cases', 'river-outfall.json'), '-o', project])
    expect(summary.substances.dye.mass.in).toBeCloseTo(800, 7)
    const again = await thalwegJson(['run', project])
    expect([again.flow.reused, untimed(again)]).toEqual([true, untimed(summary)])
  })
})
