<script setup lang="ts">
import { computed } from 'vue'
import { comparisonChart, fitFigures } from '../../../../solver/index.ts'
import SelectField from '../../../ui/SelectField.vue'
import { useAnswers } from '../answers.ts'
import FigureList from '../FigureList.vue'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'
import CurveTab from './CurveTab.vue'

const results = useResults()
const answers = useAnswers()
const shown = computed(() => answers.comparison)
const charts = computed(() =>
  shown.value && results.run ? [comparisonChart(results.run.model, shown.value)] : [],
)
const empty = computed(() => {
  if (answers.busy) return 'Comparing…'
  return results.finished
    ? 'These observations cannot be compared. See the problems on the left, or run the scenario again.'
    : 'Observations are compared when the run has ended.'
})
</script>

<template>
  <CurveTab :charts :problem="answers.problem" :empty>
    <template v-if="shown" #default>
      <SelectField
        :model-value="answers.comparisons.indexOf(shown)"
        name="Observations"
        :options="answers.comparisons.map(({ name }, value) => ({ value, label: name }))"
        @update:model-value="settings.observation = $event"
      />
      <FigureList :figures="fitFigures(shown.fit, shown.unit)" />
    </template>
  </CurveTab>
</template>
