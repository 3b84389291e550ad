import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { caseInputs } from '../../main/formats/case-inputs.ts'
import { folderStore } from '../../main/formats/disk.ts'
import { renameFiles } from '../../solver/case/files.ts'
import { buildModel } from '../../solver/model/build.ts'
import { root } from '../support/cli.ts'

export const SHARED = join(root, '..', 'shared')

export const modelOf = (input) => buildModel(input, caseInputs(input, folderStore(root)))

/** A case from the public data, perhaps cut short. */
export function sharedCase(name, span = Infinity) {
  const input = JSON.parse(readFileSync(join(SHARED, 'cases', `${name}.json`), 'utf8'))
  const duration = Math.min(span, input.duration)
  const anywhere = renameFiles(input, (file) => resolve(SHARED, 'cases', file))
  return { ...anywhere, duration, saveEvery: Math.min(input.saveEvery, duration) }
}

export const withFlow = (input, flow) => ({ ...input, flow: { ...input.flow, ...flow } })

export const DAM = { at: 500, upstream: 2, downstream: 1, duration: 20 }

/** A walled channel, 1,000 m by 100 m. At scale 1 it has 100,000 triangles, and `scale` multiplies both counts. */
export function channelCase({ scale = 1, friction = true, duration = DAM.duration }) {
  const [nx, ny] = [2 * Math.round(250 * scale), Math.round(100 * scale)]
  // The cells of the nodes on the dam lie half on each side of it.
  const onDam = { in: { x: [DAM.at - 1e-6, DAM.at + 1e-6] }, value: (DAM.upstream + DAM.downstream) / 2 }
  return {
    name: 'Channel',
    duration,
    saveEvery: duration / 2,
    mesh: { rectangle: { length: 1000, width: 100, nx, ny } },
    ...(friction && { friction: { manning: 0.03 } }),
    initial: { depth: [DAM.downstream, { in: { x: [0, DAM.at] }, value: DAM.upstream }, onDam] },
  }
}

export const channelScale = ({ smoke }) => (smoke ? 0.1 : 1)
export const trianglesOf = ({ mesh: { rectangle } }) => 2 * rectangle.nx * rectangle.ny

/** A flood wave in 2 km of river, whose inflow brings a chain of substances that each decay into the next. */
export function reactingRiver(count, scale = 1) {
  const names = Array.from({ length: count }, (_, k) => `s${k}`)
  return {
    name: `${count} reacting`,
    duration: 3600,
    saveEvery: 1800,
    mesh: { rectangle: { length: 2000, width: 100, nx: 200 * scale, ny: 10 * scale } },
    bed: {
      profile: [
        [0, 0.4],
        [2000, 0],
      ],
    },
    friction: { manning: 0.03 },
    initial: { depth: 2, velocity: [0.75, 0] },
    boundaries: [
      {
        ...{
          name: 'in',
          on: 'west',
          discharge: [
            [0, 150],
            [1800, 250],
            [3600, 150],
          ],
        },
        concentration: Object.fromEntries(names.map((name, k) => [name, 1 + (k % 3)])),
      },
      { name: 'out', on: 'east', slope: 2e-4 },
    ],
    substances: names.map((name) => ({ name, threshold: 0.5 })),
    reactions: names.map((name, k) => ({
      name,
      custom: {
        rate: `${1 + k / 10} * ${name}`,
        changes: { [name]: -1, ...(k + 1 < count && { [names[k + 1]]: 0.9 }) },
      },
    })),
    transport: { refine: 1, dispersion: { along: 6, across: 0.6 } },
  }
}
