<script setup lang="ts">
// Volatilisation and settling: a loss through the surface or to the bed.
import type { ReactionInput } from '../../../../solver/index.ts'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'
import SubstanceChoice from './SubstanceChoice.vue'

defineProps<{ volatile?: boolean }>()
const keys = defineModel<NonNullable<ReactionInput['volatile']>>({ required: true })
const FORMS = [
  { value: 'velocity', label: 'A transfer velocity' },
  { value: 'henry', label: 'Henry’s constant' },
]

function chooseForm(form: string): void {
  const { substance } = keys.value
  if (!(form in keys.value))
    keys.value = form === 'henry' ? { substance, henry: 560, molarMass: 78 } : { substance, velocity: 1 }
}
</script>

<template>
  <PanelSection :title="volatile ? 'Volatilisation' : 'Settling'">
    <SubstanceChoice
      label="Substance"
      :model-value="keys.substance"
      @update:model-value="keys = { ...keys, substance: $event }"
    />
    <SelectField
      v-if="volatile"
      label="From"
      :options="FORMS"
      :model-value="'henry' in keys ? 'henry' : 'velocity'"
      @update:model-value="chooseForm"
    />
    <NumberField
      v-if="'velocity' in keys"
      label="Velocity"
      unit="m/d"
      :min="0"
      :model-value="keys.velocity"
      @update:model-value="keys = { ...keys, velocity: $event }"
    />
    <template v-else>
      <NumberField
        label="Henry’s constant"
        unit="Pa m³/mol"
        :above="0"
        :model-value="keys.henry"
        @update:model-value="keys = { ...keys, henry: $event }"
      />
      <NumberField
        label="Molar mass"
        unit="g/mol"
        :above="0"
        :model-value="keys.molarMass"
        @update:model-value="keys = { ...keys, molarMass: $event }"
      />
      <NumberField
        label="Wind"
        unit="m/s"
        optional
        placeholder="2"
        :min="0"
        :model-value="keys.wind"
        @update:model-value="keys = { ...keys, wind: $event }"
      />
    </template>
  </PanelSection>
</template>
