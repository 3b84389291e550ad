<!-- A structure's hydrograph, levels and regime. -->
<script setup lang="ts">
import { computed } from 'vue'
import {
  formatDuration,
  formatQuantity,
  overTime,
  regimeAt,
  regimeTimes,
  structureHydrograph,
  structureLevels,
  type TitledChart,
} from '../../../../solver/index.ts'
import SelectField from '../../../ui/SelectField.vue'
import FigureList from '../FigureList.vue'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'
import CurveTab from './CurveTab.vue'
import type { Figures } from './figures.ts'

const results = useResults()
const model = computed(() => results.run!.model)
const options = computed(() => model.value.structures.map(({ name }) => ({ value: name, label: name })))
const index = computed(() =>
  Math.max(
    0,
    options.value.findIndex(({ value }) => value === settings.structures),
  ),
)
const structure = computed(() => model.value.structures[index.value])
const flow = computed(() => results.finished?.result.curves.structures?.[index.value])

const charts = computed((): TitledChart[] => {
  if (!flow.value) return []
  const { name } = structure.value
  return [
    structureHydrograph(name, [[name, flow.value.discharge]]),
    structureLevels(structure.value, flow.value),
  ].map((chart) => ({ ...chart, ...overTime(model.value) }))
})

const figures = computed((): Figures => [
  ['Now', regimeAt(flow.value!, results.time)],
  ['Greatest', formatQuantity(flow.value!.maxDischarge, 'm³/s')],
  ...regimeTimes(flow.value!, model.value.duration).map(([regime, seconds]): [string, string] => [
    regime[0].toUpperCase() + regime.slice(1),
    formatDuration(seconds),
  ]),
])
</script>

<template>
  <CurveTab :charts empty="The curves are drawn when the run has ended.">
    <SelectField
      :model-value="structure.name"
      name="Structure"
      :options
      @update:model-value="settings.structures = $event"
    />
    <FigureList v-if="flow" :figures />
  </CurveTab>
</template>
