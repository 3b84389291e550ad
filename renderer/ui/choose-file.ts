import { shallowRef } from 'vue'
import type { FileChoice } from '../../preload/api.ts'
import { bridge } from '../host/bridge.ts'

/** What FileDialog is asking, where the host has no dialog of its own. */
export const fileRequest = shallowRef<{
  choice: FileChoice
  several: boolean
  answer: (paths: string[]) => void
} | null>(null)

function ask(choice: FileChoice, several: boolean): Promise<string[]> {
  fileRequest.value?.answer([])
  return new Promise((resolve) => {
    const answer = (paths: string[]): void => {
      fileRequest.value = null
      resolve(paths)
    }
    fileRequest.value = { choice, several, answer }
  })
}

/** Null where the user cancels. */
export const chooseFile = async (choice: FileChoice): Promise<string | null> =>
  bridge.chooseFile ? bridge.chooseFile(choice) : ((await ask(choice, false))[0] ?? null)

export const chooseFiles = (choice: FileChoice): Promise<string[]> =>
  bridge.chooseFiles?.(choice) ?? ask(choice, true)
