<!-- The button that gives every answer a range, and what the check found. -->
<script setup lang="ts">
import { computed } from 'vue'
import { describeCheck, figureName } from '../../../../solver/index.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import { useAnswers } from '../answers.ts'
import type { FinishedRun } from '../data/run.ts'
import { useSettling } from '../settling.ts'

/** More answers than this that do not converge are only counted. */
const MOST_NAMED = 3

const { run } = defineProps<{ run: FinishedRun }>()

const answers = useAnswers()
const settling = useSettling()
const wide = computed(() => answers.check?.answers.filter(({ trend }) => trend === 'diverges') ?? [])
const names = computed(() =>
  wide.value.slice(0, MOST_NAMED).map((answer) => Object.values(figureName(answer)).join(', ')),
)
</script>

<template>
  <PanelSection v-if="run.model.gauges.length || answers.zones.length" title="How sure the answers are">
    <p class="hint">{{ describeCheck(answers.check) }}</p>
    <p v-if="wide.length" class="hint">
      {{ names.join('; ') }}{{ wide.length > MOST_NAMED ? '; and more' : '' }}. {{ wide[0].reason }}
    </p>
    <div v-if="!answers.check" class="button-row">
      <ActionButton
        icon="run"
        title="Runs the scenario on coarser and finer cells. It takes about ten times as long as a run."
        :disabled="!settling.isFree"
        @click="settling.check()"
        >Check the mesh</ActionButton
      >
    </div>
  </PanelSection>
</template>
