<script setup lang="ts">
import { computed } from 'vue'
import { isField, RECOMMENDED_VISCOSITY } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import NumberField from '../../ui/NumberField.vue'
import SelectField from '../../ui/SelectField.vue'
import { settingKeys } from './draft-keys.ts'

const project = useProject()
const key = settingKeys('flow')
const given = computed(() => project.draft!.flow?.viscosity)
const parts = computed(() => (given.value === undefined || isField(given.value) ? undefined : given.value))
const kind = computed(() => {
  if (given.value === undefined) return 'none'
  return parts.value ? 'flow' : typeof given.value === 'number' ? 'constant' : 'field'
})

const KINDS = [
  { value: 'none', label: 'None' },
  { value: 'flow', label: 'From depth and shear' },
  { value: 'constant', label: 'Constant' },
] as const
const options = computed(() =>
  kind.value === 'field' ? [...KINDS, { value: 'field', label: 'By place, from the case file' }] : KINDS,
)
const FIRST_VALUES = { none: undefined, flow: RECOMMENDED_VISCOSITY, constant: 0.1 }

const set = (value: typeof given.value): void => key('viscosity')['onUpdate:modelValue'](value)
const choose = (chosen: string | undefined): void => {
  if (chosen !== kind.value) set(structuredClone(FIRST_VALUES[chosen as keyof typeof FIRST_VALUES]))
}
</script>

<template>
  <SelectField
    label="Eddy viscosity"
    hint="Turbulence passes momentum from fast water to slow. It sets the length of eddies, and the speed beside a flood plain."
    :model-value="kind"
    :options="options"
    @update:model-value="choose"
  />
  <NumberField
    v-if="typeof given === 'number'"
    label="Viscosity"
    unit="m²/s"
    :min="0"
    :model-value="given"
    @update:model-value="set"
  />
  <template v-if="parts">
    <NumberField
      label="× depth × shear velocity"
      hint="About 0.15 in a straight, smooth channel, and 0.6 in a natural river."
      optional
      :min="0"
      :max="100"
      :model-value="parts.depth"
      @update:model-value="set({ ...parts, depth: $event })"
    />
    <NumberField
      label="Smagorinsky's constant"
      hint="Usually 0.1 to 0.2. Its viscosity shrinks with the cells."
      optional
      :min="0"
      :max="2"
      :model-value="parts.smagorinsky"
      @update:model-value="set({ ...parts, smagorinsky: $event })"
    />
  </template>
</template>
