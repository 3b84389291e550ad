<script setup lang="ts">
// A value of a 1D channel: one number, or a table of them along it.
import { computed, ref } from 'vue'
import type { Point } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import FormRow from '../../ui/FormRow.vue'
import IconButton from '../../ui/IconButton.vue'
import NumberField from '../../ui/NumberField.vue'
import type { NumberRule } from '../../ui/numbers.ts'
import PairsDialog from '../editing/series/PairsDialog.vue'

type Value = number | { profile: Point[] }

const props = defineProps<{
  modelValue: Value | undefined
  label: string
  unit: string
  rule: NumberRule
  fallback?: number
}>()
const emit = defineEmits<{ 'update:modelValue': [value: Value] }>()
const project = useProject()
const listing = ref(false)
const pairs = computed((): Point[] => {
  const value = props.modelValue ?? props.fallback ?? 0
  if (typeof value === 'object') return value.profile
  const mesh = project.built?.mesh
  return (mesh?.kind === 'channel' ? [mesh.faces[0], mesh.faces.at(-1)!] : [0]).map((x) => [x, value])
})
</script>

<template>
  <NumberField
    v-if="typeof modelValue !== 'object'"
    v-bind="rule"
    :label
    :unit
    :optional="fallback !== undefined"
    :placeholder="fallback?.toString()"
    :model-value
    @update:model-value="emit('update:modelValue', $event)"
  >
    <IconButton icon="table" :label="`Vary ${label} along the channel`" @click="listing = true" />
  </NumberField>
  <FormRow v-else :label>
    <ActionButton icon="table" :aria-label="`Edit the table of ${label}`" @click="listing = true"
      >Edit…</ActionButton
    >
    <IconButton
      icon="close"
      :label="`Make ${label} constant`"
      @click="emit('update:modelValue', pairs[0][1])"
    />
  </FormRow>
  <PairsDialog
    v-if="listing"
    :title="label"
    :pairs
    :rules="{
      columns: [
        { label: 'x', unit: 'm' },
        { label, unit, rule },
      ],
      order: 'rising',
    }"
    @apply="emit('update:modelValue', { profile: $event })"
    @close="listing = false"
  />
</template>
