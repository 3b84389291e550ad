<!-- The place and the values under the pointer. -->
<script setup lang="ts">
import { computed } from 'vue'
import type { GridPreview } from '../../preload/previews.ts'
import {
  formatFixed,
  formatFixedQuantity,
  formatQuantity,
  mapGrid,
  valueIn,
  type Point,
} from '../../solver/index.ts'
import { locatorOf } from './locator.ts'
import { onSurface, type Scene } from './scene.ts'
import { useMap } from './store.ts'

const { scene } = defineProps<{ scene: Scene }>()
const map = useMap()

function heightIn(
  { extent: [west, south, east, north], columns, rows, values }: GridPreview,
  [x, y]: Point,
): number {
  const column = Math.floor(((x - west) / (east - west)) * columns)
  const row = Math.floor(((north - y) / (north - south)) * rows)
  return column >= 0 && column < columns ? values[row * columns + column] : NaN
}

const metres = (value: number): string => formatFixedQuantity(value, 'm', 3)

function readings(at: Point): Map<string, string> {
  const { mesh, bed, depth, field, legend, velocity, terrain = [] } = onSurface(scene)
  const found = new Map<string, string>()
  const add = (name: string, value: number, format: (value: number) => string): void => {
    if (Number.isFinite(value) && !found.has(name)) found.set(name, format(value))
  }
  const stencil = mesh && locatorOf(mesh).stencil(...at)
  if (field && legend) {
    const format = (value: number): string => formatQuantity(value, legend.unit)
    add(
      legend.title,
      valueIn(stencil, field.values, field.onWater ? depth : undefined),
      ['m', 'ft'].includes(legend.unit) ? (value) => formatFixedQuantity(value, legend.unit, 3) : format,
    )
  }
  if (depth) add(scene.depthName ?? 'Depth', valueIn(stencil, depth, depth), metres)
  if (velocity) {
    const cell = locatorOf(scene.mesh!).stencil(...at)
    const speed = Math.hypot(valueIn(cell, velocity.u, scene.depth), valueIn(cell, velocity.v, scene.depth))
    add('Speed', valueIn(stencil, depth!, depth) > 0 ? speed : NaN, (value) => formatQuantity(value, 'm/s'))
  }
  if (bed) add('Bed level', valueIn(stencil, bed), metres)
  if (!found.size) for (const grid of terrain.toReversed()) add('Terrain level', heightIn(grid, at), metres)
  return found
}

const rows = computed(() => (map.pointer ? [...readings(map.pointer)] : []))
const place = computed(() => {
  const decimals = Math.max(0, Math.min(4, Math.ceil(-Math.log10(map.metresPerPixel))))
  const { show, symbol } = mapGrid()
  const words = (value: number, axis: number): string =>
    `${'xy'[axis]} ${formatFixed(value, decimals)} ${symbol}`
  return map.pointer && show(map.pointer).map(words).join('  ')
})

/** It leaves its corner when the pointer comes there, so that it never hides what is being pointed at. */
const aside = computed(() => {
  const [left, top] = map.pointer ? map.toScreen(map.pointer) : [Infinity, 0]
  return left < 330 && top > Math.max(map.size[1] - 170, map.size[1] / 2)
})
</script>

<template>
  <div v-if="place" class="readout map-card" :class="{ aside }" data-test="readout">
    <div v-for="[name, text] in rows" :key="name" class="row">
      <span class="clipped">{{ name }}</span>
      <strong>{{ text }}</strong>
    </div>
    <div class="place">{{ place }}</div>
  </div>
</template>

<style scoped>
.readout {
  position: absolute;
  bottom: 54px;
  left: 10px;
  max-width: min(300px, max(100% - 330px, 190px));
  padding: 4px 9px;
  font-size: 12px;
  font-variant-numeric: tabular-nums;
  pointer-events: none;
}
.aside {
  top: 60px;
  bottom: auto;
}
.row {
  display: flex;
  justify-content: space-between;
  gap: 14px;
}
.row span,
.place {
  color: var(--muted);
  white-space: pre;
}
strong {
  font-weight: 600;
}
</style>
