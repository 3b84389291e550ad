<script setup lang="ts">
import { MOST_SPLITS } from '../../../solver/index.ts'
import { drawBreakline, drawIsland, drawRefinement } from '../editing/adding.ts'
import type { MeshInput } from '../../state/entity-types.ts'
import FileRow from '../import/FileRow.vue'
import { importBoundaryFile, importFor } from '../import/importing.ts'
import { meshPartPurposes } from '../import/purposes.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import { keyBinder } from '../../ui/bind.ts'
import FormRow from '../../ui/FormRow.vue'
import IconButton from '../../ui/IconButton.vue'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import { extensionOf } from '../../ui/paths.ts'
import ChannelSettings from './ChannelSettings.vue'
import RiverSettings from './RiverSettings.vue'

const mesh = defineModel<MeshInput>({ required: true })
const project = useProject()

const side = keyBinder(
  () => (mesh.value as Extract<MeshInput, { rectangle: unknown }>).rectangle,
  (rectangle) => (mesh.value = { ...mesh.value, rectangle } as MeshInput),
)
</script>

<template>
  <PanelSection v-if="'outline' in mesh" title="From an outline">
    <NumberField
      label="Triangle size"
      unit="m"
      :above="0"
      :model-value="mesh.size"
      @update:model-value="mesh = { ...mesh, size: $event }"
    />
    <NumberField
      label="Simplify lines by"
      unit="m"
      optional
      placeholder="0"
      :min="0"
      :model-value="mesh.simplify"
      @update:model-value="mesh = { ...mesh, simplify: $event }"
    />
    <div class="button-grid">
      <ActionButton icon="island" @click="drawIsland">Draw an island</ActionButton>
      <ActionButton icon="line" @click="drawBreakline">Draw a breakline</ActionButton>
      <ActionButton icon="mesh" @click="drawRefinement">Refine an area</ActionButton>
      <ActionButton icon="import" @click="importFor(meshPartPurposes(project.draft!))"
        >From a file…</ActionButton
      >
    </div>
    <p class="hint">
      Click the outline to change it. Remeshing keeps the bed, zones, boundaries, sources and gauges.
    </p>
  </PanelSection>
  <RiverSettings
    v-else-if="'river' in mesh"
    :model-value="mesh.river"
    @update:model-value="mesh = { river: $event }"
  />
  <PanelSection v-else-if="'file' in mesh" title="From a file">
    <FileRow v-model="mesh" holds="mesh" />
    <FormRow v-if="mesh.boundaryFile" label="Boundary file">
      <span class="clipped" style="flex: 1">{{ mesh.boundaryFile }}</span>
      <IconButton
        icon="close"
        label="Remove the boundary file"
        @click="mesh = { ...mesh, boundaryFile: undefined }"
      />
    </FormRow>
    <ActionButton
      v-else-if="!['msh', '2dm'].includes(extensionOf(mesh.file))"
      icon="import"
      @click="importBoundaryFile()"
    >
      Boundary file (.cli)…
    </ActionButton>
  </PanelSection>
  <PanelSection v-else-if="'rectangle' in mesh" title="Rectangle">
    <NumberField v-bind="side('length')" label="Length" unit="m" :above="0" />
    <NumberField v-bind="side('width')" label="Width" unit="m" :above="0" />
    <NumberField v-bind="side('nx')" label="Cells along" integer :min="1" />
    <NumberField v-bind="side('ny')" label="Cells across" integer :min="1" />
  </PanelSection>
  <ChannelSettings v-else v-model="mesh" />
  <PanelSection v-if="!('line' in mesh || 'river' in mesh)" title="Finer cells" :folded="!mesh.split">
    <NumberField
      label="Halve every side"
      unit="times"
      optional
      integer
      placeholder="0"
      :min="0"
      :max="MOST_SPLITS"
      :model-value="mesh.split"
      @update:model-value="mesh = { ...mesh, split: $event }"
    />
    <ActionButton v-if="!('outline' in mesh)" icon="mesh" @click="drawRefinement"
      >Refine an area</ActionButton
    >
  </PanelSection>
</template>
