// Loading that keeps up with the user: one request at a time, and those overtaken while waiting are never made.
import { onScopeDispose, shallowRef, watch, type ShallowRef } from 'vue'
import type { Problem } from '../../../../solver/index.ts'
import { problemOf } from '../../../ui/notices.ts'

export interface Latest<T> {
  value: ShallowRef<T | null>
  problem: ShallowRef<Problem | null>
  busy: ShallowRef<boolean>
}

/** `request` gives what to load, null to forget the value, or undefined to keep it. */
export function useLatest<Request, T>(
  request: () => Request | null | undefined,
  load: (request: Request) => Promise<T>,
): Latest<T> {
  const value = shallowRef<T | null>(null) as ShallowRef<T | null>
  const problem = shallowRef<Problem | null>(null)
  const busy = shallowRef(false)
  let waiting: Request | undefined
  let forgettings = 0

  async function catchUp(): Promise<void> {
    busy.value = true
    while (waiting !== undefined) {
      const [asked, since] = [waiting, forgettings]
      waiting = undefined
      try {
        const loaded = await load(asked)
        if (since !== forgettings) continue
        value.value = loaded
        problem.value = null
      } catch (error) {
        if (waiting !== undefined || since !== forgettings || request() === undefined) continue
        value.value = null
        problem.value = problemOf(error)
      }
    }
    busy.value = false
  }

  function follow(next: Request | null | undefined): void {
    waiting = next ?? undefined
    if (next === null) {
      forgettings++
      value.value = problem.value = null
    }
    if (waiting !== undefined && !busy.value) void catchUp()
  }

  watch(request, follow, { immediate: true })
  onScopeDispose(() => follow(null))
  return { value, problem, busy }
}
