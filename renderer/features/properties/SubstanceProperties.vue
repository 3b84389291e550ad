<script setup lang="ts">
import { computed, ref } from 'vue'
import { concentrationUnit, DEFAULT_SUBSTANCE_UNIT, SUBSTANCE_UNITS } from '../../../solver/index.ts'
import { keyBinder } from '../../ui/bind.ts'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import TextField from '../../ui/TextField.vue'
import TimeField from '../../ui/TimeField.vue'
import type { Items } from '../../state/entity-types.ts'
import FieldEditor from './FieldEditor.vue'
import ReferenceField from './ReferenceField.vue'

defineProps<{ index: number }>()
const substance = defineModel<Items['substance']>({ required: true })
const key = keyBinder(
  () => substance.value,
  (next) => (substance.value = next),
)
const OTHER = 'Another…'
const UNITS = [...SUBSTANCE_UNITS, OTHER].map((value) => ({ value, label: value }))
const unit = computed(() => concentrationUnit(substance.value))
const wantsOther = ref(false)
const isOther = computed(() => wantsOther.value || !SUBSTANCE_UNITS.includes(unit.value))

function setUnit(text: string): void {
  wantsOther.value = text === OTHER
  if (text !== OTHER)
    substance.value = { ...substance.value, unit: text && text !== DEFAULT_SUBSTANCE_UNIT ? text : undefined }
}
const checkUnit = (text: string): string | undefined =>
  text.length > 40 ? 'Use at most 40 characters.' : undefined
</script>

<template>
  <PanelSection title="Behaviour">
    <SelectField
      label="Unit"
      :options="UNITS"
      :model-value="isOther ? OTHER : unit"
      hint="Changing it keeps the numbers as they are."
      @update:model-value="setUnit"
    />
    <TextField
      v-if="isOther"
      label="Its unit"
      :model-value="unit"
      :check="checkUnit"
      @update:model-value="setUnit"
    />
    <TimeField v-bind="key('halfLife')" label="Half-life" optional placeholder="no decay" :above="0" />
  </PanelSection>
  <PanelSection title="Limits">
    <NumberField
      v-bind="key('threshold')"
      label="Threshold"
      :unit
      optional
      :placeholder="substance.minimum === undefined ? '1% of the peak' : 'none'"
      hint="The upper limit. Arrival, time above and the mixing zone are measured against it."
      :min="0"
    />
    <NumberField
      v-bind="key('minimum')"
      label="Minimum"
      :unit
      optional
      placeholder="none"
      hint="A lower limit, as for oxygen."
      :min="0"
    />
    <TimeField
      v-bind="key('averaging')"
      label="On the mean over"
      optional
      placeholder="each instant"
      :above="0"
    />
  </PanelSection>
  <PanelSection title="In the water at the start">
    <FieldEditor :field="index" placeholder="0" />
  </PanelSection>
  <ReferenceField v-bind="key('reference')" />
</template>
