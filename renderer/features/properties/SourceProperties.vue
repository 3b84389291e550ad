<script setup lang="ts">
import { amountUnit, LIMITS, sourcePoint } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import { keyBinder } from '../../ui/bind.ts'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import PointField from '../../ui/PointField.vue'
import SelectField from '../../ui/SelectField.vue'
import TimeField from '../../ui/TimeField.vue'
import { isChannel } from '../editing/items.ts'
import { entryOf, withEntry } from '../../state/names.ts'
import SeriesField from './SeriesField.vue'
import type { Items } from '../../state/entity-types.ts'
import ConcentrationFields from './ConcentrationFields.vue'

const source = defineModel<Items['source']>({ required: true })
const project = useProject()
const key = keyBinder(
  () => source.value,
  (next) => (source.value = next),
)

const KINDS = [
  { value: 'mass', label: 'Spill: a mass' },
  { value: 'water', label: 'Outfall or withdrawal' },
]

const FORMS = [
  { value: 'point', label: 'A point' },
  { value: 'line', label: 'A diffuser, on a line' },
]

function chooseKind(kind: string): void {
  const { mass, concentration } = source.value
  if ((kind === 'mass') === (mass !== undefined)) return
  const amounts = Object.fromEntries(Object.keys(mass ?? concentration ?? {}).map((name) => [name, 100]))
  source.value = mass
    ? { ...source.value, mass: undefined, discharge: 0.1, concentration: amounts }
    : { ...source.value, mass: amounts, discharge: undefined, concentration: undefined }
}

function chooseForm(form: string): void {
  if ((form === 'line') === (source.value.line !== undefined)) return
  const [x, y] = sourcePoint(source.value)
  const half = source.value.radius || 5
  source.value = source.value.line
    ? { ...source.value, at: [x, y], line: undefined, ports: undefined }
    : {
        ...source.value,
        at: undefined,
        radius: undefined,
        line: [
          [x, y - half],
          [x, y + half],
        ],
      }
}
</script>

<template>
  <PanelSection title="Release">
    <SelectField
      label="Kind"
      :model-value="source.mass ? 'mass' : 'water'"
      :options="KINDS"
      :hint="
        source.mass
          ? 'It adds no water, so a change needs no new flow.'
          : 'A negative discharge withdraws. Its water is part of the flow.'
      "
      @update:model-value="chooseKind"
    />
    <template v-if="source.mass">
      <NumberField
        v-for="{ name, unit } in project.draft!.substances"
        :key="name"
        :label="`Mass of ${name}`"
        :unit="amountUnit({ name, unit })"
        optional
        placeholder="0"
        :min="0"
        :max="LIMITS.mass"
        :model-value="entryOf(source.mass, name)"
        @update:model-value="source = { ...source, mass: withEntry(source.mass, name, $event) }"
      />
    </template>
    <SeriesField v-else v-bind="key('discharge')" label="Discharge" quantity="discharge" />
    <TimeField v-bind="key('start')" label="Start" optional placeholder="0" :min="0" />
    <TimeField
      v-bind="key('end')"
      label="End"
      optional
      :placeholder="source.mass ? 'all at once' : 'never'"
      :min="0"
    />
  </PanelSection>
  <ConcentrationFields
    v-if="!source.mass"
    v-bind="key('concentration')"
    title="In its water"
    placeholder="0"
  />
  <PanelSection title="Place">
    <SelectField
      v-if="source.line || !isChannel(project.draft!)"
      label="Form"
      :options="FORMS"
      :model-value="source.line ? 'line' : 'point'"
      @update:model-value="chooseForm"
    />
    <PointField
      v-if="source.at"
      v-bind="key('at')"
      :model-value="source.at"
      :only-x="isChannel(project.draft!)"
    />
    <NumberField
      v-if="source.line"
      v-bind="key('ports')"
      label="Ports"
      optional
      integer
      placeholder="all along it"
      :min="1"
      :max="10000"
    />
    <NumberField
      v-else
      v-bind="key('radius')"
      label="Radius"
      unit="m"
      optional
      placeholder="nearest node"
      :min="0"
    />
  </PanelSection>
  <slot v-if="source.line" />
</template>
