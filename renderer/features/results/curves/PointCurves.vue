<!-- The history of the point that was clicked. -->
<script setup lang="ts">
import { computed } from 'vue'
import { formatFixed, type Point } from '../../../../solver/index.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import SelectField from '../../../ui/SelectField.vue'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'
import CurveTab from './CurveTab.vue'
import { useHistoryChart } from './history.ts'
import { chosenQuantity, pointQuantities } from './time-charts.ts'

const results = useResults()
const model = computed(() => results.run!.model)
const quantities = computed(() => pointQuantities(model.value))
const quantity = computed(() => chosenQuantity(quantities.value, settings.gaugeQuantity, results.substance))

const describe = ([x, y]: Point): string =>
  `x\u00a0${formatFixed(x, 1)}\u00a0m${model.value.mesh.kind === 'channel' ? '' : `, y\u00a0${formatFixed(y, 1)}\u00a0m`}`

const { charts, problem, busy } = useHistoryChart(
  () => settings.probe && { name: describe(settings.probe), at: settings.probe },
  () => quantity.value,
)
</script>

<template>
  <CurveTab
    :charts
    :problem
    :empty="busy ? 'Reading the frames…' : 'Click anywhere in the model to see what happens there.'"
  >
    <template v-if="charts.length && settings.probe" #default>
      <SelectField
        :model-value="quantity.value"
        name="Curve"
        :options="quantities"
        @update:model-value="settings.gaugeQuantity = $event"
      />
      <ActionButton icon="close" @click="settings.probe = null">Clear</ActionButton>
      <p class="hint">At {{ describe(settings.probe) }}, from the saved frames.</p>
    </template>
  </CurveTab>
</template>
