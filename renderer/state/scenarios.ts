// The project's scenarios. An edit shows at once and is written in its turn; one that cannot be written is taken back.
import { computed, shallowRef } from 'vue'
import type { ProjectInfo } from '../../preload/api.ts'
import type { Draft } from '../../solver/index.ts'
import { api, nameProject, plain } from '../host/api.ts'
import { confirmAction } from '../ui/confirm.ts'
import { isConflict, problemOf, showError, showProblem } from '../ui/notices.ts'
import { createHistory, type Change } from './history.ts'
import { freeName } from './names.ts'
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
  /** The host's revision of each draft that an edit may be made on, or be undone to. */
  const revisions = new WeakMap<Draft, string>()
  /** The latest edit could not be written. */
  const dropped = shallowRef(false)
  let losses = 0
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

  function receive(project: ProjectInfo | null): void {
    nameProject(project?.path)
    stored.value = project
  }

  /** Asks how the project stands, after the edits so far. An event's own word may be older than they are. */
  function refresh(announced?: ProjectInfo): Promise<unknown> {
    async function ask(): Promise<void> {
      if (announced && sameValue({ ...announced, view: {} }, { ...stored.value, view: {} })) return
      const project = await api.project()
      if (project && project.path === stored.value?.path) receive(project)
    }
    return (writes = writes.then(ask).catch(console.warn))
  }

  /** `draft` is what the change would have made of its scenario. */
  async function reportLoss({ label }: Change, draft: Draft | null, error: unknown): Promise<void> {
    const { cause, remedy, ...where } = problemOf(error)
    const lost = `“${label}” was not saved. ${cause}`
    if (!draft || !isConflict(error) || (await api.project())?.path !== stored.value?.path)
      return showProblem({ ...where, cause: lost, remedy })
    await refresh()
    const keep = await confirmAction({
      title: 'Changed in another window',
      text: `${lost} This window now shows the project as that one left it.`,
      action: 'Keep mine as a new scenario',
      decline: 'Drop my edit',
    })
    const name = freeName(
      draft.name,
      info.value?.scenarios.map((other) => other.draft),
    )
    if (keep) await addScenario('Keep a scenario', { ...draft, name })
  }

  async function write(change: Change, from: Draft | null, to: Draft | null): Promise<void> {
    const id = change.scenario
    // A draft with no revision was never written, so an edit made on it conflicts too.
    const madeOn = from ? (revisions.get(from) ?? 'unwritten') : undefined
    if (!to) return receive(await api.deleteScenario(id, madeOn))
    try {
      const { id: written, project } = await api.putScenario(from ? id : null, to, madeOn)
      revisions.set(to, project.scenarios.find((other) => other.id === written)!.revision)
      receive(project)
      dropped.value = false
      if (from) return
      history.renumber(id, written)
      scenarioId.value = written
    } finally {
      if (unwritten.value.get(id) === to)
        unwritten.value = new Map([...unwritten.value].filter(([other]) => other !== id))
    }
  }

  function apply(change: Change, from: Draft | null, to: Draft | null, takeBack: () => void): Promise<void> {
    if (from && to) {
      unwritten.value = new Map(unwritten.value).set(change.scenario, to)
      scenarioId.value = change.scenario
      revision.value++
    }
    const turn = writes
      .then(() => write(change, from, to))
      .catch((error: unknown) => {
        losses++
        dropped.value = true
        takeBack()
        reportLoss(change, to, error).catch(showError)
      })
    writes = turn
    return turn
  }

  async function change(made: Change): Promise<void> {
    if (info.value?.readOnly)
      return showProblem({
        cause: `“${made.label}” was not saved: this project is read-only.`,
        remedy: 'Use Save As to work on a copy.',
      })
    const known = info.value?.scenarios.find(({ id }) => id === made.scenario)
    if (known?.draft === made.before && !unwritten.value.has(known.id))
      revisions.set(known.draft, known.revision)
    history.record(made)
    await apply(made, made.before, made.after, () => history.forget(made))
  }

  /** Waits for the edits that are on their way, and says whether they all arrived. */
  async function allWritten(): Promise<boolean> {
    const before = losses
    await writes
    return losses === before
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

  async function deleteScenario(id: number, before: Draft): Promise<void> {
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
    dropped,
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
    allWritten,
    refresh,
    receive,
  }
}
