import { join } from 'node:path'
import { beforeAll, expect, it } from 'vitest'
import { scratchFolder, thalweg, thalwegJson } from '../../support/cli.ts'
import { channelSpill } from '../../support/exact-answers.ts'
import { writeCase } from '../../support/projects.ts'

const folder = scratchFolder()
const project = join(folder, 'river.thalweg')
const { input, exact } = channelSpill(30)
let summary

beforeAll(async () => {
  const sources = [...input.sources, { name: 'drain', at: [2000, 0], mass: { dye: 1 } }]
  const tooShort = writeCase(folder, { ...input, sources, duration: 1250 })
  summary = await thalwegJson(['run', tooShort, '-o', project, '--run-on'])
}, 120_000)

it('--run-on goes on until the cloud has passed the last gauge', () => {
  expect(summary.gauges.far.substances.dye).toMatchObject({ verdict: 'exceeded', unfinished: false })
})

it('answers can be narrowed, show their progress, and need no runs a second time', async () => {
  const ask = () => thalweg(['answers', project, '--source', 'spill', '--gauge', 'far', '--json'])
  const [first, second] = [await ask(), await ask()]
  const { loads } = JSON.parse(first.stdout)
  expect(loads).toMatchObject([{ source: 'spill', gauge: 'far', method: 'run', settled: true }])
  expect((loads[0].largest * exact['/gauges/far/substances/dye/peak']) / 20).toBeCloseTo(1, 1)
  expect(first.stderr).toContain('Finding the largest loads')
  expect(second).toMatchObject({ stdout: first.stdout, stderr: '' })
})

it('check gives ranges that hold the exact answers, and keeps them', async () => {
  const { scenario, answers } = await thalwegJson(['check', project])
  expect(scenario).toBe(input.name)
  for (const [path, value] of Object.entries(exact))
    expect(answers.find((answer) => answer.path === path)).toSatisfy(
      ({ low, high }) => low <= value && value <= high,
    )
  const later = await thalwegJson(['answers', project, '--source', 'spill', '--gauge', 'far'])
  expect(later.check.answers).toEqual(answers)
})
