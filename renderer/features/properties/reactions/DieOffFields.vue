<script setup lang="ts">
import { computed } from 'vue'
import type { ReactionInput, SeriesInput } from '../../../../solver/index.ts'
import { keyBinder } from '../../../ui/bind.ts'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'
import SeriesField from '../SeriesField.vue'
import SubstanceChoice from './SubstanceChoice.vue'

const keys = defineModel<NonNullable<ReactionInput['dieOff']>>({ required: true })
const key = keyBinder(
  () => keys.value,
  (next) => (keys.value = next),
)
const LIGHTS = [
  { value: 'none', label: 'None', start: undefined },
  { value: 'rate', label: 'A further rate', start: 1 },
  { value: 'sun', label: 'From sunlight', start: { sunlight: 150, extinction: 2 } },
]
const sun = computed(() => {
  const { light } = keys.value
  return typeof light === 'object' && 'sunlight' in light ? light : undefined
})
const sunKey = keyBinder(
  () => sun.value!,
  (light) => (keys.value = { ...keys.value, light }),
)
const rate = computed(() => (sun.value ? undefined : (keys.value.light as SeriesInput | undefined)))
</script>

<template>
  <PanelSection title="Die-off">
    <SubstanceChoice v-bind="key('substance')" label="Substance" />
    <NumberField v-bind="key('rate')" label="In the dark" unit="a day" hint="At 20 °C." :min="0" />
    <NumberField
      v-bind="key('theta')"
      label="Factor per kelvin"
      optional
      placeholder="1.07"
      :min="0.5"
      :max="2"
    />
    <SelectField
      label="Light"
      :options="LIGHTS"
      :model-value="sun ? 'sun' : rate === undefined ? 'none' : 'rate'"
      @update:model-value="keys = { ...keys, light: LIGHTS.find(({ value }) => value === $event)!.start }"
    />
    <template v-if="sun">
      <SeriesField v-bind="sunKey('sunlight')" label="Sunlight" quantity="value" unit="W/m²" />
      <NumberField v-bind="sunKey('extinction')" label="Extinction" unit="1/m" :min="0" />
    </template>
    <SeriesField
      v-else-if="rate !== undefined"
      label="Further rate"
      quantity="value"
      unit="1/d"
      :model-value="rate"
      @update:model-value="keys = { ...keys, light: $event }"
    />
  </PanelSection>
</template>
