<script setup lang="ts">
import type { River } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import { addBoundary } from '../editing/adding.ts'

const river = defineModel<River>({ required: true })
const project = useProject()

const openEnds = (): void =>
  project.edit('Open the ends of the river', (draft) => {
    addBoundary(draft, 'Inflow', 'upstream')
    addBoundary(draft, 'Outflow', 'downstream')
  })
</script>

<template>
  <PanelSection title="Along a river">
    <NumberField
      v-if="'width' in river"
      label="River width"
      unit="m"
      :above="0"
      :model-value="river.width"
      @update:model-value="river = { ...river, width: $event }"
    />
    <NumberField
      label="Cells across"
      integer
      :min="1"
      :model-value="river.across"
      @update:model-value="river = { ...river, across: $event }"
    />
    <NumberField
      label="Cell length"
      unit="m"
      optional
      placeholder="4 × their width"
      :above="0"
      :model-value="river.along"
      @update:model-value="river = { ...river, along: $event }"
    />
    <ActionButton v-if="!project.draft!.boundaries?.length" icon="boundary" @click="openEnds">
      Add an inflow and an outflow
    </ActionButton>
    <p class="hint">
      A plume needs narrow cells more than short ones: ten or more across. Rows close up in bends. Click a
      line to change it.
    </p>
  </PanelSection>
</template>
