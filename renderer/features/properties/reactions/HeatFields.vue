<script setup lang="ts">
import type { ReactionInput } from '../../../../solver/index.ts'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'
import SeriesField from '../SeriesField.vue'
import SubstanceChoice from './SubstanceChoice.vue'

const keys = defineModel<NonNullable<ReactionInput['heat']>>({ required: true })
const FORMS = [
  { value: 'equilibrium', label: 'An equilibrium temperature' },
  { value: 'weather', label: 'The weather' },
]
const WEATHER = [
  ['airTemperature', 'Air temperature', '°C'],
  ['dewPoint', 'Dew point', '°C'],
  ['wind', 'Wind at 10 m', 'm/s'],
  ['sunlight', 'Sunlight', 'W/m²'],
] as const

function chooseForm(form: string): void {
  if (form in keys.value) return
  const { substance } = keys.value
  keys.value =
    form === 'weather'
      ? { substance, weather: { airTemperature: 18, dewPoint: 12, wind: 3, sunlight: 180 } }
      : { substance, equilibrium: 18, exchange: 30 }
}
</script>

<template>
  <PanelSection title="Heat exchange">
    <SubstanceChoice
      label="Substance"
      :model-value="keys.substance"
      @update:model-value="keys = { ...keys, substance: $event }"
    />
    <SelectField
      label="From"
      :options="FORMS"
      :model-value="'weather' in keys ? 'weather' : 'equilibrium'"
      @update:model-value="chooseForm"
    />
    <template v-if="'weather' in keys">
      <SeriesField
        v-for="[name, label, unit] in WEATHER"
        :key="name"
        :label
        :unit
        quantity="value"
        :model-value="keys.weather[name]"
        @update:model-value="keys = { ...keys, weather: { ...keys.weather, [name]: $event } }"
      />
    </template>
    <template v-else>
      <SeriesField
        label="Equilibrium"
        quantity="value"
        unit="°C"
        :model-value="keys.equilibrium"
        @update:model-value="keys = { ...keys, equilibrium: $event }"
      />
      <NumberField
        label="Exchange"
        unit="W/m²/K"
        :min="0"
        :model-value="keys.exchange"
        @update:model-value="keys = { ...keys, exchange: $event }"
      />
    </template>
  </PanelSection>
</template>
