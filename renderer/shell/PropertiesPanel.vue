<script setup lang="ts">
// The panel on the right. Each step and each thing gets one of its own, which its refused entries lead back to.
import { useProject } from '../state/store.ts'
import { provideEntryScope } from '../ui/entry-scope.ts'

const { place, title } = defineProps<{ place: string; title: string }>()
const project = useProject()
const { step, selection } = project
const { id } = project.scenario!

provideEntryScope({
  key: place,
  title,
  scenario: step === 'results' || step === 'report' ? undefined : id,
  show() {
    if (step !== 'results') project.scenarioId = id
    project.step = step
    project.selection = selection
  },
})
</script>

<template>
  <aside aria-label="Properties"><slot /></aside>
</template>
