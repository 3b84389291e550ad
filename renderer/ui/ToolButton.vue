<!-- A small square button for the map, the timeline and the charts. -->
<script setup lang="ts">
import { GLYPHS, type Glyph } from './glyphs.ts'

defineProps<{ glyph: Glyph; label: string; active?: boolean }>()
</script>

<template>
  <button type="button" class="bare tool" :class="{ active }" :title="label" :aria-label="label">
    <svg viewBox="0 0 20 20" :class="{ solid: glyph === 'play' || glyph === 'pause' }" aria-hidden="true">
      <path :d="GLYPHS[glyph]" />
    </svg>
  </button>
</template>

<style scoped>
.tool {
  display: grid;
  flex: none;
  place-items: center;
  width: 28px;
  height: 28px;
  border-radius: 5px;
}
.tool:hover:enabled {
  background: color-mix(in srgb, var(--text) 9%, transparent);
}
.tool:disabled {
  opacity: 0.35;
  cursor: default;
}
.tool.active {
  color: var(--accent);
  background: color-mix(in srgb, var(--accent) 15%, transparent);
}
svg {
  width: 17px;
  height: 17px;
  fill: none;
  stroke: currentcolor;
  stroke-width: 1.6;
  stroke-linecap: round;
  stroke-linejoin: round;
}
.solid {
  fill: currentcolor;
}
</style>
