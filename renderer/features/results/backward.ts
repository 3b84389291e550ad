// The backward question: what a spill at each place would mean for one intake.
import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { BackwardQuestion } from '../../../preload/api.ts'
import {
  axisUnit,
  BACKWARD_UNIT,
  defaultScale,
  formatDuration,
  markedName,
  nearestFrame,
  valueRange,
  type BackwardMap,
  type TriangleMesh,
} from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { quantile } from '../../map/quantile.ts'
import { useProject } from '../../state/store.ts'
import { task } from '../../ui/tasks.ts'
import { nodeValues } from './data/frames.ts'
import type { Saved } from '../../ui/save.ts'
import { type Colouring } from './scene.ts'
import { settings } from './settings.ts'
import { useResults } from './store.ts'

interface Answer extends Pick<BackwardMap, 'at' | 'warnings'> {
  run: string
  question: BackwardQuestion
  /** The strength first, then any times. */
  maps: Colouring[]
}

function colourings(map: BackwardMap, depth: Float32Array): Colouring[] {
  const { time } = map
  const intake = map.gauge ?? 'the chosen point'
  const of = map.substance === null ? '' : ` of ${map.substance}`
  const strength = new Float32Array(map.concentration)
  const top = valueRange(strength)?.max ?? 0
  // The few cells at the intake itself are far stronger than the rest.
  const max =
    quantile(
      strength.filter((value) => value > 1e-4 * top),
      0.99,
    ) ?? 0
  const { fine } = map
  const ground = fine && {
    mesh: fine.mesh as TriangleMesh,
    bed: new Float32Array(fine.bed),
    depth: new Float32Array(fine.depth),
  }
  const maps: Colouring[] = [
    {
      key: 'backward strength',
      title:
        time === null
          ? `Peak${of} at ${intake}`
          : `Concentration${of} at ${intake}, ${formatDuration(time - map.spillTime)} later`,
      unit: BACKWARD_UNIT,
      scale: defaultScale('peak', { min: 0, max }),
      clearBelow: true,
      values: strength,
      surface: ground && { ...ground, values: new Float32Array(fine!.concentration) },
      depth,
    },
  ]
  if (!map.warningTime) return maps
  const longest = quantile(map.warningTime, 0.99) ?? 0
  const { symbol: unit, show } = axisUnit('s', longest)
  const values = Float32Array.from(map.warningTime, show)
  const surface = ground && { ...ground, values: Float32Array.from(fine!.warningTime!, show) }
  const scale = defaultScale('arrival', { min: 0, max: show(longest) })
  return [
    ...maps,
    {
      key: `backward warning ${unit}`,
      title: `Warning time${of} at ${intake}`,
      unit,
      scale,
      values,
      depth,
      surface,
    },
  ]
}

export const useBackward = defineStore('backward', () => {
  const [project, results] = [useProject(), useResults()]
  const last = shallowRef<Answer | null>(null)
  const answer = computed(() => (last.value?.run === results.run?.key ? last.value : null))
  /** Which of the answer's maps takes the place of the results. */
  const shown = shallowRef<number | null>(null)
  // A backward map has no time, so whoever moves the timeline wants the results again.
  watch([() => settings.time, () => results.run?.key], () => (shown.value = null))

  async function ask(question: BackwardQuestion): Promise<void> {
    const run = results.finished!
    await task('Tracing back from the intake', async () => {
      const map = await api.backward(run.scenario, question)
      const depth = await nodeValues(run, { kind: 'depth', frame: nearestFrame(run.times, map.spillTime) })
      last.value = {
        run: run.key,
        question,
        at: map.at,
        warnings: map.warnings,
        maps: colourings(map, depth),
      }
      shown.value = 0
    })
  }

  return {
    answer,
    shown,
    colouring: computed(() => {
      const map = shown.value === null ? undefined : answer.value?.maps[shown.value]
      return map ? { ...map, title: markedName(map.title, project.scenario?.outOfDate) } : null
    }),
    ask,
    exportTo: (path: string): Promise<Saved> =>
      api.exportBackward(results.run!.scenario, answer.value!.question, path),
  }
})
