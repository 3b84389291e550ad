// Entries that a field could not take. They outlive their field, so that nothing goes on with the old value unnoticed.
import { shallowRef, type InjectionKey } from 'vue'
import { notify } from './notices.ts'

/** A panel or a dialog, and the fields in it. */
export interface EntryScope {
  key: string
  title: string
  /** The scenario whose inputs these fields are. Without one, their refusals go when the fields do. */
  scenario?: number
  dialog?: boolean
  /** Brings the fields back into view. */
  show?(): void
  /** The whole panel is going out of view, and not just one of its fields. */
  leaving: boolean
}

export interface Refusal {
  scope: EntryScope
  /** Tells the field from the others of its scope. */
  field: string
  label: string
  text: string
  error: string
  /** The value that still stands. */
  standing: string
}

export const ENTRY_SCOPE: InjectionKey<EntryScope> = Symbol('entry scope')

export const refusals = shallowRef<Refusal[]>([])

export const refusalOf = (scope: EntryScope, field: string): Refusal | undefined =>
  refusals.value.find((refusal) => refusal.scope.key === scope.key && refusal.field === field)

export function withdraw(refusal: Refusal | undefined): void {
  if (refusal) refusals.value = refusals.value.filter((other) => other !== refusal)
}

export function refuse(refusal: Refusal): void {
  withdraw(refusalOf(refusal.scope, refusal.field))
  refusals.value = [...refusals.value, refusal]
}

export const refusalsOfScenario = (scenario: number): Refusal[] =>
  refusals.value.filter(({ scope }) => scope.scenario === scenario)

export const describeRefusal = ({ text, label, scope }: Refusal): string =>
  `${text ? `“${text.slice(0, 40)}”` : 'An empty entry'} was not taken as ${label} (${scope.title}).`

/** True where one of these entries must be mended first. It is then brought into view. */
export function holdsBack(entries: Refusal[], work: string): boolean {
  const [first] = entries
  if (!first) return false
  first.scope.show?.()
  notify(`${describeRefusal(first)} Mend it before ${work}.`, 'warning', () =>
    refusals.value.some(({ scope, field }) => scope.key === first.scope.key && field === first.field),
  )
  setTimeout(() => document.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus())
  return true
}
