<!-- The history of the point that was clicked. -->
<script setup lang="ts">
import { computed } from 'vue'
import { formatPosition, type Point } from '../../../../solver/index.ts'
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

const describe = (at: Point): string => formatPosition(at, 1, model.value.mesh.kind === 'channel' ? 1 : 2)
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
