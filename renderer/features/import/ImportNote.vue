<script setup lang="ts">
// What is wrong or doubtful in a file. Its remedy speaks of case keys, so a question gets buttons in its place.
import type { Problem } from '../../../solver/index.ts'
import { inWindowWords } from '../editing/wording.ts'
import ActionButton from '../../ui/ActionButton.vue'
import type { NoticeKind } from '../../ui/notices.ts'
import ProblemNote from '../../ui/ProblemNote.vue'
import type { Reference } from './kinds.ts'

defineProps<{ problem: Problem; kind: NoticeKind }>()
const reference = defineModel<Reference>({ required: true })
</script>

<template>
  <div class="note">
    <ProblemNote
      :kind="kind"
      :problem="{
        cause: problem.place ? `${problem.place}: ${problem.cause}` : problem.cause,
        remedy: problem.question ? undefined : inWindowWords(problem).remedy,
      }"
    />
    <div v-if="problem.question" class="button-row" role="group" aria-label="Answers">
      <ActionButton
        v-for="{ value, label } in problem.question.choices"
        :key="value"
        @click="reference = { ...reference, [problem.question.key]: value }"
      >
        {{ label }}
      </ActionButton>
    </div>
  </div>
</template>

<style scoped>
.note {
  display: grid;
  gap: 6px;
}
.button-row {
  flex-wrap: wrap;
}
</style>
