<script setup lang="ts">
import { computed } from 'vue'
import { LIMITS, transportSettings } from '../../../solver/index.ts'
import { isChannel } from '../editing/items.ts'
import { useProject } from '../../state/store.ts'
import CheckField from '../../ui/CheckField.vue'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import DeadZoneSettings from './DeadZoneSettings.vue'
import DispersionSettings from './DispersionSettings.vue'
import { settingKeys } from './draft-keys.ts'
import RefineSetting from './RefineSetting.vue'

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
    <RefineSetting v-if="method !== 'every-step' && !isChannel(project.draft!)" />
    <DispersionSettings />
    <CheckField
      v-model="project.autoRun"
      label="Update the results after each edit"
      hint="Whenever the edit needs no new flow."
    />
  </PanelSection>
  <DeadZoneSettings />
</template>
