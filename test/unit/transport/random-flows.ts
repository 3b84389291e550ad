// Unruly flow records: cells fill, empty, and pass on many times what they hold.
import { buildCells, reorder } from '../../../solver/mesh/cells.ts'
import { recordLayout } from '../../../solver/record/layout.ts'
import { kernels } from '../../support/kernels.ts'
import { modelOf, randomModel, seededRandom } from '../../support/models.ts'

export const WINDOWS = 6
const DURATION = 60

/** "background" is 1 everywhere, "dye" is from 0 to 3, and "spill" is released as mass and decays. */
function keys(transport, channel) {
  const at = (x, y) => [x, channel ? 0 : y]
  const both = { background: 1, dye: 3 }
  const pulse = [
    [5, 0],
    [20, 2],
    [40, 0],
  ]
  return {
    duration: DURATION,
    saveEvery: DURATION / WINDOWS,
    friction: { manning: 0.05 },
    boundaries: [
      { name: 'west', on: 'west', discharge: 1, concentration: { background: 1, dye: pulse } },
      { name: 'east', on: 'east', free: true },
    ],
    substances: [
      { name: 'background', initial: 1 },
      { name: 'dye', initial: [0, { in: { x: [30, 60] }, value: 1 }], threshold: 0.5 },
      { name: 'spill', halfLife: 25 },
    ],
    sources: [
      { name: 'outfall', at: at(20, 20), discharge: 1, concentration: both },
      { name: 'pump', at: at(70, 40), radius: 10, discharge: -1 },
      { name: 'drum', at: at(45, 30), start: 13, mass: { spill: 2 } },
      { name: 'leak', at: at(55, 15), radius: 9, start: 4, end: 37, mass: { spill: 1 } },
    ],
    gauges: [{ name: 'gauge', at: at(50, 31) }],
    sections: [
      {
        name: 'section',
        line: [
          [81, -1],
          [81, 61],
        ],
      },
    ],
    transport,
  }
}

/** On a random mesh with islands, or in a channel with random cells and a shoal. */
export async function randomRecord(seed, transport, { channel = false, vigour = 1 } = {}) {
  const random = seededRandom(seed)
  const faces = Array.from({ length: 41 }, (_, k) => 2.5 * k + (k % 40 ? 2 * random() - 1 : 0))
  const bed = { profile: [0, 25, 50, 75, 100].map((x) => [x, 1.5 * random() - 1]) }
  const model = await (channel
    ? modelOf({ ...keys(transport, true), mesh: { line: { faces } }, bed, initial: { level: 0.3 } })
    : randomModel(seed, keys(transport, false)))
  const cells = buildCells(model.mesh, model.boundaries)
  const depth = reorder(model.initial.depth, cells.nodeOf)
  const volume = depth.map((each, cell) => each * cells.area[cell])
  const depths = [model.initial.depth]
  const windows = Array.from({ length: WINDOWS }, (_, k) => {
    const passed = stir(model, cells, volume, random, vigour)
    depths.push(Float64Array.from(cells.cellOf, (cell) => volume[cell] / cells.area[cell]))
    return { start: model.frameTimes[k], end: model.frameTimes[k + 1], ...passed }
  })
  return { setup: { model, cells, depth, kernel: kernels.transport }, windows, depths }
}

/** Moves random shares of the cells' water, never more than they have, and changes `volume` to match. */
function stir(model, cells, volume, random, vigour) {
  const { ports } = recordLayout(model, cells)
  const faces = new Float64Array(cells.faces.count)
  const entered = new Float64Array(ports.cell.length)
  const share = () => (random() < 0.03 * vigour ? 1 : 0.4 * Math.min(1, vigour) * random())
  const directions = faces.map(() => Math.sign(random() - 0.3))
  const eastFills = random() < 0.3
  for (let sweep = 0; sweep < Math.ceil(3 * vigour); sweep++) {
    ports.cell.forEach((cell, port) => {
      const fills = [true, eastFills, true, false][ports.owner[port]]
      const moved = fills ? 0.3 * random() * cells.area[cell] : -share() * volume[cell]
      entered[port] += moved
      volume[cell] += moved
    })
    directions.forEach((direction, face) => {
      const ends = [cells.faces.left[face], cells.faces.right[face]]
      const [from, to] = direction > 0 ? ends : ends.reverse()
      if (volume[to] === 0 && random() < 0.7) return
      const moved = share() * volume[from]
      faces[face] += direction * moved
      volume[from] -= moved
      volume[to] += moved
    })
  }
  const [open, sources] = [entered.slice(0, cells.open.count), entered.slice(cells.open.count)]
  return { faces, open, sources, links: new Float64Array(0) }
}
