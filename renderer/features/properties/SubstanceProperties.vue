<script setup lang="ts">
import { keyBinder } from '../../ui/bind.ts'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import TimeField from '../../ui/TimeField.vue'
import type { Items } from '../../state/entity-types.ts'
import FieldEditor from './FieldEditor.vue'

defineProps<{ index: number }>()
const substance = defineModel<Items['substance']>({ required: true })
const key = keyBinder(
  () => substance.value,
  (next) => (substance.value = next),
)
</script>

<template>
  <PanelSection title="Behaviour">
    <NumberField
      v-bind="key('threshold')"
      label="Threshold"
      unit="mg/L"
      optional
      placeholder="1% of the peak"
      hint="Arrival, time above and the mixing zone are measured against it."
      :min="0"
    />
    <TimeField v-bind="key('halfLife')" label="Half-life" optional placeholder="no decay" :above="0" />
  </PanelSection>
  <PanelSection title="In the water at the start">
    <FieldEditor :field="index" placeholder="0" />
  </PanelSection>
</template>
