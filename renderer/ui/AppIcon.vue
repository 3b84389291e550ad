<script setup lang="ts">
import { ICONS, type IconName } from './icons.ts'

const { name, size = 16 } = defineProps<{ name: IconName; size?: number }>()
</script>

<template>
  <svg class="icon" viewBox="0 0 20 20" :width="size" :height="size" aria-hidden="true">
    <path :d="ICONS[name]" />
  </svg>
</template>

<style scoped>
.icon {
  flex: none;
  fill: none;
  stroke: currentcolor;
  stroke-width: 1.6;
  stroke-linecap: round;
  stroke-linejoin: round;
}
</style>
