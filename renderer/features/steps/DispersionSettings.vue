<script setup lang="ts">
import { computed } from 'vue'
import { useProject } from '../../state/store.ts'
import NumberField from '../../ui/NumberField.vue'
import SelectField from '../../ui/SelectField.vue'
import { isChannel } from '../editing/items.ts'
import { settingKeys } from './draft-keys.ts'
import ProfileField from './ProfileField.vue'

const project = useProject()
const KINDS = [
  { value: 'none', label: 'None', start: undefined },
  { value: 'constant', label: 'Constant', start: 0.1 },
  { value: 'shear', label: 'Depth × shear velocity', start: { along: 6, across: 0.6 } },
  { value: 'predicted', label: 'Predicted', start: 'predicted' },
] as const

const dispersion = computed({
  get: () => project.draft!.transport?.dispersion,
  set: (value) => settingKeys('transport')('dispersion')['onUpdate:modelValue'](value),
})
const oneD = computed(() => isChannel(project.draft!))
const kind = computed({
  get() {
    const given = dispersion.value
    if (given === undefined || given === 'predicted') return given ?? 'none'
    return typeof given === 'number' || 'profile' in given
      ? 'constant'
      : 'along' in given
        ? 'shear'
        : 'predicted'
  },
  set: (chosen: string) => (dispersion.value = KINDS.find(({ value }) => value === chosen)!.start),
})
</script>

<template>
  <SelectField
    v-model="kind"
    label="Dispersion"
    :options="KINDS.filter(({ value }) => oneD || value !== 'predicted')"
  />
  <NumberField
    v-if="typeof dispersion === 'number' && !oneD"
    v-model="dispersion"
    label="Coefficient"
    unit="m²/s"
    :min="0"
  />
  <ProfileField
    v-else-if="typeof dispersion === 'number' || (typeof dispersion === 'object' && 'profile' in dispersion)"
    v-model="dispersion"
    label="Coefficient"
    unit="m²/s"
    :rule="{ min: 0 }"
  />
  <template v-else-if="typeof dispersion === 'object' && 'along' in dispersion">
    <NumberField
      label="Along the flow"
      unit="× h u*"
      :min="0"
      :model-value="dispersion.along"
      @update:model-value="dispersion = { ...dispersion, along: $event }"
    />
    <NumberField
      label="Across the flow"
      unit="× h u*"
      hint="Usual values: 6 along and 0.6 across."
      :min="0"
      :model-value="dispersion.across"
      @update:model-value="dispersion = { ...dispersion, across: $event }"
    />
  </template>
  <NumberField
    v-else-if="dispersion"
    label="Measured multiple"
    optional
    placeholder="not known"
    hint="The prediction comes from width, depth, speed and slope. Until a dye test gives the true multiple of it, gauges show the range from a fifth to five times."
    :above="0"
    :model-value="dispersion === 'predicted' ? undefined : dispersion.predicted"
    @update:model-value="dispersion = $event ? { predicted: $event } : 'predicted'"
  />
</template>
