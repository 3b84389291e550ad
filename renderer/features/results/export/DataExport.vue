<!-- Files for other programs. -->
<script setup lang="ts">
import { computed, ref } from 'vue'
import { mapGrid, shownUnit } from '../../../../solver/index.ts'
import type { ExportRequest } from '../../../../preload/api.ts'
import { api } from '../../../host/api.ts'
import { useProject } from '../../../state/store.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import CheckField from '../../../ui/CheckField.vue'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'
import CrsField from '../../editing/CrsField.vue'
import { useBackward } from '../backward.ts'
import { scenarioLabel } from '../beside.ts'
import { isOfSubstance, variableOf, variesInTime, type Choice } from '../data/frames.ts'
import {
  choiceTitle,
  choiceUnit,
  contourLevels,
  editedScale,
  pictureColouring,
  legendUnit,
} from '../scene.ts'
import { useResults } from '../store.ts'
import { momentOf } from './pictures.ts'
import { saveAs } from '../../../ui/save.ts'
import { kindOptions, subjectsFor, type Subject } from './subjects.ts'

const project = useProject()
const results = useResults()
const backward = useBackward()
const chosenSubject = ref<Subject>()
const chosenKind = ref<string>()
const cellSize = ref<number>()
const single = ref(false)
const lonLat = ref(false)
const crs = ref<string>()

const isChannel = computed(() => (results.run?.model ?? project.built)?.mesh?.kind === 'channel')
const subjects = computed(() => subjectsFor(results.run, isChannel.value))
const subject = computed(
  () => subjects.value.find(({ value }) => value === chosenSubject.value) ?? subjects.value[0],
)
const kind = computed(
  () => subject.value.kinds.find(({ extension }) => extension === chosenKind.value) ?? subject.value.kinds[0],
)
const ofBackward = computed(() => subject.value.value === 'map' && backward.colouring)

/** The quantity that the export is of, if it is of one. */
const choice = computed((): Choice | null => {
  const { choice } = results
  const what = subject.value.value
  if (what === 'map') return choice
  if (what === 'contours') return { ...choice, minus: undefined }
  if (what !== 'plume') return null
  return {
    kind: isOfSubstance(choice.kind) && !variesInTime(choice.kind) ? 'peak' : 'concentration',
    substance: choice.substance,
  }
})
const isTimed = computed(() =>
  choice.value ? variesInTime(choice.value.kind) : ['time', 'particles'].includes(subject.value.value),
)
const description = computed(() => {
  const { run, frame } = results
  if (ofBackward.value) return 'The backward maps'
  const name = run && choice.value ? choiceTitle(run.model, choice.value) : subject.value.label
  return run && isTimed.value ? `${name}, ${momentOf(run, frame)}` : name
})

const hasPositions = computed(
  () =>
    Boolean(project.built?.crs) &&
    !['case', 'gauges'].includes(subject.value.value) &&
    !(kind.value.extension === 'geojson' && lonLat.value),
)

/** Those that the map would draw. */
function levels(): number[] | undefined {
  const { picture } = results
  if (subject.value.value !== 'contours' || !picture || picture.choice.minus) return undefined
  const { store } = legendUnit(picture.run.model, picture.choice)
  const { show } = shownUnit(choiceUnit(picture.run.model, picture.choice))
  return contourLevels(editedScale(pictureColouring(picture))).map((level) =>
    Number(show(store(level)).toPrecision(12)),
  )
}

function save(): Promise<void> {
  const { extension } = kind.value
  const request: Omit<ExportRequest, 'path'> = {
    scenario: project.scenario!.id,
    what: subject.value.value,
    time: isTimed.value && !choice.value ? results.time : undefined,
    variable: choice.value ? variableOf(choice.value, results.frame) : undefined,
    minus: (subject.value.value === 'flood' ? results.choice : choice.value)?.minus?.id,
    levels: levels(),
    cellSize: extension === 'tif' ? cellSize.value : undefined,
    crs: hasPositions.value ? crs.value : undefined,
    single: (extension === 'slf' && single.value) || undefined,
    lonLat: (extension === 'geojson' && lonLat.value && Boolean(results.run?.model.crs)) || undefined,
  }
  const name =
    request.what === 'case'
      ? project.draft!.name
      : `${scenarioLabel(project.scenario!)} - ${description.value}`
  return saveAs(name, kind.value, async (path) => {
    await project.written()
    return ofBackward.value ? backward.exportTo(path) : api.exportResults({ ...request, path })
  })
}
</script>

<template>
  <PanelSection title="For other programs">
    <SelectField
      label="Export"
      name="What to export"
      :model-value="subject.value"
      :options="subjects"
      :hint="description === subject.label ? undefined : `${description}.`"
      @update:model-value="((chosenSubject = $event), (chosenKind = undefined))"
    />
    <SelectField
      label="As"
      name="Export format"
      :model-value="kind.extension"
      :options="kindOptions(subject.kinds)"
      @update:model-value="chosenKind = $event"
    />
    <template v-if="!ofBackward">
      <NumberField
        v-if="kind.extension === 'tif'"
        v-model="cellSize"
        label="Cell size"
        unit="m"
        placeholder="To suit the mesh"
        optional
        :above="0"
      />
      <CrsField v-if="hasPositions" v-model="crs" :placeholder="mapGrid().name" />
      <CheckField
        v-if="kind.extension === 'slf'"
        v-model="single"
        label="Single precision, for older programs"
      />
      <CheckField
        v-if="kind.extension === 'geojson' && results.run?.model.crs"
        v-model="lonLat"
        label="In longitude and latitude"
      />
    </template>
    <div class="button-row"><ActionButton icon="file" @click="save">Export…</ActionButton></div>
  </PanelSection>
</template>
