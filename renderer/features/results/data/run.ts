// The current scenario's results, followed as a run adds to them.
import { computed, shallowRef, watch, type ComputedRef, type ShallowRef } from 'vue'
import type { ResultsInfo } from '../../../../preload/api.ts'
import type { Mesh, Problem } from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import { useProject } from '../../../state/store.ts'
import { useLatest } from './latest.ts'

export interface Run extends ResultsInfo {
  scenario: number
  /** Tells this run from any other that the window has seen. */
  key: string
  bed: Float32Array
}

export type FinishedRun = Run & { result: NonNullable<Run['result']> }

/** How long the old picture stands in for a run that an edit has started. */
const PATIENCE_MS = 2000

const sameNumbers = (a: ArrayLike<number>, b: Float64Array | Uint32Array): boolean =>
  a.length === b.length && b.every((value, i) => value === a[i])

function sameMesh(a: Mesh, b: Mesh): boolean {
  const triangles = (mesh: Mesh): Uint32Array =>
    mesh.kind === 'triangles' ? mesh.triangles : new Uint32Array()
  return (
    sameNumbers(a.x, b.x) &&
    sameNumbers(a.y, b.y) &&
    sameNumbers(a.area, b.area) &&
    sameNumbers(triangles(a), triangles(b))
  )
}

/** An unchanged mesh and bed keep their identity, so that nothing is prepared for drawing twice. */
export function toRun(info: ResultsInfo, scenario: number, opened: number, before: Run | null): Run {
  const known = before && sameMesh(before.model.mesh, info.model.mesh) ? before : null
  const model = { ...info.model, mesh: known?.model.mesh ?? info.model.mesh }
  const bed = known && sameNumbers(known.model.bed, model.bed) ? known.bed : new Float32Array(model.bed)
  return { ...info, model, scenario, bed, key: `${opened} ${scenario} ${info.runId}` }
}

export function followRun(): {
  run: ComputedRef<Run | null>
  /** The API serves this run, and not a newer one. */
  served: ComputedRef<boolean>
  problem: ShallowRef<Problem | null>
} {
  const project = useProject()
  const patient = shallowRef(false)
  watch(
    () => project.replaying && !project.refining,
    (replaying, _, onCleanup) => {
      patient.value = replaying
      const timer = setTimeout(() => (patient.value = false), PATIENCE_MS)
      onCleanup(() => clearTimeout(timer))
    },
    { flush: 'sync' },
  )

  const frames = computed(() => project.progress?.frames ?? 0)
  const loaded = useLatest(
    () => {
      const { scenario, opened } = project
      if (!scenario) return null
      const running = project.runningIds.includes(scenario.id)
      if (patient.value || (running && !frames.value && scenario.results !== 'complete')) return undefined
      if (scenario.results === 'none' && !running) return null
      const stage = scenario.results === 'complete' ? 'complete' : running
      return [opened, scenario.id, scenario.runId, scenario.checked, stage].join()
    },
    async (): Promise<Run | null> => {
      const { scenario, opened } = project
      const info = scenario && (await api.results(scenario.id))
      return info && toRun(info, scenario.id, opened, loaded.value.value)
    },
  )

  const keyStart = computed(() => `${project.opened} ${project.scenario?.id} `)
  const served = computed(() => loaded.value.value?.key === keyStart.value + project.scenario?.runId)
  const run = computed((old?: Run | null): Run | null => {
    const found = loaded.value.value
    if (!found?.key.startsWith(keyStart.value)) return null
    if (found.result) return found
    const seen = old?.key === found.key ? old.times.length : 0
    const count = Math.max(found.times.length, seen, served.value ? frames.value : 0)
    if (count === 0) return null
    return old && !old.result && count === seen
      ? old
      : { ...found, times: found.model.frameTimes.subarray(0, count) }
  })
  return { run, served, problem: loaded.problem }
}
