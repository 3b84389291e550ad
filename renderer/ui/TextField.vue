<script setup lang="ts">
// Text that is taken when the user leaves the field or presses Enter, and notes whenever the typing pauses.
// Escape puts the old text back.
import { NInput } from 'naive-ui'
import { computed, inject, nextTick, onBeforeUnmount, ref, useId, watch } from 'vue'
import FormRow from './FormRow.vue'
import { ENTRY_SCOPE, refusalOf, refuse, withdraw } from './refusals.ts'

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

const WRITE_AFTER_MS = 500

const scope = inject(ENTRY_SCOPE, { key: useId(), title: 'this window', leaving: false })
const called = computed(() => props.name ?? props.label ?? 'a value')
const field = computed(() => `${called.value} ${props.unit ?? ''}`)
const standing = computed(() => props.modelValue ?? '')
const refusal = computed(() => refusalOf(scope, field.value))
const error = computed(() => refusal.value?.error)
const text = ref(refusal.value?.text ?? standing.value)
const typed = ref(refusal.value !== undefined)
const focused = ref(false)
let pause: ReturnType<typeof setTimeout> | undefined

function reset(): void {
  // Notes are taken while they are written, and must keep the space or line that was just typed.
  if (!(focused.value && text.value.trim() === standing.value)) text.value = standing.value
  typed.value = false
  withdraw(refusal.value)
}

function hold(error: string): void {
  refuse({
    scope,
    field: field.value,
    label: called.value,
    text: text.value,
    error,
    standing: standing.value,
  })
}

if (refusal.value?.standing !== standing.value) reset()

watch(standing, () => {
  if (!(typed.value && focused.value) || text.value.trim() === standing.value) return reset()
  clearTimeout(pause)
  hold(`Meanwhile this was changed to “${standing.value.slice(0, 60)}”. Escape takes that in place of yours.`)
})
watch(refusal, (now, before) => !now && before && typed.value && reset())
watch(field, (_, before) => withdraw(refusalOf(scope, before)))
onBeforeUnmount(() => {
  clearTimeout(pause)
  if (!scope.leaving || scope.scenario === undefined) withdraw(refusal.value)
})

function type(value: string): void {
  text.value = value
  typed.value = true
  clearTimeout(pause)
  if (props.multiline) pause = setTimeout(commit, WRITE_AFTER_MS)
}

async function commit(): Promise<void> {
  clearTimeout(pause)
  if (!typed.value) return
  const value = text.value.trim()
  if (value === standing.value) return reset()
  const fault = props.check?.(value)
  if (fault) return hold(fault)
  typed.value = false
  withdraw(refusal.value)
  emit('update:modelValue', value)
  await nextTick()
  if (!typed.value) reset()
}

function leave(): void {
  focused.value = false
  void commit()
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
      @focus="focused = true"
      @blur="leave"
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
