<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue'
import { formatDuration } from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import AppDialog from '../../ui/AppDialog.vue'
import SelectField from '../../ui/SelectField.vue'
import { task } from '../../ui/tasks.ts'

const emit = defineEmits<{ close: [] }>()
const project = useProject()

const scenarios = project
  .info!.scenarios.filter(({ results }) => results !== 'none')
  .map(({ id, draft }) => ({ value: id, label: draft.name }))
const scenario = ref(
  scenarios.some(({ value }) => value === project.scenario!.id) ? project.scenario!.id : scenarios[0].value,
)
const times = shallowRef<number[]>([])
const frame = ref<number>()
const frames = computed(() =>
  times.value.map((time, value) => ({ value, label: formatDuration(time) })).reverse(),
)

watch(
  scenario,
  async (id) => {
    frame.value = undefined
    const found = await api.results(id)
    if (id !== scenario.value) return
    times.value = [...(found?.times ?? [])]
    frame.value = frames.value[0]?.value
  },
  { immediate: true },
)

async function use(): Promise<void> {
  const made = await task('Storing the frame…', () =>
    api.startFromResult(project.draft!, scenario.value, frame.value!),
  )
  if (!made) return
  project.edit('Start from an earlier result', (draft) => void (draft.initial = made.initial))
  emit('close')
}
</script>

<template>
  <AppDialog title="Start from an earlier result" @close="emit('close')">
    <SelectField v-model="scenario" label="Scenario" :options="scenarios" />
    <SelectField v-model="frame" label="Time" :options="frames" />
    <p class="hint">
      The water and its motion are copied into the project, and stay if those results are deleted or the mesh
      changes.
    </p>
    <template #footer>
      <ActionButton @click="emit('close')">Cancel</ActionButton>
      <ActionButton primary :disabled="frame === undefined" @click="use">Use this state</ActionButton>
    </template>
  </AppDialog>
</template>
