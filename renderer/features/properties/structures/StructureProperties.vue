<script setup lang="ts">
// A structure's sizes, its section against the terrain, its rating, and what the last run found.
import { computed, ref } from 'vue'
import {
  DEFAULT_GRAVITY,
  structureKind,
  structureRating,
  structureSection,
  type Point,
  type StructureInput,
} from '../../../../solver/index.ts'
import LineChart from '../../../charts/LineChart.vue'
import { useProject } from '../../../state/store.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import PointField from '../../../ui/PointField.vue'
import { isChannel } from '../../editing/items.ts'
import { structurePoints, withStructurePoints } from '../../editing/structures.ts'
import CulvertFields from './CulvertFields.vue'
import LineFields from './LineFields.vue'
import PumpFields from './PumpFields.vue'

const { index } = defineProps<{ index: number }>()
const input = defineModel<StructureInput>({ required: true })
const project = useProject()

const oneD = computed(() => isChannel(project.draft!))
const points = computed({
  get: () => structurePoints(input.value),
  set: (next: Point[]) => (input.value = withStructurePoints(input.value, next)),
})
const hasEnds = computed(() => !!(input.value.culvert ?? input.value.pump))
const built = computed(() => {
  const found = project.built?.structures?.[index]
  return found && found.kind === structureKind(input.value) ? found : undefined
})
const tailwater = ref<number>()
const charts = computed(() => {
  if (!built.value) return []
  const rating = structureRating(built.value, project.draft!.gravity ?? DEFAULT_GRAVITY, tailwater.value)
  return [structureSection(built.value), ...(rating ? [rating] : [])].map((chart) => ({
    ...chart,
    title: undefined,
  }))
})

function reverse(): void {
  const { weir, culvert } = input.value
  const turned = withStructurePoints(input.value, points.value.toReversed())
  if (Array.isArray(weir?.crest)) turned.weir!.crest = weir.crest.toReversed()
  if (culvert) turned.culvert!.inverts = [culvert.inverts[1], culvert.inverts[0]]
  input.value = turned
}

const setWidth = (width: number): Point[] =>
  (points.value = [-width / 2, width / 2].map((y): Point => [points.value[0][0], y]))
</script>

<template>
  <CulvertFields
    v-if="input.culvert"
    :model-value="input.culvert"
    @update:model-value="input = { ...input, culvert: $event }"
  />
  <PumpFields
    v-else-if="input.pump"
    :model-value="input.pump"
    @update:model-value="input = { ...input, pump: $event }"
  />
  <LineFields v-else v-model="input" />
  <PanelSection v-if="charts[0]" title="Section">
    <div class="chart" role="img" aria-label="Section against the terrain">
      <LineChart v-bind="charts[0]" />
    </div>
  </PanelSection>
  <PanelSection v-if="charts[1]" title="Rating curve">
    <div class="chart" role="img" aria-label="Rating curve"><LineChart v-bind="charts[1]" /></div>
    <NumberField v-model="tailwater" label="Try a tailwater" unit="m" optional placeholder="free outlet" />
  </PanelSection>
  <PanelSection title="Place">
    <template v-if="hasEnds">
      <PointField
        v-for="(prefix, end) in ['Inlet,', 'Outlet,']"
        :key="end"
        :prefix="prefix"
        :only-x="oneD"
        :model-value="points[end]"
        @update:model-value="points = points.with(end, $event)"
      />
    </template>
    <template v-else-if="oneD">
      <PointField
        only-x
        :model-value="points[0]"
        @update:model-value="points = points.map(([, y]): Point => [$event[0], y])"
      />
      <NumberField
        label="Width"
        unit="m"
        :above="0"
        :model-value="Math.abs(points.at(-1)![1] - points[0][1])"
        @update:model-value="setWidth"
      />
    </template>
    <p v-if="!oneD" class="hint">Discharge counts as positive along the arrow.</p>
    <ActionButton @click="reverse">Reverse the direction</ActionButton>
  </PanelSection>
  <slot v-if="!hasEnds && !oneD" />
</template>

<style scoped>
.chart {
  height: 190px;
}
</style>
