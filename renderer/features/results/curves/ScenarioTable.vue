<!-- What reaches each gauge, in every scenario. -->
<script setup lang="ts">
import { computed } from 'vue'
import {
  csvText,
  formatDuration,
  formatFixed,
  formatNumber,
  NONE,
  withUnit,
} from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import ToolButton from '../../../ui/ToolButton.vue'
import { CSV, saveAs } from '../../../ui/save.ts'
import { useOutcomes } from './compared.ts'

const NAMES = ['Gauge', 'Substance', 'Scenario']
const FIGURES = [
  ['Arrival', 's'],
  ['Peak', 'mg/L'],
  ['Time of peak', 's'],
  ['Time above', 's'],
  ['Highest level', 'm'],
]

const outcomes = useOutcomes(() => true)
const rows = computed(() => {
  const all = outcomes.value.flatMap(({ name, summary }) =>
    Object.entries(summary.gauges).flatMap(([gauge, { substances, maxLevel }]) => {
      const found = Object.entries(substances).map(([substance, { arrival, peak, peakAt, timeAbove }]) => ({
        names: [gauge, substance, name],
        figures: [arrival, peak, peakAt, timeAbove, maxLevel],
      }))
      return found.length
        ? found
        : [{ names: [gauge, NONE, name], figures: [null, null, null, null, maxLevel] }]
    }),
  )
  return [...Map.groupBy(all, ({ names }) => JSON.stringify(names.slice(0, 2))).values()].flat()
})

function shown(value: number | null, unit: string): string {
  if (unit === 's') return formatDuration(value)
  return unit === 'm' ? formatFixed(value ?? NaN, 3) : formatNumber(value)
}

function save(): Promise<void> {
  const header = [...NAMES, ...FIGURES.map(([name, unit]) => withUnit(name, unit))]
  const text = csvText(
    header,
    rows.value.map(({ names, figures }) => [...names, ...figures]),
  )
  return saveAs('Scenarios', CSV, (path) => api.writeFile(path, new TextEncoder().encode(text)))
}
</script>

<template>
  <div class="scenarios" role="tabpanel">
    <table v-if="rows.length">
      <thead>
        <tr>
          <th v-for="name in NAMES" :key="name">{{ name }}</th>
          <th v-for="[name, unit] in FIGURES" :key="name" class="number">
            {{ unit === 's' ? name : withUnit(name, unit) }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ names, figures }, row) in rows" :key="row">
          <td v-for="(name, column) in names" :key="column" class="name" :title="name">{{ name }}</td>
          <td v-for="(value, column) in figures" :key="column" class="number">
            {{ shown(value, FIGURES[column][1]) }}
          </td>
        </tr>
      </tbody>
    </table>
    <p v-else class="hint">Scenarios are compared at their gauges, when their runs have ended.</p>
    <ToolButton v-if="rows.length" glyph="table" label="Save the table as CSV" @click="save" />
  </div>
</template>

<style scoped>
.scenarios {
  display: flex;
  flex: 1;
  align-items: start;
  gap: 6px;
  min-height: 0;
  padding: 0 4px 6px 12px;
  overflow: auto;
}
.hint {
  margin: auto;
}
table {
  flex: 1;
  border-collapse: collapse;
  font-size: 12px;
}
th,
td {
  padding: 4px 5px;
  border-bottom: 1px solid var(--line);
  text-align: left;
}
th {
  position: sticky;
  top: 0;
  background: var(--panel);
  color: var(--muted);
  font-weight: 500;
}
.name {
  max-width: max(130px, 13vw);
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
.number {
  font-variant-numeric: tabular-nums;
  text-align: right;
}
</style>
