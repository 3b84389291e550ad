<script setup lang="ts">
import AppIcon from './AppIcon.vue'
import type { IconName } from './icons.ts'

defineProps<{ title: string; icon?: IconName }>()
</script>

<template>
  <header class="panel-header" :class="{ led: $slots.before }">
    <slot name="before" />
    <AppIcon v-if="icon" :name="icon" class="mark" />
    <h2 class="clipped" :title="title">{{ title }}</h2>
    <slot />
  </header>
</template>

<style scoped>
.panel-header {
  position: sticky;
  z-index: 2;
  top: 0;
  display: flex;
  align-items: center;
  gap: 2px;
  height: 40px;
  padding: 0 8px 0 14px;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
.led {
  padding-left: 5px;
}
.mark {
  margin-right: 5px;
  color: var(--accent);
}
h2 {
  flex: 1;
  margin: 0;
  font-size: 14px;
  font-weight: 600;
}
</style>
