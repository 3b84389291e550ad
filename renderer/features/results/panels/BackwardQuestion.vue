<script setup lang="ts">
import { computed, ref } from 'vue'
import { formatDuration, shownUnit, type Point } from '../../../../solver/index.ts'
import { useProject } from '../../../state/store.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import ProblemNote from '../../../ui/ProblemNote.vue'
import SelectField from '../../../ui/SelectField.vue'
import TimeField from '../../../ui/TimeField.vue'
import { useBackward } from '../backward.ts'
import type { FinishedRun } from '../data/run.ts'
import { useResults } from '../store.ts'

const { run } = defineProps<{ run: FinishedRun }>()

const NONE = ''
const project = useProject()
const results = useResults()
const backward = useBackward()
const asked = backward.answer?.question
const chosenGauge = ref(typeof asked?.gauge === 'string' ? asked.gauge : undefined)
const chosenSubstance = ref(asked && (asked.substance ?? NONE))
const time = ref(asked?.time)
const spillTime = ref(asked?.spillTime)

const named = (things: { name: string }[]): { value: string; label: string }[] =>
  things.map(({ name }) => ({ value: name, label: name }))
const gauges = computed(() => named(run.model.gauges))
const gauge = computed(
  () => (gauges.value.find(({ value }) => value === chosenGauge.value) ?? gauges.value[0])?.value,
)
const substances = computed(() => [
  ...named(run.model.substances),
  { value: NONE, label: 'One that never decays' },
])
const substance = computed(
  () => (substances.value.find(({ value }) => value === chosenSubstance.value) ?? substances.value[0]).value,
)
const steady = computed(() => run.model.flow.steady)
/** The timeline's time: by the end of the run, most spills have long passed the intake. */
const usualTime = computed(() => (results.time > (spillTime.value ?? 0) ? results.time : run.model.duration))

const ask = (intake: string | Point): Promise<void> =>
  backward.ask({
    gauge: intake,
    substance: substance.value || undefined,
    time: steady.value ? undefined : (time.value ?? usualTime.value),
    spillTime: steady.value ? undefined : spillTime.value,
  })

function askAtPoint(): void {
  project.tool = { takes: 'point', prompt: 'Click where the intake is.', finish: ([at]) => void ask(at) }
}
</script>

<template>
  <PanelSection v-if="!gauges.length && run.model.mesh.kind === 'channel'" title="Where could it come from?">
    <p class="hint">It needs a gauge at the intake.</p>
  </PanelSection>
  <PanelSection v-else title="Where could it come from?">
    <p class="hint">
      <template v-if="steady"
        >Maps the peak that 1&nbsp;{{ shownUnit('kg').symbol }} spilled at each place would cause at an
        intake, and the warning time.</template
      >
      <template v-else
        >Maps the concentration that 1&nbsp;{{ shownUnit('kg').symbol }} spilled at each place would cause at
        an intake at a chosen time.</template
      >
    </p>
    <SelectField
      v-if="gauges.length"
      label="Intake"
      :model-value="gauge"
      :options="gauges"
      @update:model-value="chosenGauge = $event"
    />
    <SelectField
      v-if="run.model.substances.some(({ decayRate }) => decayRate > 0)"
      label="Spilled substance"
      :model-value="substance"
      :options="substances"
      @update:model-value="chosenSubstance = $event"
    />
    <template v-if="!steady">
      <TimeField v-model="spillTime" label="Spilled at" optional placeholder="0" :min="0" />
      <TimeField
        v-model="time"
        label="Measured at"
        optional
        :placeholder="formatDuration(usualTime)"
        :above="0"
      />
    </template>
    <div class="button-row">
      <ActionButton v-if="gauges.length" icon="run" @click="ask(gauge)">Trace back</ActionButton>
      <ActionButton v-if="run.model.mesh.kind === 'triangles'" icon="locate" @click="askAtPoint"
        >From a point…</ActionButton
      >
    </div>
    <SelectField
      v-if="backward.answer"
      label="Show"
      name="Backward map"
      :model-value="backward.shown ?? -1"
      :options="[
        ...backward.answer.maps.map(({ title }, value) => ({ value, label: title })),
        { value: -1, label: 'The results again' },
      ]"
      @update:model-value="backward.shown = $event < 0 ? null : $event"
    />
    <ProblemNote v-for="(problem, index) in backward.answer?.warnings" :key="index" kind="warning" :problem />
  </PanelSection>
</template>
