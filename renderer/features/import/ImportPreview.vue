<script setup lang="ts">
import { computed, useTemplateRef, watchPostEffect } from 'vue'
import type { Inspection } from '../../../preload/previews.ts'
import type { Quantity } from '../../../solver/index.ts'
import PairsChart from '../editing/series/PairsChart.vue'
import type { TableRules } from '../editing/series/table.ts'
import { colours } from '../../ui/theme.ts'
import { bareHeading, pretty } from './facts.ts'
import { unitsOf } from './options.ts'
import { sketch } from './sketch.ts'

const {
  inspection,
  column = undefined,
  quantity = undefined,
} = defineProps<{
  inspection: Inspection
  column?: string | number
  quantity?: Quantity | 'rating'
}>()
const canvas = useTemplateRef('canvas')

watchPostEffect(() => {
  if (canvas.value && 'extent' in inspection) void sketch(canvas.value, inspection, colours.value.accent)
})

const curve = computed(() => {
  if (!('span' in inspection) || !inspection.preview?.length) return undefined
  const wanted = quantity && unitsOf(quantity)[0]?.[1]
  const taken = column ?? (quantity && quantity !== 'rating' ? inspection.automatic?.[quantity] : undefined)
  const index = Math.max(
    0,
    inspection.columns.findIndex(({ name, convertedTo }) =>
      taken === undefined ? pretty(convertedTo ?? '') === wanted : name === taken,
    ),
  )
  const { name, unit, convertedTo } = inspection.columns[index]
  const along = inspection.kind === 'rating' ? { label: 'Level', unit: 'm' } : { label: 'Time', unit: 's' }
  const columns: TableRules['columns'] = [
    along,
    { label: bareHeading(name), unit: pretty(convertedTo ?? unit ?? '') },
  ]
  return { pairs: inspection.preview[index], columns }
})
</script>

<template>
  <PairsChart v-if="curve" v-bind="curve" />
  <canvas v-else ref="canvas" width="840" height="760" role="img" aria-label="Preview of the file" />
</template>

<style scoped>
canvas {
  display: block;
  width: 100%;
  height: 100%;
  object-fit: contain;
}
</style>
