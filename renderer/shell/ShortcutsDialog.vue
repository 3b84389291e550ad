<script setup lang="ts">
import { STEPS } from '../state/steps.ts'
import AppDialog from '../ui/AppDialog.vue'
import { COMMANDS, shownKeys } from './commands.ts'

const emit = defineEmits<{ close: [] }>()

const ROWS = [
  ...Object.values(COMMANDS).flatMap((command) =>
    'keys' in command ? [[command.label.replace('…', ''), command.keys]] : [],
  ),
  ['Go to a step', `Alt+1 … ${STEPS.length}`],
  ['While drawing: aim, and place a point', 'Arrows, Space'],
  ['Finish a line or an outline', 'Enter'],
  ['Take a point back', 'Backspace'],
  ['Stop drawing, or deselect', 'Esc'],
  ['Delete the vertex or the selection', 'Delete'],
  ['Pan the map', 'Arrows'],
  ['Zoom, and fit', '+  −  0'],
  ['Play or pause', 'Space'],
  ['Previous and next frame', ',  .'],
]
</script>

<template>
  <AppDialog title="Keyboard shortcuts" :width="680" @close="emit('close')">
    <div class="columns">
      <div v-for="[label, keys] in ROWS" :key="label" class="row">
        {{ label }} <kbd>{{ shownKeys(keys) }}</kbd>
      </div>
    </div>
  </AppDialog>
</template>

<style scoped>
.columns {
  columns: 2;
  gap: 32px;
}
.row {
  display: flex;
  justify-content: space-between;
  padding: 4px 0;
  break-inside: avoid;
}
kbd {
  padding: 0 6px;
  border: 1px solid var(--line);
  border-radius: 4px;
  background: var(--raised);
  font: inherit;
  white-space: pre;
}
</style>
