// All of a model's structures. Those that share cells form a group, whose cells step together.
import type { Problem } from '../../base/errors.ts'
import { maxOver } from '../../base/series.ts'
import * as at from '../../kernels/flow/layout.ts'
import type { Cells } from '../../mesh/cells.ts'
import { dragCoefficient } from '../../model/friction.ts'
import type { Model } from '../../model/model.ts'
import type { StructureState } from '../../record/results.ts'
import { blankNotes, lowestLevel, raiseSpeeds, type Forcing } from '../forcing.ts'
import { DEPTH, STRIDE, type FlowKernel } from '../kernel.ts'
import { BayOpening, type Drag } from './bay.ts'
import { CulvertOpening, PumpOpening } from './conduit.ts'
import type { Opening, Setting } from './opening.ts'
import { dampWaves, wallsOf, type Walls } from './walls.ts'

/** What `memory` holds for each structure. */
const [DISCHARGE, PEAK, RUNNING, USUAL_SPAN, REMEMBERED] = [0, 1, 2, 3, 4]
/** Levels (m) closer than this count as equal in a reading. */
const STILL = 1e-6

interface Group {
  structures: number[]
  openings: Opening[]
  cells: Uint32Array
  walls: Walls
  level: number
}

const isFlank = (opening: Opening): boolean => opening instanceof BayOpening && opening.bay.isFlank
const cellsOf = (openings: Opening[]): number[] => openings.flatMap(({ ends }) => [...ends[0], ...ends[1]])

function groupsOf(openings: Opening[][]): Group[] {
  const leaders = openings.map((_, index) => index)
  const leaderOf = (index: number): number =>
    leaders[index] === index ? index : (leaders[index] = leaderOf(leaders[index]))
  const users = new Map<number, number>()
  openings.forEach((own, index) => {
    for (const cell of cellsOf(own)) {
      leaders[leaderOf(users.get(cell) ?? index)] = leaderOf(index)
      users.set(cell, index)
    }
  })
  const members = new Map<number, number[]>()
  openings.forEach((_, index) =>
    members.set(leaderOf(index), [...(members.get(leaderOf(index)) ?? []), index]),
  )
  return [...members.values()].map((structures) => {
    const all = structures.flatMap((index) => openings[index])
    return {
      structures,
      openings: all,
      cells: Uint32Array.from(new Set(cellsOf(all))),
      walls: wallsOf(all),
      level: 0,
    }
  })
}

export class Structures implements Forcing {
  readonly notes = blankNotes()
  readonly memory: Float64Array
  private readonly model: Model
  private readonly setting: Setting
  /** Of each structure. */
  private readonly openings: Opening[][]
  private readonly groups: Group[]
  private lowest = 0

  constructor(model: Model, cells: Cells, kernel: FlowKernel) {
    const { gravity, friction, structures, flow } = model
    const setting = { cells, kernel, gravity, load: new Float64Array(structures.length && cells.count) }
    const drag: Drag = (cell, depth) =>
      friction ? dragCoefficient(friction, cells.nodeOf[cell], depth, gravity) : 0
    let link = kernel.layout.firstLink
    const nextLink = (): number => link++
    this.model = model
    this.setting = setting
    this.memory = new Float64Array(REMEMBERED * structures.length)
    this.openings = structures.map((structure, index) => {
      if (structure.kind === 'culvert') return [new CulvertOpening(setting, structure, nextLink)]
      if (structure.kind !== 'pump')
        return structure.passages.map((bay) => new BayOpening(setting, structure, bay, drag, nextLink))
      const running = this.memory.subarray(REMEMBERED * index + RUNNING)
      return [new PumpOpening(setting, structure, flow.steady, running, nextLink)]
    })
    this.groups = groupsOf(this.openings)
  }

  cells(): number[] {
    return cellsOf(this.openings.flat())
  }

