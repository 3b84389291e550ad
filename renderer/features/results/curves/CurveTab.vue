<!-- The layout of a tab under the map: its choices beside its charts. -->
<script setup lang="ts">
import type { Problem, TitledChart } from '../../../../solver/index.ts'
import ChartCard from '../../../charts/ChartCard.vue'
import ProblemNote from '../../../ui/ProblemNote.vue'
import { useResults } from '../store.ts'

defineProps<{ charts: TitledChart[]; empty?: string; problem?: Problem | null }>()
const results = useResults()
</script>

<template>
  <div class="curve-tab" role="tabpanel">
    <div v-if="$slots.default" class="choices"><slot /></div>
    <ChartCard
      v-for="(chart, index) in charts"
      :key="`${index} ${chart.xLabel}`"
      :chart
      :cursor="chart.timeAxis ? results.time : undefined"
      @pick="chart.timeAxis && results.seek($event)"
    />
    <ProblemNote v-if="problem" class="empty" kind="error" :problem />
    <p v-else-if="!charts.length" class="hint empty">{{ empty }}</p>
  </div>
</template>

<style scoped>
.curve-tab {
  display: flex;
  flex: 1;
  min-height: 0;
  padding-top: 4px;
}
.choices {
  display: flex;
  flex: none;
  flex-direction: column;
  gap: 6px;
  width: clamp(176px, 16%, 240px);
  padding: 6px 2px 8px 12px;
  overflow-y: auto;
}
.empty {
  margin: auto;
  padding: 0 20px;
}
</style>
