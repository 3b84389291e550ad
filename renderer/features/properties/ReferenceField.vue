<script setup lang="ts">
import PanelSection from '../../ui/PanelSection.vue'
import TextField from '../../ui/TextField.vue'

defineProps<{ modelValue: string | undefined }>()
const emit = defineEmits<{ 'update:modelValue': [text: string] }>()
const check = (text: string): string | undefined =>
  text.length > 1000 ? 'Use at most 1,000 characters.' : undefined
</script>

<template>
  <PanelSection title="Source of the values">
    <TextField
      name="Source of the values"
      multiline
      placeholder="A permit, a survey or a book. The report quotes it."
      :model-value
      :check
      @update:model-value="emit('update:modelValue', ($event || undefined) as string)"
    />
  </PanelSection>
</template>
