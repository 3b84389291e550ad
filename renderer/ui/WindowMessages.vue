<script setup lang="ts">
// Whatever lies over the whole window: the file dialog, questions, notices and long jobs.
import { NButton, NSpin } from 'naive-ui'
import type { Problem } from '../../solver/index.ts'
import ActionButton from './ActionButton.vue'
import AppDialog from './AppDialog.vue'
import { fileRequest } from './choose-file.ts'
import { confirmation } from './confirm.ts'
import FileDialog from './FileDialog.vue'
import IconButton from './IconButton.vue'
import { dismiss, notices } from './notices.ts'
import ProblemNote from './ProblemNote.vue'
import { percent, tasks } from './tasks.ts'

const emit = defineEmits<{ locate: [problem: Problem] }>()
</script>

<template>
  <FileDialog
    v-if="fileRequest"
    :choice="fileRequest.choice"
    :several="fileRequest.several"
    @answer="fileRequest?.answer($event)"
  />
  <AppDialog v-if="confirmation" :title="confirmation.title" @close="confirmation?.answer(false)">
    <div class="question">{{ confirmation.text }}</div>
    <template #footer>
      <ActionButton @click="confirmation?.answer(false)">{{ confirmation.decline ?? 'Cancel' }}</ActionButton>
      <NButton
        size="small"
        :type="confirmation.danger ? 'error' : 'primary'"
        @click="confirmation?.answer(true)"
      >
        {{ confirmation.action }}
      </NButton>
    </template>
  </AppDialog>
  <div class="stack">
    <ProblemNote
      v-for="notice in notices"
      :key="notice.problem.cause"
      class="card"
      :role="notice.kind === 'error' ? 'alert' : 'status'"
      v-bind="notice"
    >
      <IconButton
        v-if="notice.problem.at"
        icon="locate"
        label="Show on the map"
        @click="emit('locate', notice.problem)"
      />
      <IconButton icon="close" label="Dismiss" @click="dismiss(notice)" />
    </ProblemNote>
    <div v-if="tasks.length > 0" class="card task" role="status">
      <NSpin :size="14" />
      <span class="clipped">{{ tasks.at(-1)!.label }}{{ percent === null ? '' : `: ${percent}%` }}</span>
      <ActionButton @click="tasks.at(-1)?.cancel()">Cancel</ActionButton>
    </div>
  </div>
</template>

<style scoped>
.question {
  overflow-wrap: anywhere;
}
.stack {
  position: fixed;
  z-index: 5000;
  top: 100px;
  left: 50%;
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 6px;
  width: 460px;
  margin-left: -280px;
  pointer-events: none;
}
.card {
  max-width: 100%;
  border: 1px solid var(--line);
  box-shadow: 0 4px 18px #0003;
  pointer-events: auto;
}
.task {
  display: flex;
  align-items: center;
  gap: 10px;
  padding: 6px 6px 6px 12px;
  border-radius: 5px;
  background: var(--panel);
  /* Quick jobs end before they are shown. */
  animation: appear 0.15s 0.4s backwards;
}
@keyframes appear {
  from {
    visibility: hidden;
    opacity: 0;
  }
}
</style>

<style>
/* An open list or menu lies over the notices, which may stay for long. Naive UI sets this inline. */
.v-binder-follower-container {
  z-index: 6000 !important;
}
</style>
