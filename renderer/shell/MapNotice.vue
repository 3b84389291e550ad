<script setup lang="ts">
// What the map is waiting for, or why its results no longer hold.
import { NSpin } from 'naive-ui'
import { computed } from 'vue'
import { api } from '../host/api.ts'
import { useProject } from '../state/store.ts'
import ActionButton from '../ui/ActionButton.vue'
import AppIcon from '../ui/AppIcon.vue'
import { perform } from './commands.ts'

const project = useProject()

const stale = computed(() => {
  const { scenario, built, running } = project
  if (!scenario?.outOfDate || scenario.results === 'none' || running || !built) return undefined
  if (built.errors.length > 0) return 'The results are out of date, and the model has errors.'
  if (scenario.stale === 'earlier method')
    return 'Out of date: computed by methods that have since been corrected.'
  if (scenario.stale === 'coarse') return 'A first answer on coarse cells, not yet refined.'
  return built.needsFlow
    ? 'Out of date: this edit needs a new flow.'
    : 'Out of date: only the transport must be run again.'
})
const empty = computed(
  () => !project.draft!.mesh && project.draft!.bed === undefined && !project.draft!.background,
)
</script>

<template>
  <template v-if="!project.tool">
    <div v-if="stale" class="map-banner late" role="status">
      <AppIcon name="stale" class="stale" />
      {{ stale }}
      <ActionButton v-if="project.built!.errors.length === 0" @click="perform('run')">Run now</ActionButton>
    </div>
    <div v-if="project.refining && !project.building" class="map-banner" role="status">
      <NSpin :size="14" />
      A first answer on coarse cells. Refining…
    </div>
    <div v-if="project.building" class="map-banner late" role="status">
      <NSpin :size="14" />
      Building the model…
      <ActionButton @click="api.cancel('building')">Cancel</ActionButton>
    </div>
    <div v-if="empty" class="empty">
      <AppIcon name="import" :size="34" />
      <span>Drop a terrain, an outline or a mesh here</span>
      <span class="hint">or choose a way to start on the right.</span>
    </div>
  </template>
</template>

<style scoped>
/* Most edits are dealt with before these would show. */
.late {
  min-height: 42px;
  animation: appear 0s 0.5s backwards;
}
@keyframes appear {
  from {
    visibility: hidden;
  }
}
.stale {
  color: var(--warning);
}
.late:has(+ .late) {
  z-index: 2;
}
.empty {
  position: absolute;
  inset: 0;
  display: grid;
  place-content: center;
  place-items: center;
  gap: 4px;
  color: var(--muted);
  font-size: 15px;
  pointer-events: none;
}
</style>
