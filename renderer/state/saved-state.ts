// The window's own state, kept in the project so that it reopens as it was left.
import { computed, shallowReactive, type WritableComputedRef } from 'vue'
import { api, plain } from '../host/api.ts'

const SAVE_AFTER_MS = 200

const state = shallowReactive(new Map<string, unknown>())
let writable = false
let timer: ReturnType<typeof setTimeout> | undefined

export function loadSavedState(view: Record<string, unknown>, canWrite: boolean): void {
  clearTimeout(timer)
  timer = undefined
  writable = canWrite
  state.clear()
  for (const [key, value] of Object.entries(view)) state.set(key, value)
}

/** After Save As, even of a read-only project, the state goes to the new file. */
export function resumeSavedState(): void {
  writable = true
  timer ??= setTimeout(flushSavedState, SAVE_AFTER_MS)
}

export async function flushSavedState(): Promise<void> {
  if (timer === undefined) return
  clearTimeout(timer)
  timer = undefined
  // Losing the camera is not worth an interruption. Whatever stops this stops edits too, and they say so.
  await api.putView(Object.fromEntries(state)).catch(console.warn)
}

const kindOf = (value: unknown): string => (Array.isArray(value) ? 'array' : typeof value)

/** Assign a whole new value to change it. A stored value of another type than `fallback` is ignored. */
export function savedState<T>(key: string, fallback: T): WritableComputedRef<T> {
  return computed({
    get() {
      const value = state.get(key)
      const fits = value !== undefined && (fallback === null || kindOf(value) === kindOf(fallback))
      return fits ? ((value ?? fallback) as T) : fallback
    },
    set(value) {
      state.set(key, plain(value))
      if (writable) timer ??= setTimeout(flushSavedState, SAVE_AFTER_MS)
    },
  })
}

addEventListener('pagehide', () => void flushSavedState())
