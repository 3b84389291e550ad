<!-- The history of the point that was clicked. -->
<script setup lang="ts">
import { computed } from 'vue'
import { formatFixed } from '../../../solver/analysis/format.ts'
import type { Point } from '../../../solver/errors.ts'
import { api } from '../../api.ts'
import { locatorOf } from '../../map/locator.ts'
import ActionButton from '../../ui/ActionButton.vue'
import SelectField from '../../ui/SelectField.vue'
import { useLatest } from '../data/latest.ts'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'
import CurveTab from './CurveTab.vue'
import {
  asSeries,
  chosenQuantity,
  pointCurve,
  pointQuantities,
  thresholdRules,
  timeChart,
} from './time-charts.ts'

const results = useResults()
const model = computed(() => results.run!.model)
const quantities = computed(() => pointQuantities(model.value))
const quantity = computed(() => chosenQuantity(quantities.value, settings.gaugeQuantity, results.substance))

const {
  value: history,
  problem,
  busy,
} = useLatest(
  () => {
    const { run, served } = results
    if (!run || !settings.probe || !locatorOf(run.model.mesh).stencil(...settings.probe)) return null
    return served ? { run, at: settings.probe } : undefined
  },
  async ({ run, at }) => ({ at, model: run.model, curves: await api.history(run.scenario, at) }),
)

const describe = ([x, y]: Point): string =>
  `x\u00a0${formatFixed(x, 1)}\u00a0m${model.value.mesh.kind === 'channel' ? '' : `, y\u00a0${formatFixed(y, 1)}\u00a0m`}`

const charts = computed(() => {
  if (!history.value) return []
  const { at, model, curves } = history.value
  const curve = pointCurve(curves, { substances: model.substances.map(({ name }) => name) }, quantity.value)
  const chart = timeChart(
    model,
    quantity.value,
    describe(at),
    curve ? [asSeries(quantity.value.yLabel, curve)] : [],
  )
  return [{ ...chart, levels: thresholdRules(quantity.value.substance?.threshold) }]
})
</script>

<template>
  <CurveTab
    :charts
    :problem
    :empty="busy ? 'Reading the frames…' : 'Click anywhere in the model to see what happens there.'"
  >
    <template v-if="history" #default>
      <SelectField
        :model-value="quantity.value"
        name="Curve"
        :options="quantities"
        @update:model-value="settings.gaugeQuantity = $event"
      />
      <ActionButton icon="close" @click="settings.probe = null">Clear</ActionButton>
      <p class="hint">At {{ describe(history.at) }}, from the saved frames.</p>
    </template>
  </CurveTab>
</template>
