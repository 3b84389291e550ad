<script setup lang="ts">
import type { PumpInput } from '../../../../solver/index.ts'
import { keyBinder } from '../../../ui/bind.ts'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SeriesField from '../SeriesField.vue'

const pump = defineModel<PumpInput>({ required: true })
const key = keyBinder(
  () => pump.value,
  (next) => (pump.value = next),
)
</script>

<template>
  <PanelSection title="Pump">
    <SeriesField v-bind="key('discharge')" label="Discharge" quantity="discharge" />
    <NumberField v-bind="key('on')" label="Starts at level" unit="m" optional placeholder="always on" />
    <NumberField v-bind="key('off')" label="Stops at level" unit="m" optional placeholder="the same" />
    <p class="hint">Both are water levels at its inlet.</p>
  </PanelSection>
</template>
