<script setup lang="ts">
import { NTab, NTabs } from 'naive-ui'
import { computed, watch } from 'vue'
import { formatDuration } from '../../../solver/index.ts'
import FindingNote from '../editing/FindingNote.vue'
import { savedState } from '../../state/saved-state.ts'
import { needsRun, runAll, runScenario } from '../scenarios/actions.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import PanelSection from '../../ui/PanelSection.vue'
import FlowSettings from './FlowSettings.vue'
import { phaseText, timeLeftText } from './progress.ts'
import ProgressBar from './ProgressBar.vue'
import RunSummary from './RunSummary.vue'
import TimeSettings from './TimeSettings.vue'
import TransportSettings from './TransportSettings.vue'

const project = useProject()
const scenario = computed(() => project.scenario!)
const tab = savedState<'settings' | 'summary'>('runTab', 'settings')
const finished = computed(() => scenario.value.results === 'complete')
const errors = computed(() => (project.draft!.mesh ? (project.built?.errors.length ?? 0) : 0))
const going = computed(() => project.info!.scenarios.filter(({ id }) => project.runningIds.includes(id)))

watch(
  () => project.running && !project.replaying,
  (running) => {
    if (!running && !needsRun(scenario.value)) tab.value = 'summary'
  },
)

const outlook = computed(() => {
  if (!project.draft!.mesh) return 'The model needs a mesh before it can run.'
  if (errors.value > 0) return 'Mend the errors on the left before running.'
  if (scenario.value.resumable) return 'The run was stopped. It goes on from its last checkpoint.'
  if (!needsRun(scenario.value)) return 'The results are up to date.'
  if (!project.built) return 'Checking the model…'
  return project.built.needsFlow
    ? 'Ready. The flow is computed and stored, then the transport.'
    : 'Ready. A stored flow fits, so only the transport is computed.'
})
</script>

<template>
  <PanelSection>
    <template v-if="project.running">
      <div v-for="{ id, draft } in going" :key="id" class="going">
        <div class="line">
          <span class="clipped">{{
            going.length > 1 || id !== scenario.id ? draft.name : phaseText(project.progresses.get(id))
          }}</span>
          <span class="hint">{{ timeLeftText(project.progresses.get(id)) }}</span>
        </div>
        <ProgressBar :fraction="project.progresses.get(id)?.fraction ?? 0" />
        <span class="hint" :style="{ visibility: project.progresses.has(id) ? undefined : 'hidden' }">
          {{ formatDuration(project.progresses.get(id)?.time ?? 0) }}
          {{ project.progresses.get(id)?.phase === 'settling' ? '' : `of ${formatDuration(draft.duration)}` }}
          simulated
        </span>
      </div>
      <ActionButton icon="stop" @click="project.cancel">Cancel the run</ActionButton>
    </template>
    <template v-else>
      <FindingNote v-if="project.failure" kind="error" :problem="project.failure" />
      <div role="status">{{ outlook }}</div>
      <div class="button-row">
        <ActionButton
          v-if="needsRun(scenario)"
          class="wide"
          primary
          icon="run"
          :disabled="!project.draft!.mesh || errors > 0"
          @click="runScenario"
        >
          {{ scenario.resumable ? 'Resume the run' : 'Run this scenario' }}
        </ActionButton>
        <ActionButton v-else class="wide" primary @click="project.step = 'results'"
          >See the results</ActionButton
        >
        <ActionButton v-if="project.info!.scenarios.length > 1" @click="runAll">Run all</ActionButton>
      </div>
    </template>
  </PanelSection>
  <NTabs v-if="finished" v-model:value="tab" type="line" size="small" :tabs-padding="14">
    <NTab name="settings" role="tab">Settings</NTab>
    <NTab name="summary" role="tab">Summary</NTab>
  </NTabs>
  <RunSummary v-if="finished && tab === 'summary'" />
  <template v-else>
    <TimeSettings />
    <FlowSettings />
    <TransportSettings />
  </template>
</template>

<style scoped>
.going {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
}
.line {
  display: flex;
  justify-content: space-between;
  gap: 8px;
  white-space: nowrap;
}
.wide {
  flex: 1;
}
</style>
