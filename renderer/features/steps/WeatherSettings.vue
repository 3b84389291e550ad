<script setup lang="ts">
import type { Draft } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import CheckField from '../../ui/CheckField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import { useEditing } from '../editing/store.ts'
import { addRain } from '../editing/structures.ts'
import FieldEditor from '../properties/FieldEditor.vue'
import SeriesField from '../properties/SeriesField.vue'

const [project, editing] = [useProject(), useEditing()]
const setWind = (wind: Draft['wind']): void =>
  project.edit('Change the wind', (draft) => void (draft.wind = wind))
</script>

<template>
  <PanelSection
    title="Rain and its losses"
    folded
    :in-use="!!(project.draft!.rain ?? project.draft!.infiltration)"
  >
    <ActionButton icon="rain" @click="editing.add('Add rain', addRain)">Add rain or evaporation</ActionButton>
    <FieldEditor field="initialLoss" label="Initial loss" placeholder="none" />
    <FieldEditor field="infiltration" label="Infiltration" placeholder="none" />
  </PanelSection>
  <PanelSection title="Wind" folded :in-use="!!project.draft!.wind">
    <CheckField
      label="Wind blows over the water"
      :model-value="!!project.draft!.wind"
      @update:model-value="setWind($event ? { speed: 10, from: 270 } : undefined)"
    />
    <template v-if="project.draft!.wind">
      <SeriesField
        label="Wind speed"
        quantity="speed"
        :model-value="project.draft!.wind.speed"
        @update:model-value="setWind({ ...project.draft!.wind!, speed: $event })"
      />
      <SeriesField
        label="Wind from"
        quantity="direction"
        :model-value="project.draft!.wind.from"
        @update:model-value="setWind({ ...project.draft!.wind!, from: $event })"
      />
      <p class="hint">At the standard height of a weather station, and clockwise from north.</p>
    </template>
  </PanelSection>
</template>
