<script setup lang="ts">
import { computed } from 'vue'
import { LIMITS, transportSettings } from '../../../solver/index.ts'
import { isChannel } from '../editing/items.ts'
import { useProject } from '../../state/store.ts'
import CheckField from '../../ui/CheckField.vue'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import { settingKeys } from './draft-keys.ts'

const project = useProject()
const transport = computed(() => project.draft!.transport ?? {})
const usual = computed(() => project.built?.mesh && transportSettings(project.draft!, project.built.mesh))
const method = computed(() => transport.value.method ?? 'two-step')
const key = settingKeys('transport')

const METHODS = [
  {
    value: 'two-step',
    label: 'Two time steps',
    hint: 'Long steps on the stored flow. Other spills reuse that flow.',
  },
  { value: 'every-step', label: 'At every flow step', hint: 'For comparison. It always runs its own flow.' },
  {
    value: 'particles',
    label: 'Particles',
    hint: 'No numerical mixing, so fronts and narrow plumes stay sharp.',
  },
] as const
const ORDERS = [
  { value: 1, label: 'First: more diffusive' },
  { value: 2, label: 'Second: sharper' },
] as const
const DISPERSIONS = [
  { value: 'none', label: 'None', start: undefined },
  { value: 'constant', label: 'Constant', start: 0.1 },
  { value: 'shear', label: 'Depth × shear velocity', start: { along: 6, across: 0.6 } },
]

const dispersion = computed({
  get: () => transport.value.dispersion,
  set: (value) => key('dispersion')['onUpdate:modelValue'](value),
})
const dispersionKind = computed({
  get: () =>
    dispersion.value === undefined ? 'none' : typeof dispersion.value === 'number' ? 'constant' : 'shear',
  set: (kind: string) => (dispersion.value = DISPERSIONS.find(({ value }) => value === kind)!.start),
})
</script>

<template>
  <PanelSection title="Transport">
    <SelectField
      v-bind="key('method')"
      label="Method"
      :model-value="method"
      :options="METHODS"
      :hint="METHODS.find(({ value }) => value === method)?.hint"
    />
    <template v-if="method === 'particles'">
      <NumberField
        v-bind="key('particles')"
        label="Particles"
        unit="per substance"
        optional
        integer
        :placeholder="String(usual?.particles ?? '')"
        :min="1"
        :max="LIMITS.particles"
      />
      <NumberField
        v-bind="key('seed')"
        label="Random seed"
        optional
        integer
        :placeholder="String(usual?.seed ?? '')"
        :min="0"
      />
      <CheckField
        v-if="isChannel(project.draft!)"
        v-bind="key('filter')"
        label="Filter the concentration"
        hint="Takes out the oscillations near fronts, and keeps the mass."
        :model-value="transport.filter ?? true"
      />
    </template>
    <SelectField
      v-else
      v-bind="key('order')"
      label="Order"
      name="Order of the transport"
      :model-value="transport.order ?? 2"
      :options="ORDERS"
    />
    <SelectField v-model="dispersionKind" label="Dispersion" :options="DISPERSIONS" />
    <NumberField
      v-if="typeof dispersion === 'number'"
      v-model="dispersion"
      label="Coefficient"
      unit="m²/s"
      :min="0"
    />
    <template v-else-if="typeof dispersion === 'object' && 'along' in dispersion">
      <NumberField
        label="Along the flow"
        unit="× h u*"
        :min="0"
        :model-value="dispersion.along"
        @update:model-value="dispersion = { ...dispersion, along: $event }"
      />
      <NumberField
        label="Across the flow"
        unit="× h u*"
        hint="Usual values: 6 along and 0.6 across."
        :min="0"
        :model-value="dispersion.across"
        @update:model-value="dispersion = { ...dispersion, across: $event }"
      />
    </template>
    <CheckField
      v-model="project.autoRun"
      label="Update the results after each edit"
      hint="Whenever the edit needs no new flow."
    />
  </PanelSection>
</template>
