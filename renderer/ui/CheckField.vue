<script setup lang="ts">
import { NCheckbox } from 'naive-ui'

defineProps<{ label: string; hint?: string; disabled?: boolean }>()
const checked = defineModel<boolean>()
</script>

<template>
  <div>
    <NCheckbox v-model:checked="checked" size="small" :disabled="disabled">{{ label }}</NCheckbox>
    <p v-if="hint" class="hint">{{ hint }}</p>
  </div>
</template>

<style scoped>
.hint {
  margin-left: 22px;
}
</style>
