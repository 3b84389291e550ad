<!-- Bed, water and the mapped quantity along a line drawn on the map. -->
<script setup lang="ts">
import { computed } from 'vue'
import { profileAlong } from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import { notify } from '../../../ui/notices.ts'
import { task } from '../../../ui/tasks.ts'
import { locatorOf } from '../../../map/locator.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import SelectField from '../../../ui/SelectField.vue'
import { drawProfile } from '../probing.ts'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'
import CurveTab from './CurveTab.vue'
import { useProfileCharts } from './profiles.ts'

const results = useResults()
const mesh = computed(() => results.run?.model.mesh)
const profile = computed(() =>
  mesh.value && settings.line ? profileAlong(locatorOf(mesh.value), settings.line) : null,
)
const { value: charts, problem } = useProfileCharts(() => profile.value)
const sections = computed(() => results.run?.model.sections ?? [])

async function followRiver(): Promise<void> {
  const line = await task('Tracing the river…', () => api.riverLine(results.finished!.scenario))
  if (line) settings.line = line
  else if (line === null) notify('This water has no one course to follow. Draw a line instead.')
}
</script>

<template>
  <CurveTab
    :charts="charts ?? []"
    :problem
    empty="Draw a line on the map to see the bed, the water and the mapped quantity along it."
  >
    <ActionButton icon="line" @click="drawProfile">Draw a line</ActionButton>
    <ActionButton v-if="results.finished" icon="water" @click="followRiver">Along the river</ActionButton>
    <SelectField
      v-if="sections.length"
      :model-value="null"
      name="Along a section"
      placeholder="Along a section…"
      :options="sections.map(({ name }, value) => ({ value, label: name }))"
      @update:model-value="settings.line = sections[$event].line"
    />
    <ActionButton v-if="settings.line" icon="close" @click="settings.line = null">Clear</ActionButton>
  </CurveTab>
</template>
