// What a change of kind or law has put out of use. It comes back when the user changes back, until the project is closed.
import { useProject } from '../../state/store.ts'

export interface Shelf<Value> {
  get(name?: string): Value | undefined
  put(value: Value, name?: string): void
}

/** Each scenario has its own places on it. */
export function createShelf<Value>(): Shelf<Value> {
  const values = new Map<string, Value>()
  const key = (name = ''): string => `${useProject().opened} ${useProject().scenario?.id} ${name}`
  return { get: (name) => values.get(key(name)), put: (value, name) => void values.set(key(name), value) }
}
