<script setup lang="ts">
import { computed } from 'vue'
import { DEFAULT_GRAVITY, flowSettings, usesSubgrid } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import CheckField from '../../ui/CheckField.vue'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import ViscosityFields from './ViscosityFields.vue'
import { draftKeys, settingKeys } from './draft-keys.ts'

const project = useProject()
const flow = computed(() => flowSettings(project.draft!))
const key = settingKeys('flow')
const caseKey = draftKeys('Change gravity')

const isTuned = computed(
  () =>
    Object.keys(project.draft!.flow ?? {}).some((name) => name !== 'steady' && name !== 'viscosity') ||
    project.draft!.gravity !== undefined,
)

const SCHEMES = [
  { value: 'kinetic', label: 'Kinetic' },
  { value: 'central-upwind', label: 'Central-upwind' },
] as const
const ORDERS = [
  { value: 1, label: 'First: faster' },
  { value: 2, label: 'Second: sharper' },
] as const
</script>

<template>
  <PanelSection title="Flow">
    <CheckField
      v-bind="key('steady')"
      label="Steady flow"
      hint="Run the water until it stops changing, then hold it for the whole duration."
    />
    <ViscosityFields />
  </PanelSection>
  <PanelSection title="Numerical settings of the flow" folded :in-use="isTuned">
    <SelectField v-bind="key('scheme')" label="Scheme" :model-value="flow.scheme" :options="SCHEMES" />
    <SelectField
      v-bind="key('order')"
      label="Order"
      name="Order of the flow"
      :model-value="flow.order"
      :options="ORDERS"
    />
    <CheckField
      v-if="flow.scheme === 'kinetic'"
      v-bind="key('subgrid')"
      label="Terrain within cells"
      hint="Cells and faces take their volume and conveyance from the terrain between the nodes. Without it, levels on a coarse mesh stand too high."
      :model-value="usesSubgrid(project.draft!)"
    />
    <NumberField
      v-if="flow.scheme === 'central-upwind'"
      v-bind="key('theta')"
      label="Limiter θ"
      optional
      :placeholder="String(flow.theta)"
      hint="From 1, the most damped, to 2, the sharpest."
      :min="1"
      :max="2"
    />
    <NumberField
      v-bind="key('cfl')"
      label="CFL number"
      optional
      placeholder="fastest safe step"
      :above="0"
      :max="1"
    />
    <CheckField
      v-if="flow.cfl === null"
      v-bind="key('localSteps')"
      label="Local time steps"
      hint="A few small cells do not set the pace for all."
      :model-value="flow.localSteps"
    />
    <NumberField
      v-bind="caseKey('gravity')"
      label="Gravity"
      unit="m/s²"
      optional
      :placeholder="String(DEFAULT_GRAVITY)"
      :above="0"
    />
  </PanelSection>
</template>
