import { shallowRef } from 'vue'

export interface Confirmation {
  title: string
  text: string
  /** The button that agrees. */
  action: string
  /** The button that declines. Default: Cancel. */
  decline?: string
  danger?: boolean
}

export const confirmation = shallowRef<(Confirmation & { answer: (agreed: boolean) => void }) | null>(null)

export function confirmAction(question: Confirmation): Promise<boolean> {
  confirmation.value?.answer(false)
  return new Promise((resolve) => {
    const answer = (agreed: boolean): void => {
      confirmation.value = null
      resolve(agreed)
    }
    confirmation.value = { ...question, answer }
  })
}
