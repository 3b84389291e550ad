<!-- A chart with its buttons for saving. -->
<script setup lang="ts">
import { computed } from 'vue'
import { chartTable, csvText, markedName, type TitledChart } from '../../solver/index.ts'
import { api } from '../host/api.ts'
import ToolButton from '../ui/ToolButton.vue'
import { CSV, PNG, saveAs, writePng } from '../ui/save.ts'
import { useProject } from '../state/store.ts'
import LineChart from './LineChart.vue'
import { paintCharts } from './picture.ts'

const { chart, cursor = undefined } = defineProps<{ chart: TitledChart; cursor?: number }>()
defineEmits<{ pick: [x: number] }>()

const drawn = computed(() => ({ ...chart, title: undefined }))

/** A saved chart leaves the window's warnings behind. */
const title = (): string => markedName(chart.title, useProject().scenario?.outOfDate)

function saveTable(): Promise<void> {
  const { header, rows } = chartTable(chart)
  return saveAs(title(), CSV, (path) => api.writeFile(path, new TextEncoder().encode(csvText(header, rows))))
}

function savePicture(): Promise<void> {
  const canvas = document.createElement('canvas')
  paintCharts(canvas, [{ ...chart, title: title() }], 2)
  return saveAs(title(), PNG, (path) => writePng(path, canvas))
}
</script>

<template>
  <figure class="chart-card" :aria-label="chart.title">
    <LineChart v-bind="drawn" :cursor keeps-zoom @pick="$emit('pick', $event)" />
    <div class="buttons">
      <ToolButton glyph="table" label="Save the chart as CSV" @click="saveTable" />
      <ToolButton glyph="image" label="Save the chart as PNG" @click="savePicture" />
    </div>
  </figure>
</template>

<style scoped>
.chart-card {
  position: relative;
  flex: 1;
  min-width: 0;
  min-height: 0;
  margin: 0;
  padding-right: 18px;
}
.buttons {
  position: absolute;
  top: 28px;
  right: 4px;
  color: var(--muted);
}
</style>
