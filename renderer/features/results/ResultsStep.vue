<!-- The Results step's panel. -->
<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue'
import { staleSentence } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import PanelSection from '../../ui/PanelSection.vue'
import ProblemNote from '../../ui/ProblemNote.vue'
import { runScenario } from '../scenarios/actions.ts'
import { useAnswers } from './answers.ts'
import { useBackward } from './backward.ts'
import BesideChoice from './BesideChoice.vue'
import { costFigures } from './curves/figures.ts'
import DataExport from './export/DataExport.vue'
import PictureExport from './export/PictureExport.vue'
import FigureList from './FigureList.vue'
import BackwardQuestion from './panels/BackwardQuestion.vue'
import ColourChoice from './panels/ColourChoice.vue'
import GaugeAnswers from './panels/GaugeAnswers.vue'
import LayerChoice from './panels/LayerChoice.vue'
import LoadAnswers from './panels/LoadAnswers.vue'
import MeshCheck from './panels/MeshCheck.vue'
import ObservationList from './panels/ObservationList.vue'
import QuantityChoice from './panels/QuantityChoice.vue'
import RunChecks from './panels/RunChecks.vue'
import ZoneAnswers from './panels/ZoneAnswers.vue'
import { pictureColouring } from './scene.ts'
import { settings } from './settings.ts'
import { useResults } from './store.ts'
import TabRow from './TabRow.vue'

const project = useProject()
const results = useResults()
const answers = useAnswers()
const backward = useBackward()

const isMap = computed(() => results.run?.model.mesh.kind === 'triangles')
const colouring = computed(() => backward.colouring ?? (results.picture && pictureColouring(results.picture)))
const tabs = computed(() => {
  const warnings = results.finished?.result.warnings.length
  return [
    { value: 'map', label: isMap.value ? 'Map' : 'Profile' },
    { value: 'answers', label: 'Answers' },
    { value: 'checks', label: warnings ? `Checks (${warnings})` : 'Checks' },
    { value: 'export', label: 'Export' },
  ] as const
})
const canRun = computed(
  () => !project.running && project.built?.errors.length === 0 && Boolean(project.built.mesh),
)

const root = useTemplateRef('root')
watch(
  () => settings.side,
  () => root.value?.parentElement?.scrollTo({ top: 0 }),
)
</script>

<template>
  <div v-if="results.run" ref="root" class="results-step">
    <TabRow
      :model-value="settings.side"
      class="sides"
      :tabs
      label="Results"
      @update:model-value="settings.side = $event!"
    />
    <PanelSection v-if="project.scenario?.stale && !project.running"
      ><ProblemNote
        kind="warning"
        :problem="{ cause: staleSentence(project.draft!.name, project.scenario.stale) }"
    /></PanelSection>
    <template v-if="settings.side === 'map'">
      <QuantityChoice :run="results.run" />
      <BesideChoice v-if="isMap && results.finished && !backward.colouring" :run="results.run" />
      <ColourChoice v-if="isMap && colouring" :colouring />
      <LayerChoice :run="results.run" />
      <PanelSection v-if="project.draft?.description" title="About this scenario">
        <p class="hint">{{ project.draft.description }}</p>
        <FigureList v-if="results.finished" :figures="costFigures(results.finished)" />
      </PanelSection>
    </template>
    <template v-else-if="settings.side === 'export'">
      <PictureExport :run="results.run" />
      <DataExport />
    </template>
    <template v-else-if="results.finished">
      <PanelSection v-if="answers.problem"
        ><ProblemNote kind="error" :problem="answers.problem"
      /></PanelSection>
      <template v-if="settings.side === 'answers'">
        <MeshCheck :run="results.finished" />
        <GaugeAnswers :run="results.finished" />
        <template v-if="results.finished.model.substances.length">
          <ZoneAnswers :run="results.finished" />
          <LoadAnswers :run="results.finished" />
        </template>
        <BackwardQuestion :run="results.finished" />
      </template>
      <template v-else>
        <ObservationList :run="results.finished" />
        <RunChecks :run="results.finished" />
      </template>
    </template>
    <PanelSection v-else><p class="hint">These are known when the run has ended.</p></PanelSection>
  </div>
  <div v-else>
    <PanelSection>
      <ProblemNote v-if="results.problem" kind="error" :problem="results.problem" />
      <p v-if="project.running" class="hint">The results show here as the run makes them.</p>
      <p v-else-if="project.scenario?.results === 'none'" class="hint">This scenario has not been run.</p>
      <div v-if="!project.running" class="button-row">
        <ActionButton v-if="canRun" icon="run" primary @click="runScenario">Run it now</ActionButton>
        <ActionButton v-else @click="project.step = 'run'">See what it needs</ActionButton>
      </div>
    </PanelSection>
    <DataExport v-if="project.built?.mesh" />
  </div>
</template>

<style scoped>
.sides {
  position: sticky;
  top: 0;
  z-index: 2;
  padding-top: 4px;
  background: var(--panel);
}
</style>
