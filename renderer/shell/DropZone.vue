<script setup lang="ts">
import { ref } from 'vue'
import { takeDropped } from '../features/import/dropping.ts'
import { dialogIsOpen } from '../ui/focus.ts'

const over = ref(false)
const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false

// Left alone, a dropped file would replace the page.
addEventListener('dragover', (event) => {
  if (!hasFiles(event)) return
  event.preventDefault()
  over.value = !dialogIsOpen()
  event.dataTransfer!.dropEffect = over.value ? 'copy' : 'none'
})
addEventListener('dragleave', (event) => (over.value &&= event.relatedTarget !== null))
addEventListener('drop', (event) => {
  if (!hasFiles(event)) return
  event.preventDefault()
  over.value = false
  if (!dialogIsOpen()) void takeDropped([...event.dataTransfer!.files])
})
</script>

<template>
  <div v-if="over" class="drop-zone">Drop to import, with any .prj, .dbf or world file</div>
</template>

<style scoped>
.drop-zone {
  position: fixed;
  z-index: 6000;
  inset: 10px;
  display: grid;
  place-items: center;
  border: 2px dashed var(--accent);
  border-radius: 10px;
  background: color-mix(in srgb, var(--panel) 85%, transparent);
  color: var(--accent);
  font-size: 18px;
  pointer-events: none;
}
</style>
