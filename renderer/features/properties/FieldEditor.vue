<script setup lang="ts">
// A field's layers in their order, and the ways to add one.
import { computed } from 'vue'
import { rangeOf, type Layer } from '../../../solver/index.ts'
import { importFor } from '../import/importing.ts'
import { fieldPurposes } from '../import/purposes.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import NumberField from '../../ui/NumberField.vue'
import { drawZone } from '../editing/adding.ts'
import { addLayer, fieldInfo, isPartial, layersOf, setLayers, zoneValue } from '../editing/fields.ts'
import { isChannel } from '../editing/items.ts'
import { useEditing } from '../editing/store.ts'
import EntityRow from '../editing/EntityRow.vue'
import type { FieldId } from '../../state/entity-types.ts'

const { field, label = undefined } = defineProps<{
  field: FieldId
  /** Of the value that holds everywhere. */
  label?: string
  /** What holds where that value is empty. */
  placeholder: string
}>()
const [project, editing] = [useProject(), useEditing()]

const info = computed(() => fieldInfo(project.draft!, field))
const layers = computed(() => layersOf(project.draft!, field))
const base = computed(() => (typeof layers.value[0] === 'number' ? layers.value[0] : undefined))
const others = computed(() =>
  editing.things.filter((thing) => thing.field === field && (thing.index > 0 || base.value === undefined)),
)
const covered = computed(() => base.value === undefined && layers.value.some((layer) => !isPartial(layer)))
const gapLabel = computed(() => (field === 'u' || field === 'v' ? `${label}, in gaps` : 'Value in gaps'))
const oneD = computed(() => isChannel(project.draft!))

function setBase(value: number | undefined): void {
  const rest = layers.value.slice(base.value === undefined ? 0 : 1)
  project.edit(`Change ${info.value.title}`, (draft) =>
    setLayers(draft, field, value === undefined ? rest : [value, ...rest]),
  )
}

function add(layer: Layer): void {
  editing.add(`Add to ${info.value.title}`, (draft) => ({
    kind: 'layer',
    field,
    index: addLayer(draft, field, layer),
  }))
}

function addProfile(): void {
  const mesh = project.built?.mesh
  const ends = rangeOf(mesh?.kind === 'channel' ? mesh.faces : (mesh?.x ?? [0, 100]))
  add({ profile: ends.map((x) => [x, base.value ?? 0]) })
}

function addMaterial(): void {
  const used = layers.value.map(
    (layer) => typeof layer === 'object' && 'material' in layer && String(layer.material),
  )
  const { materials } = project.built!
  const [value] = Object.values(zoneValue(project.draft!, field))
  add({ material: materials.find((name) => !used.includes(name)) ?? materials[0], value })
}
</script>

<template>
  <NumberField
    v-bind="info.rule"
    optional
    :label="covered ? gapLabel : (label ?? info.label)"
    :unit="info.unit"
    :placeholder="covered ? 'none' : placeholder"
    :model-value="base"
    @update:model-value="setBase"
  />
  <div v-if="others.length > 0" class="layers">
    <EntityRow v-for="thing in others" :key="thing.key" :thing="thing" />
  </div>
  <div class="button-grid">
    <ActionButton icon="import" @click="importFor(fieldPurposes(project.draft!, field))">
      {{ field === 'bed' ? 'Import terrain…' : 'From a file…' }}
    </ActionButton>
    <ActionButton :icon="oneD ? 'add' : 'draw'" @click="drawZone(field)">{{
      oneD ? 'Add a zone' : 'Draw a zone'
    }}</ActionButton>
    <ActionButton
      v-if="oneD || (project.draft!.mesh && 'rectangle' in project.draft!.mesh)"
      icon="line"
      @click="addProfile"
      >Profile along x</ActionButton
    >
    <ActionButton v-if="project.built?.materials.length" icon="mesh" @click="addMaterial"
      >By material</ActionButton
    >
  </div>
</template>

<style scoped>
.layers {
  padding: 2px;
  border: 1px solid var(--line);
  border-radius: 5px;
}
</style>
