<script setup lang="ts">
import { computed } from 'vue'
import type { Point } from '../../../../solver/index.ts'
import LineChart from '../../../charts/LineChart.vue'
import type { TableRules } from './table.ts'

const { pairs, columns } = defineProps<{ pairs: Point[]; columns: TableRules['columns'] }>()

const series = computed(() => [
  {
    name: columns[1].label,
    x: Float64Array.from(pairs, ([x]) => x),
    y: Float64Array.from(pairs, ([, y]) => y),
    style: pairs.length === 1 ? ('points' as const) : ('line' as const),
  },
])
</script>

<template>
  <LineChart
    :series="series"
    :x-label="columns[0].label"
    :x-unit="columns[0].unit"
    :y-label="columns[1].label"
    :y-unit="columns[1].unit"
    :time-axis="columns[0].unit === 's'"
  />
</template>
