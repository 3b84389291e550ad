<script setup lang="ts">
import { useProject } from '../../state/store.ts'
import { keyBinder } from '../../ui/bind.ts'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import type { Items } from '../../state/entity-types.ts'

const zone = defineModel<Items['mixingZone']>({ required: true })
const project = useProject()
const key = keyBinder(
  () => zone.value,
  (next) => (zone.value = next),
)
const choices = (list: { name: string }[] = []): { value: string; label: string }[] =>
  list.map(({ name }) => ({ value: name, label: name }))
const LIMIT = { optional: true, placeholder: 'no limit', above: 0 }
</script>

<template>
  <PanelSection>
    <SelectField v-bind="key('source')" label="Source" :options="choices(project.draft!.sources)" />
    <SelectField
      v-bind="key('substance')"
      label="Substance"
      :options="choices(project.draft!.substances)"
      hint="The zone is where this substance is above its threshold."
    />
  </PanelSection>
  <PanelSection title="Limits">
    <NumberField v-bind="{ ...key('maxLength'), ...LIMIT }" label="Length" unit="m" />
    <NumberField v-bind="{ ...key('maxWidth'), ...LIMIT }" label="Width" unit="m" />
    <NumberField
      v-bind="LIMIT"
      label="Share of the river’s width"
      unit="%"
      :max="100"
      :model-value="zone.maxWidthShare && 100 * zone.maxWidthShare"
      @update:model-value="zone = { ...zone, maxWidthShare: $event && $event / 100 }"
    />
    <NumberField v-bind="{ ...key('maxArea'), ...LIMIT }" label="Area" unit="m²" />
  </PanelSection>
</template>
