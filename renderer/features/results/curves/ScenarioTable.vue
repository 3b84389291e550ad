<!-- What reaches each gauge, in every scenario. -->
<script setup lang="ts">
import { computed } from 'vue'
import {
  csvText,
  formatDuration,
  formatTimeAbove,
  measured,
  measuredFixed,
  NONE,
  shownUnit,
  tableText,
  unitHeading,
  type Cell,
  type GaugeAnswer,
} from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import ToolButton from '../../../ui/ToolButton.vue'
import { CSV, saveAs } from '../../../ui/save.ts'
import { useOutcomes } from './compared.ts'

const NAMES = ['Gauge', 'Substance', 'Scenario']
const FIGURES = ['Arrival', 'Peak', 'Time of peak', 'Time above', 'Highest level']

const outcomes = useOutcomes(() => true)
const rows = computed(() => {
  const all = outcomes.value.flatMap(({ name, summary, substances: carried, units }) =>
    Object.entries(summary.gauges).flatMap(([gauge, { substances, maxLevel }]) => {
      const found = Object.entries(substances).map(([substance, answer]) => ({
        answer,
        names: [gauge, substance, name],
        figures: [answer.arrival, answer.peak, answer.peakAt, answer.timeAbove, maxLevel],
        units: ['s', units[carried.indexOf(substance)], 's', 's', 'm'],
      }))
      const figures = [null, null, null, null, maxLevel]
      return found.length
        ? found
        : [
            {
              answer: null as GaugeAnswer | null,
              names: [gauge, NONE, name],
              figures,
              units: ['s', '', 's', 's', 'm'],
            },
          ]
    }),
  )
  return [...Map.groupBy(all, ({ names }) => JSON.stringify(names.slice(0, 2))).values()].flat()
})

function cell(value: number | null, unit: string): Cell {
  if (unit === 's' || value === null) return formatDuration(value)
  return unit === 'm' ? measuredFixed(value, unit, 3) : measured(value, unit)
}

const shown = computed(() =>
  tableText(
    [...FIGURES, 'Verdict'],
    rows.value.map(({ answer, figures, units }) => [
      ...figures.map((value, k) =>
        answer && FIGURES[k] === 'Time above' ? formatTimeAbove(answer) : cell(value, units[k]),
      ),
      answer?.verdict ?? NONE,
    ]),
  ),
)

/** Where the peaks' units differ, a last column gives them. */
function save(): Promise<void> {
  const peakUnits = [...new Set(rows.value.map(({ units }) => units[1]).filter(Boolean))]
  const isMixed = peakUnits.length > 1
  const shared = rows.value[0].units.with(1, isMixed ? '' : (peakUnits[0] ?? ''))
  const text = csvText(
    [
      ...NAMES,
      ...FIGURES.map((name, k) => unitHeading(name, shared[k])),
      ...(isMixed ? ['Unit of the peak'] : []),
    ],
    rows.value.map(({ names, figures, units }) => [
      ...names,
      ...figures.map((value, k) => (value === null ? null : shownUnit(units[k]).show(value))),
      ...(isMixed ? [shownUnit(units[1]).symbol] : []),
    ]),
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
          <th v-for="name in shown.headings" :key="name" class="number">
            {{ name }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ names }, row) in rows" :key="row">
          <td v-for="(name, column) in names" :key="column" class="name" :title="name">{{ name }}</td>
          <td v-for="(text, column) in shown.rows[row]" :key="column" class="number">
            {{ text }}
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
