<!-- Importing observations, and how well the model fits them. -->
<script setup lang="ts">
import { computed, ref } from 'vue'
import { fitFigures } from '../../../../solver/index.ts'
import { importFor } from '../../import/importing.ts'
import { MARKS_PURPOSE, observedPurpose } from '../../import/observations.ts'
import { useProject } from '../../../state/store.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import IconButton from '../../../ui/IconButton.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'
import { useAnswers } from '../answers.ts'
import { chosenQuantity, pointQuantities } from '../curves/time-charts.ts'
import type { Run } from '../data/run.ts'
import FigureList from '../FigureList.vue'
import { settings, showTab } from '../settings.ts'

const { run } = defineProps<{ run: Run }>()

const project = useProject()
const answers = useAnswers()
const chosenGauge = ref<string>()
const chosen = ref('level')
const gauges = computed(() =>
  run.model.gauges
    .filter(({ name }) => project.draft?.gauges?.some((each) => each.name === name))
    .map(({ name }) => ({ value: name, label: name })),
)
const gauge = computed(
  () => (gauges.value.find(({ value }) => value === chosenGauge.value) ?? gauges.value[0])?.value,
)
const quantities = computed(() => pointQuantities(run.model))
const entries = computed(
  () =>
    project.draft?.observations?.map(({ name }) => ({
      name,
      found: answers.comparisons.find((each) => each.name === name),
    })) ?? [],
)

function show(index: number): void {
  settings.observation = index
  showTab('observations')
}

async function importSeries(): Promise<void> {
  const { water, substance } = chosenQuantity(quantities.value, chosen.value)
  const purpose = observedPurpose(gauge.value, water ?? substance!.name, water ?? 'concentration')
  await importFor([purpose], undefined, `Observations at ${gauge.value}`)
}

const importMarks = (): Promise<unknown> => importFor([MARKS_PURPOSE], undefined, MARKS_PURPOSE.label)

function remove(index: number): void {
  project.edit('Delete observations', (draft) => {
    draft.observations?.splice(index, 1)
    if (!draft.observations?.length) delete draft.observations
  })
}
</script>

<template>
  <PanelSection title="Observations">
    <FigureList
      v-for="({ name, found }, index) in entries"
      :key="index"
      :heading="name"
      :figures="found ? fitFigures(found.fit, found.unit) : []"
    >
      <p v-if="found?.skipped" class="hint">
        {{ found.skipped }} of the values lie outside the run, and are left out.
      </p>
      <div class="button-row">
        <ActionButton @click="show(index)">Plot</ActionButton>
        <IconButton icon="delete" :label="`Delete ${name}`" @click="remove(index)" />
      </div>
    </FigureList>
    <p v-if="entries.length" class="hint">
      Errors are the model minus the observed. A Nash–Sutcliffe efficiency of 1 is a perfect fit.
    </p>
    <template v-if="gauges.length">
      <SelectField
        label="Measured at"
        :model-value="gauge"
        :options="gauges"
        @update:model-value="chosenGauge = $event"
      />
      <SelectField v-model="chosen" label="What" name="Measured quantity" :options="quantities" />
    </template>
    <p v-else class="hint">A measured series needs a gauge at its place.</p>
    <div class="button-row">
      <ActionButton icon="import" :disabled="!gauges.length" @click="importSeries">Series…</ActionButton>
      <ActionButton icon="import" @click="importMarks">High-water marks…</ActionButton>
    </div>
  </PanelSection>
</template>
