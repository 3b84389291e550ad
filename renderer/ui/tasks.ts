// Long jobs: each is shown while it lasts and can be cancelled.
import { shallowRef } from 'vue'
import { api, onEvent } from '../host/api.ts'
import { showError } from './notices.ts'

export interface Task {
  label: string
  cancel: () => void
}

export const tasks = shallowRef<Task[]>([])

/** How far the latest task has come, where its job tells. */
export const percent = shallowRef<number | null>(null)
let listening = false

/** Gives undefined where the work failed, which is shown until it is tried again, or was cancelled. */
export async function task<T>(
  label: string,
  work: () => Promise<T>,
  cancel: () => void = () => void api.cancel('jobs'),
): Promise<T | undefined> {
  if (!listening) onEvent((event) => event.type === 'percent' && (percent.value = event.percent))
  listening = true
  percent.value = null
  const entry = { label, cancel }
  tasks.value = [...tasks.value, entry]
  try {
    return await work()
  } catch (error) {
    showError(error, () => !tasks.value.some((other) => other !== entry && other.label === label))
    return undefined
  } finally {
    tasks.value = tasks.value.filter((other) => other !== entry)
  }
}
