<!-- What reaches each gauge and passes each section. -->
<script setup lang="ts">
import { computed } from 'vue'
import PanelSection from '../../../ui/PanelSection.vue'
import { own, sectionFigures, substanceFigures, waterFigures } from '../curves/figures.ts'
import type { FinishedRun } from '../data/run.ts'
import FigureList, { type Verdict } from '../FigureList.vue'

const { run } = defineProps<{ run: FinishedRun }>()

function verdictOn(peak: number, threshold: number | null): Verdict | undefined {
  if (threshold === null) return undefined
  return peak > threshold
    ? { text: 'Over threshold', tone: 'danger' }
    : { text: 'Under threshold', tone: 'good' }
}

const cards = computed(() => {
  const { gauges, substances, startDate } = run.model
  return gauges.flatMap(({ name }) => {
    const gauge = own(run.result.summary.gauges, name)
    if (!gauge) return []
    const water = waterFigures(gauge, startDate)
    if (!substances.length) return [{ heading: name, figures: water }]
    return substances.map((substance, index) => {
      const answer = own(gauge.substances, substance.name)!
      return {
        heading: `${substance.name} at ${name}`,
        figures: [
          ...substanceFigures(answer, substance.threshold, startDate),
          ...(index ? [] : water.slice(0, -1)),
        ],
        verdict: verdictOn(answer.peak, substance.threshold),
      }
    })
  })
})
</script>

<template>
  <PanelSection title="At the gauges">
    <FigureList v-for="(card, index) in cards" :key="index" v-bind="card" />
    <p v-if="!cards.length" class="hint">Add a gauge under Sources to learn what reaches it, and when.</p>
  </PanelSection>
  <PanelSection v-if="run.model.sections.length" title="Through the sections">
    <FigureList
      v-for="(section, index) in run.model.sections"
      :key="index"
      :heading="section.name"
      :figures="sectionFigures(own(run.result.summary.sections, section.name)!)"
    />
  </PanelSection>
</template>
