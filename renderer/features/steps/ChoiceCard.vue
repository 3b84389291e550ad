<script setup lang="ts">
import AppIcon from '../../ui/AppIcon.vue'
import type { IconName } from '../../ui/icons.ts'

defineProps<{ icon: IconName; title: string; text: string }>()
</script>

<template>
  <button class="bare card" :aria-label="title">
    <AppIcon :name="icon" :size="20" />
    <span>
      <span class="title">{{ title }}</span>
      <span class="hint">{{ text }}</span>
    </span>
  </button>
</template>

<style scoped>
.card {
  display: flex;
  align-items: center;
  gap: 11px;
  padding: 7px 11px;
  border: 1px solid var(--line);
  border-radius: 6px;
  background: var(--panel);
}
.card:hover:enabled {
  border-color: var(--accent);
}
.card:disabled {
  opacity: 0.5;
  cursor: default;
}
.icon {
  color: var(--accent);
}
.title {
  display: block;
  font-weight: 600;
}
</style>
