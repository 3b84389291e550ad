<script setup lang="ts">
import { concentrationUnit, type ReactionInput } from '../../../../solver/index.ts'
import { useProject } from '../../../state/store.ts'
import { keyBinder } from '../../../ui/bind.ts'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SubstanceChoice from './SubstanceChoice.vue'

const keys = defineModel<NonNullable<ReactionInput['oxygen']>>({ required: true })
const key = keyBinder(
  () => keys.value,
  (next) => (keys.value = next),
)
const project = useProject()

function chooseAmmonia(ammonia: string | undefined): void {
  const { nitrate, nitrification = 0.35 } = keys.value
  const rest = ammonia ? { nitrate, nitrification } : { nitrate: undefined, nitrification: undefined }
  keys.value = { ...keys.value, ammonia, ...rest }
}
</script>

<template>
  <PanelSection title="Demand">
    <SubstanceChoice v-bind="key('oxygen')" label="Oxygen" />
    <SubstanceChoice v-bind="key('demand')" label="Its demand" />
    <NumberField
      v-bind="key('decay')"
      label="Decay"
      unit="a day"
      hint="All rates are those at 20 °C."
      :min="0"
    />
    <NumberField
      v-bind="key('bedDemand')"
      label="Bed demand"
      unit="g/m²/d"
      optional
      placeholder="0"
      :min="0"
    />
  </PanelSection>
  <PanelSection title="Nitrification">
    <SubstanceChoice
      label="Ammonia"
      optional
      :model-value="keys.ammonia"
      @update:model-value="chooseAmmonia"
    />
    <template v-if="keys.ammonia">
      <NumberField v-bind="key('nitrification')" label="Nitrification" unit="a day" :min="0" />
      <SubstanceChoice v-bind="key('nitrate')" label="Nitrate" optional />
    </template>
  </PanelSection>
  <PanelSection title="From the air">
    <NumberField
      label="Reaeration"
      unit="a day"
      optional
      placeholder="predicted"
      hint="Left empty, it follows from each cell’s depth and speed."
      :min="0"
      :model-value="keys.reaeration === 'predicted' ? undefined : keys.reaeration"
      @update:model-value="keys = { ...keys, reaeration: $event ?? 'predicted' }"
    />
    <NumberField
      v-bind="key('saturation')"
      label="Saturation"
      :unit="concentrationUnit(project.draft!.substances?.find(({ name }) => name === keys.oxygen))"
      optional
      placeholder="by temperature"
      :above="0"
    />
    <NumberField
      v-if="!keys.saturation"
      v-bind="key('altitude')"
      label="Altitude"
      unit="m"
      optional
      placeholder="0"
      :min="-500"
      :max="6000"
    />
  </PanelSection>
</template>
