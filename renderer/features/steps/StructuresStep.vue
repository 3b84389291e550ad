<script setup lang="ts">
import { STRUCTURE_KINDS, type StructureKind } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import PanelSection from '../../ui/PanelSection.vue'
import { drawStructure } from '../editing/adding.ts'
import { isChannel } from '../editing/items.ts'
import { importFor } from '../import/importing.ts'
import { STRUCTURE_PURPOSES } from '../import/structure-layers.ts'
import ChoiceCard from './ChoiceCard.vue'

const project = useProject()
const CARDS: Record<StructureKind, { title: string; text: string }> = {
  weir: { title: 'Add a weir or a levee', text: 'Also a road on an embankment' },
  gate: { title: 'Add a gate', text: 'A sluice, whose opening may change' },
  bridge: { title: 'Add a bridge', text: 'Piers, and flow under and over the deck' },
  culvert: { title: 'Add a culvert', text: 'Pipes or boxes, with or without a flap' },
  pump: { title: 'Add a pump', text: 'With levels at which it starts and stops' },
}
</script>

<template>
  <PanelSection title="What stands in the water’s way">
    <ChoiceCard
      v-for="kind in STRUCTURE_KINDS"
      :key="kind"
      :icon="kind"
      v-bind="CARDS[kind]"
      :disabled="!project.built?.mesh"
      @click="drawStructure(kind)"
    />
    <p class="hint">
      {{
        project.built?.mesh
          ? 'The mesh need not follow them. For a road crossing, draw the road as a weir and the culvert across it.'
          : 'Make a mesh first.'
      }}
    </p>
    <ActionButton
      v-if="!isChannel(project.draft!)"
      icon="import"
      :disabled="!project.built?.mesh"
      @click="importFor(STRUCTURE_PURPOSES)"
    >
      Import a layer of them…
    </ActionButton>
  </PanelSection>
</template>
