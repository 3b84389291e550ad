<script setup lang="ts" generic="Value extends string | number">
import { NSelect } from 'naive-ui'
import FormRow from './FormRow.vue'

defineProps<{
  modelValue: Value | null | undefined
  options: readonly { value: Value; label: string; disabled?: boolean }[]
  label?: string
  name?: string
  hint?: string
  placeholder?: string
  disabled?: boolean
}>()
const emit = defineEmits<{ 'update:modelValue': [value: Value] }>()
</script>

<template>
  <FormRow :label="label" :hint="hint">
    <NSelect
      class="select"
      size="small"
      role="combobox"
      :aria-label="name ?? label"
      :value="modelValue ?? null"
      :options="[...options]"
      :placeholder="placeholder ?? 'Choose…'"
      :disabled="disabled"
      :consistent-menu-width="false"
      :node-props="() => ({ role: 'option' })"
      @update:value="emit('update:modelValue', $event)"
    />
    <slot />
  </FormRow>
</template>

<style scoped>
.select {
  min-width: 0;
}
</style>
