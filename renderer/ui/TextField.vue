<script setup lang="ts">
// Text that is taken when the user leaves the field or presses Enter. Escape puts the old text back.
import { NInput } from 'naive-ui'
import { nextTick, ref, watch } from 'vue'
import FormRow from './FormRow.vue'

const props = defineProps<{
  modelValue: string | undefined
  label?: string
  /** What a screen reader calls it, where the label is missing or not enough. */
  name?: string
  unit?: string
  hint?: string
  placeholder?: string
  multiline?: boolean
  disabled?: boolean
  /** Says what is wrong with the text, if anything. */
  check?: (text: string) => string | undefined
}>()
const emit = defineEmits<{ 'update:modelValue': [text: string] }>()

const text = ref('')
const error = ref<string>()
const typed = ref(false)

function reset(): void {
  text.value = props.modelValue ?? ''
  error.value = undefined
  typed.value = false
}
watch(() => props.modelValue, reset, { immediate: true })

function type(value: string): void {
  text.value = value
  typed.value = true
}

async function commit(): Promise<void> {
  if (!typed.value) return
  const value = text.value.trim()
  if (value === (props.modelValue ?? '')) return reset()
  error.value = props.check?.(value)
  if (error.value) return
  typed.value = false
  emit('update:modelValue', value)
  await nextTick()
  if (!typed.value) reset()
}

function onKey(event: KeyboardEvent): void {
  if (event.key === 'Enter' && !props.multiline && !event.isComposing) void commit()
  if (event.key === 'Escape' && typed.value) {
    event.stopPropagation()
    reset()
  }
}
</script>

<template>
  <FormRow :label="label" :hint="hint" :error="error">
    <NInput
      size="small"
      :type="multiline ? 'textarea' : 'text'"
      :autosize="multiline ? { minRows: 2, maxRows: 10 } : false"
      :value="text"
      :data-settled="!typed"
      :placeholder="placeholder ?? ''"
      :disabled="disabled"
      :status="error ? 'error' : undefined"
      :input-props="{ 'aria-label': name ?? label, 'aria-invalid': !!error, spellcheck: false }"
      @update:value="type"
      @blur="commit"
      @keydown="onKey"
    >
      <template v-if="unit" #suffix>
        <span class="hint unit">{{ unit }}</span>
      </template>
    </NInput>
    <slot />
  </FormRow>
</template>

<style scoped>
.unit {
  white-space: nowrap;
}
</style>
