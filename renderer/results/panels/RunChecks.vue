<!-- The run's warnings, budgets and cost. -->
<script setup lang="ts">
import { computed } from 'vue'
import { formatDuration, formatFixed } from '../../../solver/analysis/format.ts'
import { useMap } from '../../map/store.ts'
import IconButton from '../../ui/IconButton.vue'
import PanelSection from '../../ui/PanelSection.vue'
import ProblemNote from '../../ui/ProblemNote.vue'
import { budgetFigures, type Figures } from '../curves/figures.ts'
import type { FinishedRun } from '../data/run.ts'
import FigureList from '../FigureList.vue'

const { run } = defineProps<{ run: FinishedRun }>()

const map = useMap()
const cost = computed((): Figures => {
  const { flow, transport } = run.result.summary
  const steps = (work: { steps: number; seconds: number }): string =>
    `${formatFixed(work.steps, 0)} ${work.steps === 1 ? 'step' : 'steps'} in ${formatDuration(work.seconds)}`
  return [
    ['Flow', flow.reused ? 'Stored by an earlier run' : steps(flow)],
    ['Transport', run.model.substances.length ? steps(transport) : 'None'],
  ]
})
</script>

<template>
  <PanelSection v-if="run.result.warnings.length" title="Warnings">
    <ProblemNote v-for="(problem, index) in run.result.warnings" :key="index" kind="warning" :problem>
      <IconButton v-if="problem.at" icon="locate" label="Show on the map" @click="map.focusOn(problem.at)" />
    </ProblemNote>
  </PanelSection>
  <PanelSection title="Budgets">
    <FigureList heading="Water" :figures="budgetFigures(run.result.summary.flow.volume, 'm³')" />
    <FigureList
      v-for="[name, { mass }] in Object.entries(run.result.summary.substances)"
      :key="name"
      :heading="name"
      :figures="budgetFigures(mass, 'kg')"
    />
  </PanelSection>
  <PanelSection title="Computation"><FigureList :figures="cost" /></PanelSection>
</template>
