// Binding fields to the draft's own keys, each change being one edit.
import type { Draft } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import { keyBinder } from '../../ui/bind.ts'

export const draftKeys = (label: string): ReturnType<typeof keyBinder<Draft>> =>
  keyBinder(
    () => useProject().draft!,
    (next) => useProject().edit(label, (draft) => void Object.assign(draft, next)),
  )

export const settingKeys = <Group extends 'flow' | 'transport'>(
  group: Group,
): ReturnType<typeof keyBinder<NonNullable<Draft[Group]>>> =>
  keyBinder(
    () => (useProject().draft![group] ?? {}) as NonNullable<Draft[Group]>,
    (next) => useProject().edit(`Change the ${group} settings`, (draft) => void (draft[group] = next)),
  )
