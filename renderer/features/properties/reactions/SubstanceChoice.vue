<script setup lang="ts">
import { computed } from 'vue'
import { useProject } from '../../../state/store.ts'
import SelectField from '../../../ui/SelectField.vue'

const props = defineProps<{ modelValue: string | undefined; label: string; optional?: boolean }>()
// Only an optional choice gives undefined.
const emit = defineEmits<{ 'update:modelValue': [name: string] }>()
const project = useProject()
const options = computed(() => [
  ...(props.optional ? [{ value: '', label: 'None' }] : []),
  ...(project.draft!.substances ?? []).map(({ name }) => ({ value: name, label: name })),
])
const choose = (name: string): void => emit('update:modelValue', (name || undefined) as string)
</script>

<template>
  <SelectField :label :options :model-value="modelValue ?? ''" @update:model-value="choose" />
</template>
