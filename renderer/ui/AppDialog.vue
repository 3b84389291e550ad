<script setup lang="ts">
import { NModal } from 'naive-ui'
import { useId } from 'vue'
import { provideEntryScope } from './entry-scope.ts'
import IconButton from './IconButton.vue'

const { title, width = 460 } = defineProps<{ title: string; width?: number }>()
const emit = defineEmits<{ close: [] }>()
provideEntryScope({ key: useId(), title, dialog: true })
</script>

<template>
  <NModal show :mask-closable="false" transform-origin="center" @update:show="emit('close')">
    <div class="dialog" role="dialog" aria-modal="true" :aria-label="title" :style="{ width: `${width}px` }">
      <h2 class="clipped">{{ title }}</h2>
      <div class="content"><slot /></div>
      <footer><slot name="footer" /></footer>
      <IconButton class="close" icon="close" label="Close" @click="emit('close')" />
    </div>
  </NModal>
</template>

<style scoped>
.dialog {
  position: relative;
  display: flex;
  flex-direction: column;
  max-width: calc(100vw - 32px);
  max-height: calc(100vh - 32px);
  border: 1px solid var(--line);
  border-radius: 9px;
  background: var(--panel);
}
h2 {
  flex: none;
  margin: 0;
  padding: 14px 48px 10px 18px;
  font-size: 15px;
  font-weight: 600;
}
.close {
  position: absolute;
  top: 11px;
  right: 10px;
}
.content {
  display: flex;
  flex-direction: column;
  gap: 10px;
  padding: 2px 18px 16px;
  overflow: auto;
}
footer {
  display: flex;
  align-items: center;
  justify-content: flex-end;
  gap: 8px;
  padding: 11px 18px;
  border-top: 1px solid var(--line);
}
footer:empty {
  display: none;
}
</style>
