// Running scenarios, and running one again by itself when an edit needs no new flow.
import { computed, shallowRef, watch } from 'vue'
import type { ApiEvent, ProjectInfo } from '../../preload/api.ts'
import type { Problem } from '../../solver/index.ts'
import { api, onEvent } from '../host/api.ts'
import { isCancellation, problemOf, showError } from '../ui/notices.ts'
import { holdsBack, refusalsOfScenario } from '../ui/refusals.ts'
import type { Built } from './built.ts'
import { savedState } from './saved-state.ts'
import type { createScenarios } from './scenarios.ts'

export type RunProgress = Extract<ApiEvent, { type: 'progress' }>

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the store's shape is inferred
export function createRuns(scenarios: ReturnType<typeof createScenarios>, view: Built) {
  const runningIds = shallowRef<number[]>([])
  const progresses = shallowRef(new Map<number, RunProgress>())
  /** Why the last run stopped, if it failed. */
  const failure = shallowRef<Problem | null>(null)
  const autoRun = savedState<boolean>('autoRun', true)
  const running = computed(() => runningIds.value.length > 0)
  /** The run in progress was started by an edit, and not by the user. */
  const replaying = shallowRef(false)
  /** It is the second, finer pass of such a run, whose coarse answer is on show. */
  const refining = shallowRef(false)
  let current = Promise.resolve()
  let cancelled = false

  onEvent((event) => {
    if (event.type === 'progress' && running.value)
      progresses.value = new Map(progresses.value).set(event.scenario, event)
  })

  async function perform(ids: number[], ask: () => Promise<ProjectInfo>): Promise<void> {
    const [revision, byUser] = [scenarios.revision.value, !replaying.value]
    runningIds.value = ids
    failure.value = null
    cancelled = false
    try {
      // An edit that could not be written must not be run as if it had been.
      if (await scenarios.allWritten()) scenarios.receive(await ask())
    } catch (error) {
      if (!isCancellation(error)) failure.value = problemOf(error)
      showError(error, () => failure.value !== null)
      await scenarios.refresh()
    } finally {
      runningIds.value = []
      progresses.value = new Map()
      replaying.value = false
      refining.value = false
      view.rebuild()
    }
    // Edits that were made during the run have had to wait for its flow.
    if (byUser && !cancelled && !failure.value && revision !== scenarios.revision.value) void replay()
  }

  function run(ids: number[], coarseFirst = false): Promise<void> {
    if (holdsBack(ids.flatMap(refusalsOfScenario), 'a run')) return Promise.resolve()
    if (!running.value && ids.length > 0) current = perform(ids, () => api.run(ids, coarseFirst))
    return current
  }

  /** Runs go on in the host while the page is closed or loaded again. */
  function rejoin(ids: number[]): void {
    if (!running.value && ids.length > 0) current = perform(ids, api.followRuns)
  }

  async function cancel(): Promise<void> {
    if (!running.value) return
    cancelled = true
    await scenarios.written()
    await api.cancel('runs')
    await current
  }

  /** A quick replay is left to end; a slow one gives way to the newer edit. */
  async function endReplay(): Promise<void> {
    const slow = setTimeout(() => !view.building.value && void cancel(), refining.value ? 0 : 1000)
    await current
    clearTimeout(slow)
  }

  /** Runs the current scenario if a stored flow fits it, unless the user goes on to something else meanwhile. */
  async function replay(): Promise<void> {
    const [id, revision] = [scenarios.scenario.value?.id, scenarios.revision.value]
    const isLatest = (): boolean =>
      revision === scenarios.revision.value && scenarios.scenario.value?.id === id
    if (!autoRun.value || id === undefined) return
    await Promise.all([scenarios.written(), view.whenBuilt()])
    const built = view.built.value
    if (!isLatest() || !built || built.needsFlow || built.errors.length > 0) return
    if (replaying.value) await endReplay()
    if (!isLatest() || running.value || refusalsOfScenario(id).length > 0) return
    const { outOfDate, results } = scenarios.scenario.value!
    if (!outOfDate && results === 'complete') return
    replaying.value = true
    await run([id], true)
    if (!isLatest() || running.value || cancelled || scenarios.scenario.value?.stale !== 'coarse') return
    refining.value = true
    replaying.value = true
    await run([id])
  }

  watch(
    () => scenarios.scenario.value?.id,
    () => (failure.value = null),
  )
  watch(scenarios.revision, () => {
    failure.value = null
    void replay()
  })

  return {
    running,
    runningIds,
    replaying,
    refining,
    progresses,
    /** That of the current scenario, if it is running. */
    progress: computed(() => progresses.value.get(scenarios.scenario.value?.id ?? -1) ?? null),
    failure,
    autoRun,
    run,
    rejoin,
    replay,
    cancel,
    whenIdle: (): Promise<void> => current,
  }
}
