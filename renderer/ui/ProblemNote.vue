<script setup lang="ts">
import { shownMessage, type Problem } from '../../solver/index.ts'
import AppIcon from './AppIcon.vue'
import type { NoticeKind } from './notices.ts'
import { baseName } from './paths.ts'

defineProps<{ problem: Problem; kind: NoticeKind }>()

/** A line does not end between a number and its unit. */
const unbroken = (text: string): string =>
  text.replace(/(\d) (?=(?:[km]?m|ft|mi|kg|lb|[mµn]g|°[CF]|s|min|h)(?![\p{L}]))/gu, '$1\u00a0')
</script>

<template>
  <div class="problem-note" :class="kind">
    <AppIcon class="mark" :name="kind === 'success' ? 'done' : kind" />
    <div class="text">
      <div v-if="problem.file" class="hint" :title="problem.file">
        {{ [baseName(problem.file), problem.place].filter(Boolean).join(', ') }}
      </div>
      {{ unbroken(shownMessage(problem.cause)) }}
      <div v-if="problem.remedy" class="hint">{{ unbroken(shownMessage(problem.remedy)) }}</div>
    </div>
    <slot />
  </div>
</template>

<style scoped>
.problem-note {
  --tone: var(--accent);
  display: flex;
  align-items: flex-start;
  gap: 8px;
  padding: 7px 9px;
  border-radius: 5px;
  background: color-mix(in srgb, var(--tone) 10%, var(--panel));
  font-size: 12.5px;
}
.error {
  --tone: var(--danger);
}
.warning {
  --tone: var(--warning);
}
.success {
  --tone: var(--good);
}
.mark {
  margin-top: 1px;
  color: var(--tone);
}
.text {
  flex: 1;
  min-width: 0;
  overflow-wrap: anywhere;
  white-space: pre-line;
}
.problem-note > :deep(.icon-button) {
  margin: -5px -6px -5px -4px;
}
</style>
