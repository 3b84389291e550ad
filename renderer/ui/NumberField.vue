<script setup lang="ts">
// Takes TextField's label, name, hint and disabled too.
import { computed } from 'vue'
import { shownUnit, unconverted } from '../../solver/index.ts'
import { convertedText, parseQuantity, type Typed } from './numbers.ts'
import TextField from './TextField.vue'

const props = defineProps<{
  modelValue: number | null | undefined
  /** The SI unit of the value, its bounds and a placeholder that is a number. They are shown in the user's units. */
  unit?: string
  /** The value is shown in `unit` whatever the user's units. */
  fixedUnit?: boolean
  /** The unit is named by something beside the field. */
  unlabelled?: boolean
  placeholder?: string
  min?: number
  max?: number
  above?: number
  integer?: boolean
  /** An empty field is allowed, and gives undefined. */
  optional?: boolean
}>()
// Only an optional field gives undefined, so that a required one can be bound to a plain number.
const emit = defineEmits<{ 'update:modelValue': [value: number] }>()

const shown = computed(() => (props.fixedUnit ? unconverted : shownUnit)(props.unit ?? ''))
const textOf = (value: number): string => convertedText(value, shown.value.show(value))
const read = (text: string): Typed => parseQuantity(text, props.unit ?? '', props, shown.value)

function check(text: string): string | undefined {
  if (text === '') return props.optional ? undefined : 'Enter a number.'
  const typed = read(text)
  return 'error' in typed ? typed.error : undefined
}

function take(text: string): void {
  const typed = read(text)
  emit('update:modelValue', ('value' in typed ? typed.value : undefined) as number)
}
</script>

<template>
  <TextField
    :model-value="modelValue == null ? '' : textOf(modelValue)"
    :unit="unlabelled ? undefined : shown.symbol"
    :placeholder="
      placeholder && Number.isFinite(Number(placeholder)) ? textOf(Number(placeholder)) : placeholder
    "
    :check="check"
    @update:model-value="take"
  >
    <slot />
  </TextField>
</template>
