import { shallowRef } from 'vue'
import type { FileChoice } from '../../preload/api.ts'
import { bridge } from '../host/bridge.ts'

/** What FileDialog is asking, where the host has no dialog of its own. */
export const fileRequest = shallowRef<{ choice: FileChoice; answer: (path: string | null) => void } | null>(
  null,
)

/** Null where the user cancels. */
export function chooseFile(choice: FileChoice): Promise<string | null> {
  if (bridge.chooseFile) return bridge.chooseFile(choice)
  fileRequest.value?.answer(null)
  return new Promise((resolve) => {
    const answer = (path: string | null): void => {
      fileRequest.value = null
      resolve(path)
    }
    fileRequest.value = { choice, answer }
  })
}