  /** A dry cell may be filled as a source's would be, by what its structure passes now or is about to. */
  foresee(from: number, to: number): void {
    const { kernel, cells, gravity } = this.setting
    this.model.structures.forEach((structure, index) => {
      for (const opening of this.openings[index]) {
        opening.look(from, from)
        const { ends, weights, upstream } = opening
        const discharge = structure.kind === 'pump' ? maxOver(structure.discharge, from, to) : opening.asked
        for (let k = 0; k < ends[0].length; k++) {
          const [donor, receiver] = [ends[upstream][k], ends[1 - upstream][k]]
          const rise = (discharge * weights[upstream][k]) / cells.area[receiver]
          // A gate may open at any time on all the water behind it.
          const behind =
            structure.kind === 'gate' ? Math.sqrt(1.5 * gravity * kernel.state[STRIDE * donor + DEPTH]) : 0
          const filling = Math.cbrt((1.5 * gravity * rise) / kernel.ground[8 * receiver + 2])
          raiseSpeeds(kernel, donor, 0, 0)
          raiseSpeeds(kernel, receiver, Math.max(behind, filling), 0)
        }
      }
    })
  }

  tieLevels(): void {
    const { kernel } = this.setting
    for (const { cells } of this.groups) {
      const level = lowestLevel(kernel, cells)
      for (const cell of cells) kernel.levels[cell] = level
    }
  }

  settleLevels(): void {
    for (const group of this.groups) group.level = lowestLevel(this.setting.kernel, group.cells)
    this.lowest = this.groups.reduce((lowest, { level }) => Math.min(lowest, level), at.ASLEEP)
  }

  apply(lowest: number, highest: number): void {
    if (highest < this.lowest) return
    for (const group of this.groups) if (group.level >= lowest && group.level <= highest) this.step(group)
  }

  warnings(): Problem[] {
    return []
  }

  /** Each structure's discharge in its last step, and its levels now. Those of a line are means over its flowing part. */
  states(time: number): StructureState[] {
    return this.openings.map((all, index) => {
      const openings = all.filter((opening) => !isFlank(opening))
      for (const opening of openings) opening.look(time, time)
      const total = openings.reduce((sum, { asked }) => sum + asked, 0)
      const height = ({ levels }: Opening): number => levels[0] + levels[1]
      const chief = openings.reduce((best, each) =>
        (each.asked - best.asked || height(best) - height(each)) > 0 ? each : best,
      )
      const [left, right] = [0, 1].map((side) =>
        total > 0
          ? openings.reduce((sum, { asked, levels }) => sum + (asked / total) * levels[side], 0)
          : chief.levels[side],
      )
      const regime = chief.regime()
      const isStill = Math.abs(left - right) < STILL && !['dry', 'closed', 'on', 'off'].includes(regime)
      const [discharge, peak] = [DISCHARGE, PEAK].map((entry) => this.memory[REMEMBERED * index + entry])
      return { discharge, peak, levels: [left, right], regime: isStill ? 'still' : regime }
    })
  }

  private step({ structures, openings, cells, walls, level }: Group): void {
    const { kernel, load } = this.setting
    const { memory } = this
    const end = kernel.doubles[at.NOW >> 3]
    const span = kernel.doubles[(at.SPAN >> 3) + level]
    for (const cell of cells) load[cell] = 0
    for (const opening of openings) {
      opening.look(end - span, end)
      if (opening instanceof PumpOpening) opening.switchOver()
      if (opening.asked > 0) opening.addLoad()
    }
    for (const opening of openings) if (opening.asked > 0) opening.solve(span)
    for (const index of structures) {
      let discharge = 0
      for (const opening of this.openings[index]) {
        const passed = opening.asked > 0 ? opening.pass(span) : 0
        if (!isFlank(opening)) discharge += passed
      }
      // A step that a stop has cut short says less about the discharge, and counts for less.
      const base = REMEMBERED * index
      memory[base + USUAL_SPAN] = this.model.flow.steady
        ? span
        : Math.max(span, 0.9 * memory[base + USUAL_SPAN])
      memory[base + DISCHARGE] += ((discharge - memory[base + DISCHARGE]) * span) / memory[base + USUAL_SPAN]
      memory[base + PEAK] = Math.max(memory[base + PEAK], Math.abs(memory[base + DISCHARGE]))
    }
    dampWaves(this.setting, walls)
  }
}
