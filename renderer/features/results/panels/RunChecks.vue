<!-- The run's warnings, budgets and cost. -->
<script setup lang="ts">
import { amountUnit, substanceNamed } from '../../../../solver/index.ts'
import { inWindowWords } from '../../editing/wording.ts'
import { useMap } from '../../../map/store.ts'
import IconButton from '../../../ui/IconButton.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import ProblemNote from '../../../ui/ProblemNote.vue'
import { budgetFigures, costFigures } from '../curves/figures.ts'
import type { FinishedRun } from '../data/run.ts'
import FigureList from '../FigureList.vue'

const { run } = defineProps<{ run: FinishedRun }>()

const map = useMap()
</script>

<template>
  <PanelSection v-if="run.result.warnings.length" title="Warnings">
    <ProblemNote
      v-for="(problem, index) in run.result.warnings"
      :key="index"
      kind="warning"
      :problem="inWindowWords(problem)"
    >
      <IconButton v-if="problem.at" icon="locate" label="Show on the map" @click="map.focusOn(problem.at)" />
    </ProblemNote>
  </PanelSection>
  <PanelSection title="Budgets">
    <FigureList heading="Water" :figures="budgetFigures(run.result.summary.flow.volume, 'm³')" />
    <FigureList
      v-for="[name, { mass }] in Object.entries(run.result.summary.substances)"
      :key="name"
      :heading="name"
      :figures="budgetFigures(mass, amountUnit(substanceNamed(run.model, name)))"
    />
  </PanelSection>
  <PanelSection title="Computation"><FigureList :figures="costFigures(run)" /></PanelSection>
</template>
