<script setup lang="ts">
import { nameProblem } from '../state/names.ts'
import { useProject } from '../state/store.ts'
import { draftKeys } from '../features/steps/draft-keys.ts'
import BaseScenario from '../features/scenarios/BaseScenario.vue'
import ActionButton from '../ui/ActionButton.vue'
import AppDialog from '../ui/AppDialog.vue'
import TextField from '../ui/TextField.vue'

const emit = defineEmits<{ close: [] }>()
const project = useProject()
const key = draftKeys('Rename the scenario')
const checkName = (name: string): string | undefined =>
  nameProblem(
    name,
    project.info!.scenarios.map(({ draft }) => draft.name),
  )
const describe = (text: string): void =>
  project.edit('Describe the scenario', (draft) => void (draft.description = text || undefined))
</script>

<template>
  <AppDialog title="Scenario" :width="520" @close="emit('close')">
    <TextField v-bind="key('name')" label="Name" :check="checkName" />
    <TextField
      label="Description"
      multiline
      :model-value="project.draft!.description"
      @update:model-value="describe"
    />
    <BaseScenario />
    <template #footer><ActionButton primary @click="emit('close')">Done</ActionButton></template>
  </AppDialog>
</template>
