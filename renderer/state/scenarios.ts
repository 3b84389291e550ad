// The project's scenarios. An edit shows at once and is written in its turn; one that cannot be written is taken back.
import { computed, shallowRef } from 'vue'
import type { ProjectInfo } from '../../preload/api.ts'
import type { Draft } from '../../solver/index.ts'
import { api, plain } from '../host/api.ts'
import { notify, showError } from '../ui/notices.ts'
import { createHistory, type Change } from './history.ts'
import { sameValue } from './same-value.ts'
import { savedState } from './saved-state.ts'

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the store's shape is inferred
export function createScenarios() {
  const stored = shallowRef<ProjectInfo | null>(null)
  const unwritten = shallowRef(new Map<number, Draft>())
  const scenarioId = savedState<number>('scenario', -1)
  const history = createHistory()
  /** Counts the user's changes, undo and redo among them. */
  const revision = shallowRef(0)
  let writes: Promise<unknown> = Promise.resolve()

  // A draft keeps its identity while it is unchanged, so that nothing is rebuilt for a mere echo from the host.
  const info = computed((old?: ProjectInfo | null): ProjectInfo | null => {
    if (!stored.value) return null
    const scenarios = stored.value.scenarios.map((scenario) => {
      const draft = unwritten.value.get(scenario.id) ?? scenario.draft
      const known = old?.scenarios.find(({ id }) => id === scenario.id)?.draft
      return { ...scenario, draft: known && sameValue(known, draft) ? known : draft }
    })
    return { ...stored.value, scenarios }
  })
  const scenario = computed(
    () => info.value?.scenarios.find(({ id }) => id === scenarioId.value) ?? info.value?.scenarios[0] ?? null,
  )
  const draft = computed(() => scenario.value?.draft ?? null)

  function inTurn(write: () => Promise<void>, failed?: () => void): Promise<void> {
    const turn = writes.then(write).catch((error: unknown) => {
      failed?.()
      showError(error)
    })
    writes = turn
    return turn
  }

  async function put(id: number, next: Draft): Promise<void> {
    try {
      stored.value = (await api.putScenario(id, next)).project
    } finally {
      if (unwritten.value.get(id) === next)
        unwritten.value = new Map([...unwritten.value].filter(([other]) => other !== id))
    }
  }

  function apply(change: Change, from: Draft | null, to: Draft | null, failed: () => void): Promise<void> {
    if (from && to) {
      unwritten.value = new Map(unwritten.value).set(change.scenario, to)
      scenarioId.value = change.scenario
      revision.value++
      return inTurn(() => put(change.scenario, to), failed)
    }
    return inTurn(async () => {
      if (!to) return void (stored.value = await api.deleteScenario(change.scenario))
      const { id, project } = await api.putScenario(null, to)
      history.renumber(change.scenario, id)
      stored.value = project
      scenarioId.value = id
    }, failed)
  }

  async function change(made: Change): Promise<void> {
    if (info.value?.readOnly)
      return notify('This project is read-only. Use Save As to work on a copy.', 'warning')
    history.record(made)
    await apply(made, made.before, made.after, () => history.forget(made))
  }

  /** `recipe` changes a copy of the draft, so keys that it does not know stay as they are. */
  function edit(label: string, recipe: (draft: Draft) => void): void {
    if (!scenario.value) return
    const { id, draft: before } = scenario.value
    const copy = plain(before)
    recipe(copy)
    const after = plain(copy)
    if (!sameValue(before, after)) void change({ label, scenario: id, before, after })
  }

  let lastUnsavedId = 0
  const addScenario = (label: string, after: Draft): Promise<void> =>
    change({ label, scenario: --lastUnsavedId, before: null, after })

  async function deleteScenario(): Promise<void> {
    if (!scenario.value) return
    const { id, draft: before } = scenario.value
    await change({ label: 'Delete the scenario', scenario: id, before, after: null })
  }

  async function undo(): Promise<void> {
    const last = history.undo()
    if (last) await apply(last, last.after, last.before, history.redo)
  }

  async function redo(): Promise<void> {
    const next = history.redo()
    if (next) await apply(next, next.before, next.after, history.undo)
  }

  return {
    info,
    scenario,
    scenarioId,
    draft,
    revision,
    saving: computed(() => unwritten.value.size > 0),
    nextUndo: history.nextUndo,
    nextRedo: history.nextRedo,
    edit,
    addScenario,
    deleteScenario,
    undo,
    redo,
    forgetHistory: history.clear,
    /** Resolves when every edit so far is on disk. */
    written: (): Promise<unknown> => writes,
    /** Takes the host's latest word on the project. */
    receive: (project: ProjectInfo | null): void => void (stored.value = project),
  }
}
