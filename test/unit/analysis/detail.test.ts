import { expect, it } from 'vitest'
import { detailedView } from '../../../solver/analysis/detailed-view.ts'
import { profileAlong, waterProfile } from '../../../solver/analysis/profile.ts'
import { meshLocator } from '../../../solver/mesh/locate.ts'
import { mapValues } from '../../../solver/presentation/variables.ts'
import { runInMemory } from '../../../solver/run/in-memory.ts'
import { kernels } from '../../support/kernels.ts'
import { modelOf } from '../../support/models.ts'

/** A lake at level 1 with a ditch at x = 15, held by a levee at x = 44. Both lie between the nodes, which are 10 m apart. */
const PROFILE = [
  [0, 0],
  [12.5, 0],
  [15, -1],
  [17.5, 0],
  [41, 0],
  [43, 2],
  [45, 2],
  [47, 0],
  [80, 0],
]
const terrain = (x) => {
  const k = Math.max(
    1,
    PROFILE.findIndex(([at]) => at >= x),
  )
  const [[x0, z0], [x1, z1]] = PROFILE.slice(k - 1)
  return z0 + ((z1 - z0) * (x - x0)) / (x1 - x0)
}

const results = runInMemory(
  await modelOf({
    mesh: { rectangle: { length: 80, width: 20, nx: 8, ny: 2 } },
    bed: { profile: PROFILE },
    initial: {
      level: {
        profile: [
          [44, 1],
          [45, -5],
        ],
      },
    },
    substances: [{ name: 'dye', initial: 3 }],
  }),
  kernels,
)
const frame = results.times.length - 1

it('a depth map is the level less the terrain, and stays dry behind a levee', () => {
  const view = detailedView(results, 100_000)
  const { x } = view.model.mesh
  expect(x.length).toBeGreaterThan(10 * results.model.mesh.x.length)
  for (const variable of [{ kind: 'depth', frame }, { kind: 'maxDepth' }])
    mapValues(view, variable).forEach((depth, node) => {
      const exact = x[node] < 44 ? Math.max(0, 1 - terrain(x[node])) : 0
      expect(Math.abs(depth - exact)).toBeLessThan(0.05)
    })
  const [depth, dye] = [view.flow(frame).depth, view.concentration(frame, 0)]
  for (const [node, value] of dye.entries()) if (depth[node] > 0) expect(value).toBeCloseTo(3, 5)
})

it('a profile shows the same terrain and the same water', () => {
  const { model } = results
  const profile = profileAlong(
    meshLocator(model.mesh),
    [
      [0, 7],
      [80, 7],
    ],
    81,
  )
  const { depth, level } = results.flow(frame)
  const water = waterProfile(profile, model.bed, depth, { ground: model, level })
  expect(water.bed[15]).toBeLessThan(-0.7)
  expect(water.level[15]).toBeCloseTo(1, 6)
  expect([water.level[44], water.level[48]]).toEqual([NaN, NaN])
})
