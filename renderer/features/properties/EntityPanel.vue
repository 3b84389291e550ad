<script setup lang="ts">
// The selected thing's properties.
import { computed } from 'vue'
import { useMap } from '../../map/store.ts'
import { STEP_TITLES } from '../../state/steps.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import type { Binding } from '../../ui/bind.ts'
import IconButton from '../../ui/IconButton.vue'
import NumberField from '../../ui/NumberField.vue'
import PanelHeader from '../../ui/PanelHeader.vue'
import PanelSection from '../../ui/PanelSection.vue'
import PointField from '../../ui/PointField.vue'
import TextField from '../../ui/TextField.vue'
import { figureOf } from '../editing/figures.ts'
import FindingNote from '../editing/FindingNote.vue'
import { isChannel, itemsOf, nameOf } from '../editing/items.ts'
import { nameProblem } from '../../state/names.ts'
import { useEditing } from '../editing/store.ts'
import { keyOf, type Entity } from '../editing/entities.ts'
import type { Items, EntityKind } from '../../state/entity-types.ts'
import BoundaryProperties from './BoundaryProperties.vue'
import LayerProperties from './LayerProperties.vue'
import MixingZoneProperties from './MixingZoneProperties.vue'
import RainProperties from './RainProperties.vue'
import ReactionProperties from './reactions/ReactionProperties.vue'
import ShapeFields from './ShapeFields.vue'
import SourceProperties from './SourceProperties.vue'
import StructureProperties from './structures/StructureProperties.vue'
import SubstanceProperties from './SubstanceProperties.vue'

const { thing } = defineProps<{ thing: Entity }>()
const [project, editing, map] = [useProject(), useEditing(), useMap()]

const as = <Kind extends EntityKind>(kind: Kind): Items[Kind] =>
  itemsOf(project.draft!, { ...thing, kind })[thing.index]
const model = <Kind extends EntityKind>(kind: Kind): Binding<Items[Kind]> => ({
  modelValue: as(kind),
  'onUpdate:modelValue': (item) => editing.change(thing, item),
})
const set = (keys: object, verb?: string): void =>
  editing.change(thing, { ...(thing.item as object), ...keys } as Items[EntityKind], verb)

const oneD = computed(() => isChannel(project.draft!))
const centre = computed(() => (oneD.value ? undefined : editing.centreOf(thing)))
const findings = computed(() =>
  editing.findings.filter(({ selection }) => selection && keyOf(selection) === thing.key),
)
const checkName = (name: string): string | undefined =>
  nameProblem(name, itemsOf(project.draft!, thing).map(nameOf))
</script>

<template>
  <PanelHeader :title="thing.title" :icon="thing.icon">
    <template #before>
      <IconButton
        icon="left"
        :label="`Back to ${STEP_TITLES[thing.step]}`"
        @click="project.selection = null"
      />
    </template>
    <IconButton v-if="centre" icon="locate" label="Show on the map" @click="map.focusOn(centre)" />
    <IconButton icon="delete" :label="`Delete ${thing.title}`" @click="editing.remove(thing)" />
  </PanelHeader>
  <PanelSection v-if="nameOf(thing.item) !== undefined">
    <TextField
      label="Name"
      :model-value="nameOf(thing.item)"
      :check="checkName"
      @update:model-value="set({ name: $event }, 'Rename')"
    />
  </PanelSection>

  <BoundaryProperties v-if="thing.kind === 'boundary'" v-bind="model('boundary')" :index="thing.index" />
  <SourceProperties v-else-if="thing.kind === 'source'" v-bind="model('source')">
    <ShapeFields :thing="thing" />
  </SourceProperties>
  <ReactionProperties v-else-if="thing.kind === 'reaction'" v-bind="model('reaction')" />
  <SubstanceProperties
    v-else-if="thing.kind === 'substance'"
    v-bind="model('substance')"
    :index="thing.index"
  />
  <StructureProperties
    v-else-if="thing.kind === 'structure'"
    v-bind="model('structure')"
    :index="thing.index"
  >
    <ShapeFields v-if="figureOf(thing)" :thing="thing" />
  </StructureProperties>
  <RainProperties v-else-if="thing.kind === 'rain'" v-bind="model('rain')">
    <ShapeFields v-if="figureOf(thing)" :thing="thing" />
  </RainProperties>
  <MixingZoneProperties v-else-if="thing.kind === 'mixingZone'" v-bind="model('mixingZone')" />
  <LayerProperties
    v-else-if="thing.kind === 'layer'"
    v-bind="model('layer')"
    :field="thing.field!"
    :index="thing.index"
  >
    <ShapeFields v-if="figureOf(thing)" :thing="thing" />
  </LayerProperties>
  <PanelSection v-else-if="thing.kind === 'gauge'" title="Place">
    <PointField
      :only-x="oneD"
      :model-value="as('gauge').at"
      @update:model-value="set({ at: $event }, 'Move')"
    />
  </PanelSection>
  <PanelSection v-else-if="thing.kind === 'section' && oneD" title="Place">
    <PointField
      only-x
      :model-value="as('section').line[0]"
      @update:model-value="set({ line: as('section').line.map(([, y]) => [$event[0], y]) }, 'Move')"
    />
  </PanelSection>
  <template v-else>
    <PanelSection v-if="thing.kind === 'refine'">
      <NumberField
        label="Triangle size"
        unit="m"
        :above="0"
        :model-value="as('refine').size"
        @update:model-value="set({ size: $event })"
      />
    </PanelSection>
    <PanelSection v-if="thing.kind === 'section'">
      <p class="hint">Discharge and mass count as positive along the arrow.</p>
      <ActionButton @click="set({ line: as('section').line.toReversed() }, 'Reverse')"
        >Reverse the direction</ActionButton
      >
    </PanelSection>
    <ShapeFields :thing="thing" />
  </template>

  <PanelSection v-if="findings.length > 0" title="Problems">
    <FindingNote v-for="({ problem, kind }, i) in findings" :key="i" :problem="problem" :kind="kind" />
  </PanelSection>
</template>
