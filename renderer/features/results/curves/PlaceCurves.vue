<!-- Curves at gauges, sections or boundaries, for this scenario and the others. -->
<script setup lang="ts">
import { computed } from 'vue'
import { observedPoints, type TitledChart } from '../../../../solver/index.ts'
import CheckField from '../../../ui/CheckField.vue'
import SelectField from '../../../ui/SelectField.vue'
import { useAnswers } from '../answers.ts'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'
import { useOutcomes } from './compared.ts'
import CurveTab from './CurveTab.vue'
import { useHistoryChart } from './history.ts'
import * as charts from './time-charts.ts'

const { kind } = defineProps<{ kind: 'gauges' | 'sections' | 'boundaries' }>()

const NOUNS = { gauges: 'Gauge', sections: 'Section', boundaries: 'Boundary' }
const ALL = ''
const results = useResults()
const answers = useAnswers()
const outcomes = useOutcomes(() => settings.compare)
const model = computed(() => results.run!.model)

const names = computed(() => model.value[kind].map(({ name }) => name))
/** Until the run has ended, one gauge's curve is read from its frames. */
const isLive = computed(() => kind === 'gauges' && !results.finished)
const placeOptions = computed(() => [
  ...(names.value.length > 1 && !isLive.value ? [{ value: ALL, label: `All ${kind}` }] : []),
  ...names.value.map((name) => ({ value: name, label: name })),
])
const place = computed(
  () => (placeOptions.value.find(({ value }) => value === settings[kind]) ?? placeOptions.value[0])?.value,
)

const quantityKey = computed(() => (kind === 'gauges' ? 'gaugeQuantity' : 'sectionQuantity'))
const quantities = computed(() =>
  (kind === 'gauges' ? charts.pointQuantities : charts.sectionQuantities)(model.value),
)
const quantity = computed(() =>
  charts.chosenQuantity(
    quantities.value,
    settings[quantityKey.value],
    kind === 'gauges' ? results.substance : 0,
  ),
)

const live = useHistoryChart(
  () => (isLive.value ? model.value.gauges.find(({ name }) => name === place.value) : null),
  () => quantity.value,
).charts

const chart = computed((): TitledChart => {
  const places = place.value === ALL ? names.value : [place.value]
  if (kind === 'boundaries') return charts.boundaryChart(model.value, outcomes.value, places)
  if (kind === 'sections') return charts.sectionChart(model.value, outcomes.value, places, quantity.value)
  const observed = answers.comparisons.filter(
    (each) => each.gauge !== null && places.includes(each.gauge) && each.quantity === quantity.value.yLabel,
  )
  return charts.gaugeChart(model.value, outcomes.value, places, quantity.value, observed.map(observedPoints))
})
</script>

<template>
  <CurveTab
    :charts="results.finished ? [chart] : live"
    :empty="isLive ? 'Reading the frames…' : 'The curves are drawn when the run has ended.'"
  >
    <SelectField
      :model-value="place"
      :name="NOUNS[kind]"
      :options="placeOptions"
      @update:model-value="settings[kind] = $event"
    />
    <SelectField
      v-if="kind !== 'boundaries'"
      :model-value="quantity.value"
      name="Curve"
      :options="quantities"
      @update:model-value="settings[quantityKey] = $event"
    />
    <CheckField
      v-if="results.finished && results.others.length"
      v-model="settings.compare"
      label="All scenarios"
    />
    <p v-if="kind === 'sections'" class="hint">Positive from the left of the line to its right.</p>
  </CurveTab>
</template>
