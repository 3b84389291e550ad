<script setup lang="ts">
import { concentrationUnit, type SeriesInput } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import PanelSection from '../../ui/PanelSection.vue'
import { entryOf, withEntry } from '../../state/names.ts'
import SeriesField from './SeriesField.vue'

defineProps<{ title: string; placeholder: string }>()
const concentrations = defineModel<Record<string, SeriesInput>>()
const project = useProject()
</script>

<template>
  <PanelSection v-if="project.draft!.substances?.length" :title="title">
    <SeriesField
      v-for="{ name, unit } in project.draft!.substances"
      :key="name"
      quantity="concentration"
      :unit="concentrationUnit({ name, unit })"
      :label="name"
      :placeholder="placeholder"
      :model-value="entryOf(concentrations, name)"
      @update:model-value="concentrations = withEntry(concentrations, name, $event)"
    />
  </PanelSection>
</template>
