<script setup lang="ts">
// Steps on the left, the map and the timeline in the middle, properties on the right.
import { computed, type Component } from 'vue'
import MapOverlay from '../features/editing/overlay/MapOverlay.vue'
import EntityPanel from '../features/properties/EntityPanel.vue'
import { useEditing } from '../features/editing/store.ts'
import ImportedNotes from '../features/import/ImportedNotes.vue'
import MapView from './MapView.vue'
import { STEP_TITLES, STEPS, type Step } from '../state/steps.ts'
import { useProject } from '../state/store.ts'
import ReportStep from '../features/report/ReportStep.vue'
import BottomPanel from '../features/results/BottomPanel.vue'
import ResultsStep from '../features/results/ResultsStep.vue'
import BedStep from '../features/steps/BedStep.vue'
import BoundariesStep from '../features/steps/BoundariesStep.vue'
import MeshStep from '../features/steps/MeshStep.vue'
import ProblemList from '../features/steps/ProblemList.vue'
import RunStep from '../features/steps/RunStep.vue'
import SourcesStep from '../features/steps/SourcesStep.vue'
import StructuresStep from '../features/steps/StructuresStep.vue'
import StepList from '../features/steps/StepList.vue'
import StudiesStep from '../features/studies/StudiesStep.vue'
import StudyView from '../features/studies/StudyView.vue'
import ActionButton from '../ui/ActionButton.vue'
import { leaveField } from '../ui/focus.ts'
import PanelHeader from '../ui/PanelHeader.vue'
import AppToolbar from './AppToolbar.vue'
import { perform } from './commands.ts'
import MapNotice from './MapNotice.vue'
import PropertiesPanel from './PropertiesPanel.vue'

const PANELS: Record<Step, Component> = {
  mesh: MeshStep,
  bed: BedStep,
  boundaries: BoundariesStep,
  structures: StructuresStep,
  sources: SourcesStep,
  run: RunStep,
  results: ResultsStep,
  studies: StudiesStep,
  report: ReportStep,
}

const [project, editing] = [useProject(), useEditing()]
const thing = computed(() => (editing.selected?.step === project.step ? editing.selected : undefined))
const next = computed(() => STEPS[STEPS.indexOf(project.step) + 1])
/** Fields hold half-typed text, which must not carry over to another thing. */
const panelKey = computed(
  () => `${project.step === 'results' ? '' : project.scenario!.id} ${thing.value?.key ?? project.step}`,
)

function onMapPress({ target }: PointerEvent): void {
  if (target instanceof SVGElement) leaveField()
}
</script>

<template>
  <div class="workspace">
    <AppToolbar class="top" />
    <template v-if="project.scenario">
      <aside class="left">
        <StepList class="steps" />
        <ProblemList />
      </aside>
      <main>
        <div class="stage" @pointerdown.capture="onMapPress">
          <MapView><MapOverlay /></MapView>
          <MapNotice />
          <StudyView v-if="project.step === 'studies'" />
        </div>
        <BottomPanel />
      </main>
      <PropertiesPanel
        :key="panelKey"
        class="right"
        :place="panelKey"
        :title="thing?.title ?? STEP_TITLES[project.step]"
      >
        <EntityPanel v-if="thing" :thing="thing" />
        <template v-else>
          <PanelHeader :title="STEP_TITLES[project.step]">
            <ActionButton v-if="next" quaternary @click="project.step = next"
              >Next: {{ STEP_TITLES[next] }}</ActionButton
            >
          </PanelHeader>
          <ImportedNotes v-if="project.step === 'mesh' || project.step === 'run'" />
          <component :is="PANELS[project.step]" />
        </template>
      </PropertiesPanel>
    </template>
    <div v-else class="top nothing">
      <p>This project has no scenario.</p>
      <ActionButton primary icon="add" @click="perform('addScenario')">Add a scenario</ActionButton>
    </div>
  </div>
</template>

<style scoped>
.workspace {
  --left-width: clamp(232px, 15vw, 290px);
  display: grid;
  grid-template: auto minmax(0, 1fr) / var(--left-width) minmax(0, 1fr) clamp(340px, 20vw, 400px);
  min-width: 960px;
  height: 100%;
}
.top {
  grid-column: 1 / -1;
}
.left,
main {
  display: flex;
  flex-direction: column;
}
.left {
  border-right: 1px solid var(--line);
  background: var(--panel);
}
.steps {
  flex: 1;
  overflow: auto;
}
.stage {
  position: relative;
  flex: 1;
  min-height: 0;
  background: var(--map-bg);
}
.right {
  overflow: hidden auto;
  border-left: 1px solid var(--line);
  background: var(--panel);
}
.nothing {
  place-self: center;
  text-align: center;
}
</style>
