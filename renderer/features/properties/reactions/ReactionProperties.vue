<script setup lang="ts">
import type { ReactionInput } from '../../../../solver/index.ts'
import { keyBinder } from '../../../ui/bind.ts'
import PanelSection from '../../../ui/PanelSection.vue'
import ReferenceField from '../ReferenceField.vue'
import SeriesField from '../SeriesField.vue'
import CustomFields from './CustomFields.vue'
import DieOffFields from './DieOffFields.vue'
import HeatFields from './HeatFields.vue'
import OxygenFields from './OxygenFields.vue'
import SubstanceChoice from './SubstanceChoice.vue'
import TransferFields from './TransferFields.vue'

const reaction = defineModel<ReactionInput>({ required: true })
const key = keyBinder(
  () => reaction.value as Required<ReactionInput>,
  (next) => (reaction.value = next),
)
const share = keyBinder(
  () => reaction.value.unionised!,
  (unionised) => (reaction.value = { ...reaction.value, unionised }),
)
const settle = (settling: unknown): void =>
  void (reaction.value = { ...reaction.value, settling } as ReactionInput)
</script>

<template>
  <OxygenFields v-if="reaction.oxygen" v-bind="key('oxygen')" />
  <DieOffFields v-else-if="reaction.dieOff" v-bind="key('dieOff')" />
  <HeatFields v-else-if="reaction.heat" v-bind="key('heat')" />
  <TransferFields v-else-if="reaction.volatile" v-bind="key('volatile')" volatile />
  <TransferFields
    v-else-if="reaction.settling"
    :model-value="reaction.settling"
    @update:model-value="settle"
  />
  <CustomFields v-else-if="reaction.custom" v-bind="key('custom')" />
  <PanelSection v-else-if="reaction.unionised" title="Un-ionised share">
    <SubstanceChoice v-bind="share('ammonia')" label="Total ammonia" />
    <SubstanceChoice v-bind="share('substance')" label="Un-ionised" />
    <SeriesField v-bind="share('pH')" label="pH" quantity="value" unit="pH" />
  </PanelSection>
  <ReferenceField v-bind="key('reference')" />
</template>
