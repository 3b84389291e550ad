<!-- The most that a source may release before a gauge passes its threshold. -->
<script setup lang="ts">
import { computed, ref } from 'vue'
import { formatQuantity, type LargestLoad } from '../../../../solver/index.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'
import { useAnswers } from '../answers.ts'
import type { Figures } from '../curves/figures.ts'
import FigureList from '../FigureList.vue'

const NOTES: Record<LargestLoad['outcome'], string> = {
  found: 'With the same timing, and all else as it is.',
  unreached: 'This source does not reach the gauge during the run.',
  exceeded: 'The gauge passes the threshold even without this source.',
  'needs-run': 'Other sources or a background add to this gauge, so it takes a few transport runs to tell.',
}

const answers = useAnswers()
const gauges = computed(() => [...new Set(answers.loads.map(({ gauge }) => gauge))])
const chosen = ref<string>()
const gauge = computed(() => gauges.value.find((name) => name === chosen.value) ?? gauges.value[0])

function figuresOf({ largest, rate, factor, concentration, load, peak, threshold }: LargestLoad): Figures {
  const rows: [string, number | null, string][] = [
    ['Largest load', largest, 'kg'],
    ['As a rate', rate, 'g/s'],
    ['In the effluent', concentration, 'mg/L'],
    ['Against the load now', factor, 'times'],
    ['Load now', load, 'kg'],
    ['Peak now', peak, 'mg/L'],
    ['Threshold', threshold, 'mg/L'],
  ]
  return rows
    .filter(([, value]) => value !== null)
    .map(([name, value, unit]) => [name, formatQuantity(value, unit)])
}
</script>

<template>
  <PanelSection title="Largest load">
    <SelectField
      v-if="gauges.length"
      label="To protect"
      :model-value="gauge"
      :options="gauges.map((name) => ({ value: name, label: name }))"
      @update:model-value="chosen = $event"
    />
    <FigureList
      v-for="(load, index) in answers.loads.filter((each) => each.gauge === gauge)"
      :key="index"
      :heading="`${load.substance} from ${load.source}`"
      :figures="figuresOf(load)"
    >
      <p class="hint">
        {{ NOTES[load.outcome] }}
        <template v-if="load.outcome === 'found' && load.method === 'superposition'"
          >It is an estimate.</template
        >
        <template v-if="load.stillRising">
          The gauge was still rising at the end, so a longer run would allow less.</template
        >
      </p>
      <div v-if="load.outcome === 'needs-run'" class="button-row">
        <ActionButton icon="run" @click="answers.findLoad(load)">Find the largest load</ActionButton>
      </div>
    </FigureList>
    <p v-if="!gauges.length" class="hint">
      {{ answers.busy ? 'Working it out…' : 'It needs a source, a gauge, and a substance with a threshold.' }}
    </p>
  </PanelSection>
</template>
