<!-- Over the results: why they cannot be shown, or should not be taken as they are. -->
<script setup lang="ts">
import { computed } from 'vue'
import { describeProblem } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import AppIcon from '../../ui/AppIcon.vue'
import { useResults } from './store.ts'

const project = useProject()
const results = useResults()

const note = computed(() => {
  if (results.problem) return { icon: 'error', text: describeProblem(results.problem) } as const
  if (project.running || project.tool || project.scenario?.outOfDate) return null
  return results.finished ? null : ({ icon: 'warning', text: 'This run did not finish.' } as const)
})
</script>

<template>
  <div v-if="note" class="result-note map-card" :class="note.icon" role="status">
    <AppIcon :name="note.icon" :size="15" />
    <span>{{ note.text }}</span>
  </div>
</template>

<style scoped>
.result-note {
  position: absolute;
  top: 10px;
  left: 10px;
  display: flex;
  gap: 6px;
  max-width: calc(100% - 250px);
  padding: 4px 9px;
  color: var(--warning);
  font-size: 12px;
  animation: appear 0.15s 0.4s backwards;
  pointer-events: none;
}
.result-note > :first-child {
  flex: none;
  margin-top: 1px;
}
.error {
  color: var(--danger);
}
@keyframes appear {
  from {
    opacity: 0;
  }
}
</style>
