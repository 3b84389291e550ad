<script setup lang="ts">
import { computed } from 'vue'
import { caseSchema, DEFAULT_INTERVALS, formatDuration, parseStartDate } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import PanelSection from '../../ui/PanelSection.vue'
import TextField from '../../ui/TextField.vue'
import TimeField from '../../ui/TimeField.vue'
import { draftKeys } from './draft-keys.ts'

const project = useProject()
const key = draftKeys('Change the times')
const usualInterval = computed(() => formatDuration(project.draft!.duration / DEFAULT_INTERVALS))

const checkDate = (text: string): string | undefined =>
  text === '' || (caseSchema.shape.startDate.safeParse(text).success && parseStartDate(text))
    ? undefined
    : 'Write the year, month and day, then the time: 2024-05-17 08:30.'

const setDate = (text: string): void =>
  project.edit(
    'Change the start date',
    (draft) => void (draft.startDate = text.replace(' ', 'T') || undefined),
  )
</script>

<template>
  <PanelSection title="Time">
    <TimeField v-bind="key('duration')" label="Duration" :above="0" />
    <TimeField
      v-bind="key('saveEvery')"
      label="Save every"
      optional
      :placeholder="usualInterval"
      :above="0"
    />
    <TextField
      label="Start date"
      placeholder="YYYY-MM-DD hh:mm"
      :model-value="project.draft!.startDate?.replace('T', ' ')"
      :check="checkDate"
      @update:model-value="setDate"
    />
  </PanelSection>
</template>
