import { onBeforeUnmount, provide } from 'vue'
import { ENTRY_SCOPE, type EntryScope } from './refusals.ts'

/** Makes the calling component the scope of the fields within it. */
export function provideEntryScope(place: Omit<EntryScope, 'leaving'>): void {
  const scope: EntryScope = { ...place, leaving: false }
  provide(ENTRY_SCOPE, scope)
  onBeforeUnmount(() => (scope.leaving = true))
}
