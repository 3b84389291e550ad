// Keeps the host's view of the draft up to date: one request at a time, and always for the latest draft.
import { shallowRef, watch, type Ref, type ShallowRef } from 'vue'
import type { DraftView } from '../../preload/api.ts'
import type { Draft } from '../../solver/index.ts'
import { api } from '../host/api.ts'
import { isCancellation, problemOf } from '../ui/notices.ts'

export interface Built {
  built: ShallowRef<DraftView | null>
  /** The draft that `built` was made from. */
  builtFrom: ShallowRef<Draft | null>
  building: ShallowRef<boolean>
  /** Resolves when `built` is that of the current draft. */
  whenBuilt(): Promise<void>
  /** Asks again, as after a run, which changes whether a flow is needed. */
  rebuild(): void
}

function failedView(error: unknown): DraftView {
  const problem = isCancellation(error)
    ? { cause: 'Building the model was cancelled.', remedy: 'Undo the last edit, or make another.' }
    : problemOf(error)
  const nothing = { meshKey: null, namedLines: [], materials: [], boundaries: [], crs: null }
  return { ...nothing, errors: [problem], warnings: [], needsFlow: true }
}

export function createBuilt(draft: Readonly<Ref<Draft | null>>, opened: Ref<number>): Built {
  const built = shallowRef<DraftView | null>(null)
  const builtFrom = shallowRef<Draft | null>(null)
  const building = shallowRef(false)
  let wanted = false
  let work = Promise.resolve()

  async function catchUp(): Promise<void> {
    building.value = true
    while (wanted && draft.value) {
      wanted = false
      const [from, project, known] = [draft.value, opened.value, built.value]
      const view = await api.viewDraft(from, known?.meshKey ?? null).catch(failedView)
      if (project !== opened.value) continue
      if (known?.mesh && view.meshKey === known.meshKey) view.mesh = known.mesh
      built.value = view
      builtFrom.value = from
    }
    building.value = false
  }

  function rebuild(): void {
    wanted = true
    if (!building.value) work = catchUp()
  }

  watch(opened, () => (built.value = builtFrom.value = null), { flush: 'sync' })
  watch([draft, opened], rebuild)

  function whenBuilt(): Promise<void> {
    if (!building.value && builtFrom.value !== draft.value) rebuild()
    return work
  }

  return { built, builtFrom, building, whenBuilt, rebuild }
}
