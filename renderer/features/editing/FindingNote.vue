<script setup lang="ts">
// A problem, with the way to its place, and a file's question to answer on the spot.
import { computed } from 'vue'
import { fileReferences, mapReferences, type Problem } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import IconButton from '../../ui/IconButton.vue'
import ProblemNote from '../../ui/ProblemNote.vue'
import SelectField from '../../ui/SelectField.vue'
import { useEditing } from './store.ts'
import { inWindowWords } from './wording.ts'

const { problem } = defineProps<{ problem: Problem; kind: 'error' | 'warning' }>()
const [project, editing] = [useProject(), useEditing()]

const asks = (reference: { file: string }): boolean =>
  !!problem.question && reference.file === problem.file && !(problem.question.key in reference)
// Where a file is used twice, the answer could differ between them, and is given in each one's own options.
const answerable = computed(() => fileReferences(project.draft).filter(asks).length === 1)

function answer(value: string): void {
  const answered = mapReferences(project.draft, (reference) =>
    asks(reference) ? { ...reference, [problem.question!.key]: value } : reference,
  )
  project.edit(`Answer for ${problem.file}`, (draft) => void Object.assign(draft, answered))
}
</script>

<template>
  <ProblemNote
    :problem="inWindowWords(answerable ? { ...problem, remedy: undefined } : problem)"
    :kind="kind"
  >
    <IconButton
      v-if="problem.at || problem.place || problem.file"
      icon="locate"
      label="Go to this problem"
      @click="editing.locate(problem)"
    />
  </ProblemNote>
  <SelectField
    v-if="answerable"
    name="Answer"
    placeholder="Answer…"
    :model-value="null"
    :options="problem.question!.choices"
    @update:model-value="answer"
  />
</template>
