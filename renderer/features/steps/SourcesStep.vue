<script setup lang="ts">
import { TEMPLATES } from '../../../solver/index.ts'
import {
  addMixingZone,
  addSubstance,
  drawSection,
  placeGauge,
  placeInflow,
  placeOutfall,
  placeSpill,
} from '../editing/adding.ts'
import { isChannel } from '../editing/items.ts'
import { drawDiffuser, placeTemplate } from '../editing/reactions.ts'
import { useEditing } from '../editing/store.ts'
import { useProject } from '../../state/store.ts'
import PanelSection from '../../ui/PanelSection.vue'
import MenuButton from '../../ui/MenuButton.vue'
import ChoiceCard from './ChoiceCard.vue'
import ReactionSettings from './ReactionSettings.vue'

const [project, editing] = [useProject(), useEditing()]
const templates = Object.values(TEMPLATES).map((template) => ({
  label: template.title,
  keys: template.summary,
  run: () => placeTemplate(template),
}))
</script>

<template>
  <PanelSection title="What is released">
    <MenuButton :entries="templates">
      <ChoiceCard
        icon="copy"
        title="Start from a template"
        text="Sewage works, cooling water, bacteria or a chemical"
      />
    </MenuButton>
    <ChoiceCard icon="source" title="Add a spill" text="A mass, at once or over a time" @click="placeSpill" />
    <ChoiceCard
      icon="water"
      title="Add an outfall"
      text="Water with a concentration, or a withdrawal"
      @click="placeOutfall"
    />
    <ChoiceCard
      v-if="!isChannel(project.draft!)"
      icon="line"
      title="Add a diffuser"
      text="One outfall, spread along a line"
      @click="drawDiffuser"
    />
    <ChoiceCard
      icon="boundary"
      title="Add clean water"
      text="A tributary or a spring, at a point"
      @click="placeInflow"
    />
    <ChoiceCard
      icon="substance"
      title="Add a substance"
      text="With its unit, limits and half-life"
      @click="editing.add('Add a substance', addSubstance)"
    />
  </PanelSection>
  <ReactionSettings />
  <PanelSection title="What is measured">
    <ChoiceCard
      icon="gauge"
      title="Add a gauge"
      text="Arrival, peak and curves at an intake"
      @click="placeGauge"
    />
    <ChoiceCard
      icon="section"
      title="Add a section"
      text="Discharge and mass across a line"
      @click="drawSection"
    />
    <ChoiceCard
      icon="zone"
      title="Add mixing-zone limits"
      text="Length, width and area that a permit allows"
      :disabled="!project.draft!.sources?.length"
      @click="editing.add('Add mixing-zone limits', addMixingZone)"
    />
    <p v-if="!isChannel(project.draft!)" class="hint">
      Drag sources and gauges on the map. Once a flow is stored, moving a spill shows its new plume without
      another flow run.
    </p>
  </PanelSection>
</template>
