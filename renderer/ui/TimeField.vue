<script setup lang="ts">
// Seconds, typed in a unit of the user's choice. Choosing another unit keeps the number, as in "30", then "min".
import { ref, watch } from 'vue'
import NumberField from './NumberField.vue'
import SelectField from './SelectField.vue'
import { suitedUnit, TIME_UNITS, toSeconds } from './time-units.ts'

const props = defineProps<{ modelValue: number | undefined; label: string }>()
const emit = defineEmits<{ 'update:modelValue': [seconds: number] }>()

const unit = ref(suitedUnit([props.modelValue ?? 0]))
let typed: number | undefined

watch(
  () => props.modelValue,
  (seconds) => {
    if (seconds && seconds !== typed) unit.value = suitedUnit([seconds])
  },
)

function take(count: number | undefined): void {
  typed = count === undefined ? undefined : toSeconds(count, unit.value)
  emit('update:modelValue', typed as number)
}

function changeUnit(size: number): void {
  const count = props.modelValue && props.modelValue / unit.value
  unit.value = size
  if (count) take(count)
}
</script>

<template>
  <NumberField
    :label="label"
    :model-value="modelValue && modelValue / unit"
    :unit="TIME_UNITS.find(({ value }) => value === unit)!.label"
    unlabelled
    @update:model-value="take"
  >
    <SelectField
      style="flex: 0 0 72px"
      :name="`Unit of ${label}`"
      :model-value="unit"
      :options="TIME_UNITS"
      @update:model-value="changeUnit"
    />
  </NumberField>
</template>
