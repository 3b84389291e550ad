<!-- The most that a source may release before a gauge passes its threshold. -->
<script setup lang="ts">
import { computed, ref } from 'vue'
import {
  formatAllowed,
  formatQuantity,
  limitOnLoad,
  loadCaveat,
  loadUnits,
  type LargestLoad,
} from '../../../../solver/index.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'
import { useAnswers } from '../answers.ts'
import type { Figures } from '../curves/figures.ts'
import type { FinishedRun } from '../data/run.ts'
import FigureList from '../FigureList.vue'
import { badge } from './verdicts.ts'

const { run } = defineProps<{ run: FinishedRun }>()

const answers = useAnswers()
const gauges = computed(() => [...new Set(answers.loads.map(({ gauge }) => gauge))])
const chosen = ref<string>()
const gauge = computed(() => gauges.value.find((name) => name === chosen.value) ?? gauges.value[0])

function figuresOf(load: LargestLoad): Figures {
  const units = loadUnits(run.model, load)
  const isLower = load.limitedBy === 'minimum'
  const rows: [string, number | null, string, typeof formatAllowed][] = [
    [load.stillRising ? 'Safe whatever comes' : 'Largest load', load.largest, units.largest, formatAllowed],
    ['As a rate', load.rate, units.rate, formatAllowed],
    ['In the effluent', load.concentration, units.concentration, formatAllowed],
    ['Against the load now', load.factor, 'times', formatAllowed],
    ['Load now', load.load, units.largest, formatQuantity],
    [isLower ? 'Lowest now' : 'Peak now', load.peak, units.limit, formatQuantity],
    [isLower ? 'Minimum' : 'Threshold', load.threshold, units.limit, formatQuantity],
  ]
  return rows
    .filter(([, value]) => value !== null)
    .map(([name, value, unit, format]) => [name, format(value, unit)])
}

function noteOn(load: LargestLoad): string {
  const notes = {
    found: `It is set by ${limitOnLoad(load)}, with the same timing and all else as it is.${load.method === 'superposition' ? ' It is an estimate.' : ''}`,
    unreached: 'This source does not reach the gauge during the run.',
    exceeded: `Even without this load, the river passes ${limitOnLoad(load)}.`,
    'needs-run': `${load.limitOf ? 'It acts through reactions or a running mean' : 'Other sources or a background add to it'}, so it takes a few transport runs to tell.`,
  }
  return `${notes[load.outcome]} ${loadCaveat(load)}`
}

const isOpen = ({ settled, outcome }: LargestLoad): boolean => !settled && outcome !== 'needs-run'
</script>

<template>
  <PanelSection title="Largest load">
    <SelectField
      v-if="gauge || gauges.length > 1"
      label="To protect"
      :model-value="gauge"
      :options="gauges.map((name) => ({ value: name, label: name || 'The whole river' }))"
      @update:model-value="chosen = $event"
    />
    <FigureList
      v-for="(load, index) in answers.loads.filter((each) => each.gauge === gauge)"
      :key="index"
      :heading="`${load.substance} from ${load.source}${load.limitOf && load.limitOf !== load.substance ? `, for ${load.limitOf}` : ''}`"
      :figures="figuresOf(load)"
      :verdict="badge(isOpen(load) ? 'not settled' : null, '', '')"
    >
      <p class="hint">{{ noteOn(load) }}</p>
      <div v-if="load.outcome === 'needs-run' || load.method === 'superposition'" class="button-row">
        <ActionButton icon="run" @click="answers.findLoad(load)">Find the largest load</ActionButton>
      </div>
    </FigureList>
    <p v-if="!gauges.length" class="hint">
      {{
        answers.busy
          ? 'Working it out…'
          : 'It needs a source, a substance with a threshold, and a gauge or a limit on the zone.'
      }}
    </p>
  </PanelSection>
</template>
