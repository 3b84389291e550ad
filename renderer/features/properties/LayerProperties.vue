<script setup lang="ts">
import { computed, ref } from 'vue'
import { formatQuantity, formatValue, rangeOf, type Layer } from '../../../solver/index.ts'
import FileRow from '../import/FileRow.vue'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import FactList from '../../ui/FactList.vue'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import { fieldInfo, isPartial, layersOf, setLayers, zoneValue } from '../editing/fields.ts'
import { useEditing } from '../editing/store.ts'
import PairsChart from '../editing/series/PairsChart.vue'
import PairsDialog from '../editing/series/PairsDialog.vue'
import type { TableRules } from '../editing/series/table.ts'
import type { FieldId } from '../../state/entity-types.ts'
import TypicalFriction from './TypicalFriction.vue'

const { field, index } = defineProps<{ field: FieldId; index: number }>()
const layer = defineModel<Layer>({ required: true })
const [project, editing] = [useProject(), useEditing()]

const info = computed(() => fieldInfo(project.draft!, field))
const count = computed(() => layersOf(project.draft!, field).length)
const rules = computed((): TableRules => ({
  columns: [{ label: 'x', unit: 'm' }, info.value],
  order: 'never-falling',
}))
const listing = ref(false)
const adds = computed(() => typeof layer.value === 'object' && 'add' in layer.value)

const amount = computed({
  get: () => {
    const now = layer.value
    return typeof now === 'number' ? now : !isPartial(now) ? undefined : 'add' in now ? now.add : now.value
  },
  set: (value) => {
    const now = layer.value
    layer.value = typeof now === 'number' ? value! : { ...now, [adds.value ? 'add' : 'value']: value }
  },
})

function surveyFacts(points: number[][]): [string, string][] {
  const [min, max] = rangeOf(points.map(([, , value]) => value))
  return [
    ['Surveyed points', String(points.length)],
    [
      info.value.label,
      `${formatValue(min, info.value.unit, 5)} to ${formatQuantity(max, info.value.unit, 5)}`,
    ],
  ]
}

/** A rise and a level are not alike, so each starts from what leaves the model much as it is. */
function chooseEffect(effect: 'add' | 'value'): void {
  const now = layer.value
  if (typeof now !== 'object' || !('in' in now) || effect in now) return
  const usual = field === 'bed' ? bedAtCentre() : Object.values(zoneValue(project.draft!, field))[0]
  layer.value = effect === 'add' ? { in: now.in, add: 0 } : { in: now.in, value: usual }
}

function bedAtCentre(): number {
  const { mesh, bed } = project.built ?? {}
  const [x, y] = editing.centreOf(editing.selected!) ?? [0, 0]
  if (!mesh || !bed) return 0
  const away = (node: number): number => Math.hypot(mesh.x[node] - x, mesh.y[node] - y)
  return Number(bed[bed.reduce((best, _, node) => (away(node) < away(best) ? node : best), 0)].toFixed(2))
}

function moveTo(to: number): void {
  project.edit('Reorder the layers', (draft) =>
    setLayers(draft, field, layersOf(draft, field).toSpliced(index, 1).toSpliced(to, 0, layer.value)),
  )
  project.selection = { kind: 'layer', field, index: to }
}
</script>

<template>
  <PanelSection>
    <template v-if="typeof layer === 'object'">
      <SelectField
        v-if="'in' in layer"
        label="In this zone"
        :model-value="adds ? 'add' : 'value'"
        :options="[
          { value: 'value', label: 'Set the value' },
          { value: 'add', label: field === 'bed' ? 'Raise or lower' : 'Add to the value' },
        ]"
        @update:model-value="chooseEffect"
      />
      <SelectField
        v-else-if="'material' in layer"
        label="Material"
        :model-value="String(layer.material)"
        :options="(project.built?.materials ?? []).map((value) => ({ value, label: value }))"
        @update:model-value="layer = { ...layer, material: $event }"
      />
      <FileRow v-else-if="'file' in layer" v-model="layer" holds="values" :quantity="info.quantity" open />
      <FactList v-else-if="'points' in layer" :facts="surveyFacts(layer.points)" />
      <FactList
        v-else-if="'sections' in layer"
        :facts="[['Cross-sections', String(layer.sections.length)], ...surveyFacts(layer.sections.flat())]"
      />
      <template v-else>
        <div style="height: 180px"><PairsChart :pairs="layer.profile" :columns="rules.columns" /></div>
        <ActionButton icon="table" @click="listing = true">Edit the profile…</ActionButton>
        <PairsDialog
          v-if="listing"
          :title="info.title"
          :pairs="layer.profile"
          :rules="rules"
          @apply="layer = { profile: $event }"
          @close="listing = false"
        />
      </template>
    </template>
    <NumberField
      v-if="amount !== undefined"
      v-model="amount"
      v-bind="adds ? {} : info.rule"
      :label="adds ? (field === 'bed' ? 'Raise by' : 'Add') : info.label"
      :unit="info.unit"
    />
  </PanelSection>
  <TypicalFriction v-if="field === 'friction' && amount !== undefined && !adds" @choose="amount = $event" />
  <slot />
  <PanelSection v-if="count > 1" title="Order">
    <p class="hint">Layer {{ index + 1 }} of {{ count }}. Each is applied over those before it.</p>
    <div class="button-grid">
      <ActionButton icon="up" :disabled="index === 0" @click="moveTo(index - 1)">Earlier</ActionButton>
      <ActionButton icon="down" :disabled="index === count - 1" @click="moveTo(index + 1)"
        >Later</ActionButton
      >
    </div>
  </PanelSection>
</template>
