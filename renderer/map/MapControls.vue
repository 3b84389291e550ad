<script setup lang="ts">
import { ZOOM_STEP } from './gestures.ts'
import { useMap } from './store.ts'
import ToolButton from '../ui/ToolButton.vue'

defineProps<{ zoom: boolean }>()
const map = useMap()
</script>

<template>
  <div class="map-controls">
    <slot />
    <div v-if="zoom" class="map-card">
      <ToolButton glyph="add" label="Zoom in" @click="map.zoom(ZOOM_STEP)" />
      <ToolButton glyph="minus" label="Zoom out" @click="map.zoom(1 / ZOOM_STEP)" />
      <ToolButton glyph="fit" label="Show the whole model" :disabled="!map.content" @click="map.fit()" />
    </div>
  </div>
</template>

<style>
.map-controls {
  position: absolute;
  top: 10px;
  right: 10px;
  display: flex;
  align-items: start;
  gap: 6px;
  pointer-events: none;
}
.map-controls > * {
  pointer-events: auto;
}
.map-card {
  border: 1px solid var(--line);
  border-radius: 6px;
  background: color-mix(in srgb, var(--panel) 94%, transparent);
}
</style>
