<script setup lang="ts">
import { computed, ref } from 'vue'
import FieldEditor from '../properties/FieldEditor.vue'
import { isChannel } from '../editing/items.ts'
import { useEditing } from '../editing/store.ts'
import { useProject } from '../../state/store.ts'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import EarlierResultDialog from './EarlierResultDialog.vue'

const [project, editing] = [useProject(), useEditing()]
const initial = computed(() => project.draft!.initial ?? {})
const water = computed(() =>
  initial.value.depth !== undefined ? 'depth' : initial.value.level !== undefined ? 'level' : 'dry',
)
const motion = computed(() =>
  initial.value.unitDischarge ? 'unitDischarge' : initial.value.velocity ? 'velocity' : 'rest',
)
const choosingResult = ref(false)

const waters = computed(() => [
  { value: 'dry', label: 'Dry' },
  { value: 'level', label: 'Filled to a level' },
  { value: 'depth', label: 'Filled to a depth' },
  {
    value: 'result',
    label: 'From an earlier result…',
    disabled: project.info!.scenarios.every(({ results }) => results === 'none'),
  },
])
const MOTIONS = [
  { value: 'rest', label: 'At rest' },
  { value: 'velocity', label: 'Moving: velocity' },
  { value: 'unitDischarge', label: 'Moving: unit discharge' },
]

function chooseWater(choice: string): void {
  if (choice === 'result') return void (choosingResult.value = true)
  if (choice === water.value) return
  const value = choice === 'level' ? Math.ceil(editing.lowestBed()) + 1 : 1
  project.edit('Change the initial state', (draft) => {
    draft.initial =
      choice === 'dry' ? undefined : { ...draft.initial, level: undefined, depth: undefined, [choice]: value }
  })
}

function chooseMotion(choice: string): void {
  if (choice === motion.value) return
  project.edit('Change the initial state', (draft) => {
    draft.initial = {
      ...draft.initial,
      velocity: undefined,
      unitDischarge: undefined,
      ...(choice !== 'rest' && { [choice]: [0, 0] }),
    }
  })
}
</script>

<template>
  <PanelSection title="Water at the start">
    <SelectField
      label="The model is"
      name="Water at the start"
      :model-value="water"
      :options="waters"
      @update:model-value="chooseWater"
    />
    <FieldEditor v-if="water !== 'dry'" field="water" placeholder="dry outside the zones" />
  </PanelSection>
  <PanelSection v-if="water !== 'dry' || motion !== 'rest'" title="Motion at the start">
    <SelectField
      label="The water is"
      name="Motion at the start"
      :model-value="motion"
      :options="MOTIONS"
      @update:model-value="chooseMotion"
    />
    <template v-if="motion !== 'rest'">
      <FieldEditor field="u" label="Along x" placeholder="0" />
      <FieldEditor v-if="!isChannel(project.draft!)" field="v" label="Along y" placeholder="0" />
    </template>
  </PanelSection>
  <EarlierResultDialog v-if="choosingResult" @close="choosingResult = false" />
</template>
