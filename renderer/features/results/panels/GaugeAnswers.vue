<!-- What reaches each gauge and passes each section. -->
<script setup lang="ts">
import { computed } from 'vue'
import { gaugePath, limitsOn } from '../../../../solver/index.ts'
import PanelSection from '../../../ui/PanelSection.vue'
import { useAnswers } from '../answers.ts'
import { own, sectionFigures } from '../curves/figures.ts'
import type { FinishedRun } from '../data/run.ts'
import FigureList from '../FigureList.vue'
import { substanceFigures, waterFigures } from './gauge-figures.ts'
import SettleLimit from './SettleLimit.vue'
import { badge } from './verdicts.ts'

const { run } = defineProps<{ run: FinishedRun }>()

const answers = useAnswers()

const cards = computed(() => {
  const { model } = run
  return model.gauges.flatMap(({ name }) => {
    const gauge = own(run.result.summary.gauges, name)
    if (!gauge) return []
    const water = waterFigures(model, name, gauge, answers.check)
    if (!model.substances.length)
      return [{ card: { heading: name, figures: water }, settle: { unfinished: false } }]
    return model.substances.map((substance, index) => {
      const answer = own(gauge.substances, substance.name)!
      const isThreshold = limitsOn(substance).every(({ side }) => side === 'upper')
      const remedy = answers.remedyAt(
        limitsOn(substance).map(({ figure }) => gaugePath(name, substance.name, figure)),
      )
      const card = {
        heading: `${substance.name} at ${name}`,
        figures: [
          ...substanceFigures(model, name, substance, answer, answers.check),
          ...(index ? [] : water.slice(0, -1)),
        ],
        verdict: isThreshold
          ? badge(answer.verdict, 'Over threshold', 'Under threshold')
          : badge(answer.verdict, 'Outside limits', 'Within limits'),
      }
      const reason =
        answer.reason ?? (answer.unfinished ? 'The run ended before all of it had passed.' : undefined)
      return { card, settle: { reason, unfinished: answer.unfinished, remedy } }
    })
  })
})
</script>

<template>
  <PanelSection title="At the gauges">
    <FigureList v-for="({ card, settle }, index) in cards" :key="index" v-bind="card">
      <SettleLimit v-bind="settle" />
    </FigureList>
    <p v-if="!cards.length" class="hint">Add a gauge under Sources to learn what reaches it, and when.</p>
  </PanelSection>
  <PanelSection v-if="run.model.sections.length" title="Through the sections">
    <FigureList
      v-for="(section, index) in run.model.sections"
      :key="index"
      :heading="section.name"
      :figures="sectionFigures(run.model, own(run.result.summary.sections, section.name)!)"
    />
  </PanelSection>
</template>
