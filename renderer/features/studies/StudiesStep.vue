<!-- Choosing, putting together and running a study. -->
<script setup lang="ts">
import { computed, ref } from 'vue'
import {
  caseInputsToVary,
  checkStudy,
  counted,
  describeInput,
  formatDuration,
  InputError,
  kindOfStudy,
  runCount,
  STUDY_LIMITS,
  zonesToMeasure,
  type StudyKind,
} from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { sameValue } from '../../state/same-value.ts'
import { savedState } from '../../state/saved-state.ts'
import ActionButton from '../../ui/ActionButton.vue'
import CheckField from '../../ui/CheckField.vue'
import IconButton from '../../ui/IconButton.vue'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import TextField from '../../ui/TextField.vue'
import ChoiceCard from '../steps/ChoiceCard.vue'
import ProgressBar from '../steps/ProgressBar.vue'
import { firstSetting, KINDS, settingsOf, withSettings, type Setting } from './form.ts'
import { useStudies } from './store.ts'
import StudyInput from './StudyInput.vue'

const ICONS = { vary: 'table', sample: 'zone', calibrate: 'locate' } as const

const studies = useStudies()
const draft = computed(() => studies.base!.draft)
const kind = computed(() => kindOfStudy(studies.study!))
const settings = computed(() => settingsOf(studies.study!))
const offered = computed(() =>
  caseInputsToVary(draft.value).filter(({ path }) => !Object.hasOwn(settings.value, path)),
)
const onSlurm = ref(false)
const sbatch = savedState<string>('sbatch', '')

function change(path: string, setting: Setting | null): void {
  const entries = Object.entries({ ...settings.value, [path]: setting }).filter(([, each]) => each)
  studies.study = withSettings(studies.study!, Object.fromEntries(entries) as Record<string, Setting>)
}

function addInput(path: string): void {
  const input = offered.value.find((each) => each.path === path)!
  change(path, firstSetting(kind.value, input, input.value === null))
}

const sample = (keys: object): void =>
  void (studies.study = { ...studies.study!, sample: { ...studies.study!.sample!, ...keys } })

const fault = computed(() => {
  if (kind.value === 'calibrate' && !draft.value.observations?.length)
    return 'A calibration needs observations. Import levels, marks or dye curves in Results.'
  try {
    checkStudy(studies.study)
    return undefined
  } catch (error) {
    if (error instanceof InputError) return `${error.problem.cause} ${error.problem.remedy}`
    throw error
  }
})
const runLabel = computed(() => {
  const { outcome, study } = studies
  const goesOn = outcome && !outcome.outOfDate && sameValue(outcome.study, study)
  if (goesOn && !outcome.complete) return 'Resume the study'
  if (goesOn && !study!.calibrate && outcome.runs.some(({ failure }) => failure))
    return 'Try the failed runs again'
  const count = fault.value ? null : runCount(study!)
  return count ? `Run ${counted(count, kind.value === 'vary' ? 'variation' : 'sample')}` : 'Run the study'
})
const progressText = computed(() => {
  const { done, total, secondsLeft, detail } = studies.progress!
  const left = secondsLeft && `${formatDuration(Math.ceil(secondsLeft))} left`
  return [total ? `${done} of ${counted(total, 'run')}` : counted(done, 'run'), left, detail]
    .filter(Boolean)
    .join(', ')
})

function checkName(name: string): string | undefined {
  if (name === '' || name.length > 100) return 'Give it a name of up to 100 letters.'
  return studies.all.some(({ study }) => study.name === name) ? 'Another study has this name.' : undefined
}
</script>

<template>
  <PanelSection v-if="studies.progress" :title="`Running ${studies.progress.study}`">
    <ProgressBar v-if="studies.progress.total" :fraction="studies.progress.done / studies.progress.total" />
    <p class="hint" role="status">{{ progressText }}</p>
    <ActionButton icon="stop" @click="api.cancel('studying')">Cancel the study</ActionButton>
  </PanelSection>
  <template v-if="!studies.study">
    <PanelSection v-if="studies.all.length > 0" title="In this project">
      <ChoiceCard
        v-for="{ id, study } in studies.all"
        :key="id"
        :icon="ICONS[kindOfStudy(study)]"
        :title="study.name"
        :text="`${KINDS[kindOfStudy(study)].title} of ${counted(Object.keys(settingsOf(study)).length, 'input')}`"
        @click="studies.choose(id)"
      />
    </PanelSection>
    <PanelSection :title="`A new study of ${draft.name}`">
      <ChoiceCard
        v-for="({ title, text }, each) in KINDS"
        :key="each"
        :icon="ICONS[each]"
        :title="`New ${title.toLowerCase()} study`"
        :text
        @click="studies.add(each as StudyKind)"
      />
    </PanelSection>
  </template>
  <template v-else>
    <PanelSection :title="`${KINDS[kind].title} of ${draft.name}`">
      <template #actions>
        <IconButton icon="left" label="All studies" @click="studies.choose(null)" />
        <IconButton v-if="studies.stored" icon="delete" label="Delete the study" @click="studies.remove" />
      </template>
      <TextField
        label="Name"
        :model-value="studies.study.name"
        :check="checkName"
        :hint="studies.stored && 'Under another name it is run as a new study.'"
        @update:model-value="studies.study = { ...studies.study, name: $event }"
      />
      <template v-if="studies.study.sample">
        <NumberField
          label="Samples"
          integer
          :min="2"
          :max="STUDY_LIMITS.samples"
          :model-value="studies.study.sample.count"
          @update:model-value="sample({ count: $event })"
        />
        <NumberField
          label="Seed"
          integer
          optional
          placeholder="1"
          :min="0"
          :model-value="studies.study.sample.seed"
          @update:model-value="sample({ seed: $event })"
        />
        <CheckField
          v-if="draft.mixingZones?.length"
          label="Measure the mixing zones in each sample"
          :model-value="Boolean(zonesToMeasure(draft, studies.study)?.length)"
          @update:model-value="sample({ mixingZones: $event })"
        />
      </template>
    </PanelSection>
    <StudyInput
      v-for="(setting, path) in settings"
      :key="path"
      :input="{
        ...describeInput(draft, path),
        ...caseInputsToVary(draft).find((each) => each.path === path),
      }"
      :kind
      :model-value="setting"
      @update:model-value="change(path, $event)"
      @remove="change(path, null)"
    />
    <PanelSection>
      <SelectField
        name="Add an input"
        placeholder="Add an input…"
        :model-value="null"
        :options="offered.map(({ path, label }) => ({ value: path, label }))"
        @update:model-value="addInput"
      />
      <CheckField v-if="studies.hasSlurm" v-model="onSlurm" label="Run it on the Slurm cluster" />
      <TextField
        v-if="onSlurm"
        v-model="sbatch"
        label="For sbatch"
        placeholder="--partition=short --time=30"
      />
      <ActionButton
        primary
        icon="run"
        :disabled="Boolean(fault || studies.progress)"
        @click="studies.run(onSlurm ? (String(sbatch).match(/\S+/g) ?? []) : undefined)"
        >{{ runLabel }}</ActionButton
      >
      <p v-if="fault" class="hint">{{ fault }}</p>
    </PanelSection>
  </template>
</template>
