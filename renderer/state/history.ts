import { computed, shallowRef, type ComputedRef } from 'vue'
import type { Draft } from '../../solver/index.ts'

/** A null `before` added the scenario, and a null `after` deleted it. */
export interface Change {
  label: string
  scenario: number
  before: Draft | null
  after: Draft | null
}

export interface History {
  nextUndo: ComputedRef<Change | undefined>
  nextRedo: ComputedRef<Change | undefined>
  record(change: Change): void
  forget(change: Change): void
  undo(): Change | undefined
  redo(): Change | undefined
  /** A scenario that comes back has a new id. */
  renumber(from: number, to: number): void
  clear(): void
}

const DEPTH = 300

export function createHistory(): History {
  const done = shallowRef<Change[]>([])
  const undone = shallowRef<Change[]>([])

  function move(from: typeof done, to: typeof done): Change | undefined {
    const change = from.value.at(-1)
    if (!change) return undefined
    from.value = from.value.slice(0, -1)
    to.value = [...to.value, change]
    return change
  }

  return {
    nextUndo: computed(() => done.value.at(-1)),
    nextRedo: computed(() => undone.value.at(-1)),
    record(change) {
      done.value = [...done.value, change].slice(-DEPTH)
      undone.value = []
    },
    forget(change) {
      done.value = done.value.filter((other) => other !== change)
    },
    undo: () => move(done, undone),
    redo: () => move(undone, done),
    renumber(from, to) {
      for (const change of [...done.value, ...undone.value])
        if (change.scenario === from) change.scenario = to
    },
    clear() {
      done.value = []
      undone.value = []
    },
  }
}
