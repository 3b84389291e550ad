// The project's studies: the one that is chosen, what it found, and the one that is running.
import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { StudyProgress } from '../../../preload/study-api.ts'
import {
  overridden,
  overridesOfValues,
  studySchema,
  type Study,
  type StudyKind,
} from '../../../solver/index.ts'
import { api, onEvent } from '../../host/api.ts'
import type { Scene } from '../../map/scene.ts'
import { freeName } from '../../state/names.ts'
import { savedState } from '../../state/saved-state.ts'
import { useProject } from '../../state/store.ts'
import { confirmAction } from '../../ui/confirm.ts'
import { isConflict, notify, showError } from '../../ui/notices.ts'
import { holdsBack, refusalsOfScenario } from '../../ui/refusals.ts'
import { task } from '../../ui/tasks.ts'
import { emptyStudy, KINDS } from './form.ts'

type Shown = Awaited<ReturnType<typeof api.studyOutcome>>

/** While a study runs, what it has found so far is read this often. */
const REFRESH_MS = 3000

/** A reading that the opening of another project overtook is no fault. */
const unlessClosed = (error: unknown): void => void (isConflict(error) || showError(error))

export const useStudies = defineStore('studies', () => {
  const project = useProject()
  /** The form is kept with the project, so that a study which is half made is not lost. */
  const saved = savedState<{ scenario?: number; study?: unknown } | null>('study', null)
  const study = computed({
    get: (): Study | null => studySchema.safeParse(saved.value?.study).data ?? null,
    set: (next) => (saved.value = next && { scenario: base.value?.id, study: next }),
  })
  const base = computed(
    () => project.info?.scenarios.find(({ id }) => id === saved.value?.scenario) ?? project.scenario,
  )
  const all = computed(() => project.info?.studies ?? [])
  const stored = computed(() => all.value.find((each) => each.study.name === study.value?.name))
  const progress = shallowRef<StudyProgress | null>(null)
  const hasSlurm = shallowRef(false)
  const outcome = shallowRef<Shown | null>(null)
  /** The substance whose chance of passing its threshold is on the map. */
  const mapped = shallowRef<string | null>(null)

  let [asked, readAt] = [0, 0]
  async function read(): Promise<void> {
    const [turn, id] = [++asked, stored.value?.id]
    readAt = performance.now()
    const found =
      id === undefined || project.step !== 'studies' ? null : await api.studyOutcome(id).catch(unlessClosed)
    if (turn === asked) outcome.value = found || null
  }

  watch(
    [() => stored.value?.id, () => project.step, () => base.value?.revision, () => project.opened],
    read,
    { immediate: true },
  )
  watch(
    () => stored.value?.id,
    () => (mapped.value = null),
  )
  void api
    .studyStatus()
    .then((status) => ([progress.value, hasSlurm.value] = [status.progress, status.hasSlurm]), showError)
  onEvent((event) => {
    if (event.type === 'study-notice') notify(event.text)
    if (event.type !== 'study') return
    progress.value = event.progress
    if (!event.progress || performance.now() - readAt > REFRESH_MS) void read()
  })

  function choose(id: number | null): void {
    const chosen = all.value.find((each) => each.id === id)
    saved.value = chosen ? { scenario: chosen.scenario, study: chosen.study } : null
  }

  function add(kind: StudyKind): void {
    const name = freeName(
      KINDS[kind].title,
      all.value.map((each) => each.study),
    )
    saved.value = { scenario: project.scenario!.id, study: emptyStudy(kind, name) }
  }

  async function run(slurm?: string[]): Promise<void> {
    const { id } = base.value!
    if (holdsBack([...refusalsOfScenario(id), ...refusalsOfScenario(project.scenario!.id)], 'a study')) return
    if (await project.allWritten()) await api.runStudy(id, study.value!, slurm).catch(showError)
  }

  /** An edit like any other, so that Undo takes it back. */
  function adopt(): void {
    const { study, calibration } = outcome.value!
    const values = Object.fromEntries(calibration!.fitted.map(({ path, value }) => [path, value]))
    project.scenarioId = base.value!.id
    try {
      project.edit('Adopt the calibration', (draft) =>
        Object.assign(draft, overridden(draft, overridesOfValues(study, values))),
      )
      notify(`“${base.value!.draft.name}” now has the fitted values.`, 'success')
    } catch (error) {
      showError(error)
    }
  }

  async function remove(): Promise<void> {
    const { id, study } = stored.value!
    const text = `“${study.name}” goes, with its runs${study.vary ? ' and the scenarios that it made' : ''}. This cannot be undone.`
    if (!(await confirmAction({ title: 'Delete the study?', text, action: 'Delete', danger: true }))) return
    await task('Deleting the study…', () => api.deleteStudy(id).then(() => choose(null)))
  }

  const scene = computed((): Scene | null => {
    const chances = outcome.value?.chances.find(({ substance }) => substance === mapped.value)
    const { mesh, bed } = project.built ?? {}
    if (project.step !== 'studies' || mesh?.kind !== 'triangles' || chances?.values.length !== mesh.x.length)
      return null
    return {
      ...{ mesh, bed },
      field: { values: Float32Array.from(chances.values, (share) => 100 * share), onWater: false },
      legend: {
        title: `Chance that ${chances.substance} passes its threshold`,
        unit: '%',
        scale: { palette: 'viridis', min: 0, max: 100, log: false },
      },
    }
  })

  return {
    study,
    base,
    all,
    stored,
    progress,
    hasSlurm,
    outcome,
    mapped,
    scene,
    choose,
    add,
    run,
    adopt,
    remove,
  }
})
