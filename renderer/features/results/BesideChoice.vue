<script setup lang="ts">
import { computed } from 'vue'
import { VARIABLES, type VariableKind } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import { scenarioLabel } from './beside.ts'
import type { Run } from './data/run.ts'
import { settings } from './settings.ts'
import { isAvailable, useResults } from './store.ts'

const { run } = defineProps<{ run: Run }>()
const [project, results] = [useProject(), useResults()]

const NOTHING = -1
const SAME = ''
const scenarios = computed(() => [
  { value: NOTHING, label: 'Nothing' },
  ...project
    .info!.scenarios.filter(({ results }) => results === 'complete')
    .map((scenario) => ({ value: scenario.id, label: scenarioLabel(scenario) })),
])
const kinds = computed(() => [
  { value: SAME, label: 'The same' },
  ...(Object.keys(VARIABLES) as VariableKind[])
    .filter((kind) => isAvailable(kind, run))
    .map((value) => ({ value, label: VARIABLES[value].name })),
])

function choose(id: number): void {
  settings.beside = id === NOTHING ? null : id
  // A scenario beside itself is of use only with another quantity.
  if (id === run.scenario) settings.besideKind ??= results.choice.kind === 'speed' ? 'depth' : 'speed'
  else if (id === NOTHING) settings.besideKind = null
}
</script>

<template>
  <PanelSection title="Side by side">
    <SelectField
      label="Second map"
      :model-value="results.besideRequest?.scenario.id ?? NOTHING"
      :options="scenarios"
      @update:model-value="choose"
    />
    <SelectField
      v-if="results.besideRequest"
      label="Showing"
      name="Quantity of the second map"
      :model-value="settings.besideKind ?? SAME"
      :options="kinds"
      @update:model-value="settings.besideKind = ($event || null) as VariableKind | null"
    />
  </PanelSection>
</template>
