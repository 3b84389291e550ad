<script lang="ts">
const setAside = createShelf<Items['boundary']>()
</script>

<script setup lang="ts">
import { computed } from 'vue'
import { formatFixedQuantity, formatQuantity, type Point } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import { keyBinder } from '../../ui/bind.ts'
import FactList from '../../ui/FactList.vue'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import PointField from '../../ui/PointField.vue'
import SelectField from '../../ui/SelectField.vue'
import {
  BOUNDARY_KINDS,
  boundaryKind,
  tablesLost,
  withBoundaryKind,
  type BoundaryKind,
} from '../editing/boundary-kinds.ts'
import { isChannel } from '../editing/items.ts'
import { lineLength } from '../editing/plane.ts'
import { createShelf } from '../editing/set-aside.ts'
import { notify } from '../../ui/notices.ts'
import SeriesField from './SeriesField.vue'
import { useEditing } from '../editing/store.ts'
import type { Items } from '../../state/entity-types.ts'
import ConcentrationFields from './ConcentrationFields.vue'

const { index } = defineProps<{ index: number }>()
const boundary = defineModel<Items['boundary']>({ required: true })
const [project, editing] = [useProject(), useEditing()]
const key = keyBinder(
  () => boundary.value,
  (next) => (boundary.value = next),
)

const KINDS = Object.entries(BOUNDARY_KINDS).map(([value, { label }]) => ({
  value: value as BoundaryKind,
  label,
}))
const kind = computed(() => boundaryKind(boundary.value))
const lines = computed(() => project.built?.boundaries[index] ?? [])
const bed = computed(() => editing.lowestBed(lines.value))
const oneD = computed(() => isChannel(project.draft!))
const names = computed(() =>
  oneD.value ? ['west', 'east'] : (project.built?.namedLines ?? []).map(({ name }) => name),
)
const facts = computed((): [string, string][] => [
  [
    'Length',
    formatQuantity(
      lines.value.reduce((sum, line) => sum + lineLength(line), 0),
      'm',
    ),
  ],
  ['Lowest bed', formatFixedQuantity(bed.value, 'm', 2)],
])

function chooseKind(next: BoundaryKind): void {
  const before = boundary.value
  const { discharge, level, rating, slope } = { ...setAside.get(before.name), ...before }
  const known = { ...before, discharge, level, rating, slope }
  const after = withBoundaryKind(known, next, bed.value)
  setAside.put(known, before.name)
  boundary.value = after
  for (const table of tablesLost(before, after))
    notify(`The ${table} is set aside. Until the project is closed, it returns with its kind.`)
}

function pickEnds(): void {
  const thing = editing.selected!
  const finish = ([from, to]: Point[]): void =>
    editing.change(thing, { ...boundary.value, on: [from, to] }, 'Move')
  project.tool = { takes: 'stretch', prompt: `Click the two ends of ${thing.title} on the outline.`, finish }
}
</script>

<template>
  <PanelSection title="Condition">
    <SelectField
      label="Kind"
      :model-value="kind"
      :options="KINDS"
      :hint="BOUNDARY_KINDS[kind].hint"
      @update:model-value="chooseKind"
    />
    <SeriesField
      v-if="boundary.discharge !== undefined"
      v-bind="key('discharge')"
      label="Discharge"
      quantity="discharge"
    />
    <SeriesField v-if="boundary.level !== undefined" v-bind="key('level')" label="Level" quantity="level" />
    <SeriesField
      v-if="kind === 'rating'"
      label="Rating curve"
      quantity="rating"
      :model-value="boundary.rating"
      @update:model-value="typeof $event === 'object' && (boundary = { ...boundary, rating: $event })"
    />
    <NumberField v-if="kind === 'slope'" v-bind="key('slope')" label="Slope" unit="m/m" :above="0" />
  </PanelSection>
  <ConcentrationFields
    v-bind="key('concentration')"
    title="In the water that enters"
    :placeholder="kind === 'free' ? 'as inside' : '0'"
  />
  <PanelSection title="Place">
    <FactList v-if="lines.length > 0 && !oneD" :facts="facts" />
    <SelectField
      v-if="names.length > 0"
      :label="oneD ? 'End' : 'Named line'"
      placeholder="None: between two points"
      :model-value="typeof boundary.on === 'string' ? boundary.on : null"
      :options="names.map((value) => ({ value, label: value }))"
      @update:model-value="boundary = { ...boundary, on: $event }"
    />
    <template v-if="typeof boundary.on !== 'string'">
      <PointField
        prefix="From"
        :model-value="boundary.on[0]"
        @update:model-value="boundary = { ...boundary, on: [$event, boundary.on[1]] }"
      />
      <PointField
        prefix="To"
        :model-value="boundary.on[1]"
        @update:model-value="boundary = { ...boundary, on: [boundary.on[0], $event] }"
      />
    </template>
    <ActionButton v-if="!oneD" icon="draw" :disabled="!project.built?.mesh" @click="pickEnds"
      >Pick the ends on the map</ActionButton
    >
  </PanelSection>
</template>
