<script setup lang="ts">
// Takes TextField's label, name, unit, hint, placeholder and disabled too.
import { exactText, parseNumber } from './numbers.ts'
import TextField from './TextField.vue'

const props = defineProps<{
  modelValue: number | null | undefined
  min?: number
  max?: number
  above?: number
  integer?: boolean
  /** An empty field is allowed, and gives undefined. */
  optional?: boolean
}>()
// Only an optional field gives undefined, so that a required one can be bound to a plain number.
const emit = defineEmits<{ 'update:modelValue': [value: number] }>()

function check(text: string): string | undefined {
  if (text === '') return props.optional ? undefined : 'Enter a number.'
  const typed = parseNumber(text, props)
  return 'error' in typed ? typed.error : undefined
}

function take(text: string): void {
  const typed = parseNumber(text)
  emit('update:modelValue', ('value' in typed ? typed.value : undefined) as number)
}
</script>

<template>
  <TextField
    :model-value="modelValue == null ? '' : exactText(modelValue)"
    :check="check"
    @update:model-value="take"
  >
    <slot />
  </TextField>
</template>
