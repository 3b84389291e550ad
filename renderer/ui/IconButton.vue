<script setup lang="ts">
import AppIcon from './AppIcon.vue'
import type { IconName } from './icons.ts'

defineProps<{ icon: IconName; label: string; disabled?: boolean }>()
</script>

<template>
  <button type="button" class="bare icon-button" :title="label" :aria-label="label" :disabled="disabled">
    <AppIcon :name="icon" />
  </button>
</template>

<style scoped>
.icon-button {
  display: inline-grid;
  flex: none;
  place-items: center;
  width: 28px;
  height: 28px;
  border-radius: 5px;
  color: var(--muted);
}
.icon-button:hover:enabled {
  background: color-mix(in srgb, var(--text) 9%, transparent);
  color: var(--text);
}
.icon-button:disabled {
  opacity: 0.35;
  cursor: default;
}
</style>
