<script setup lang="ts">
import { computed } from 'vue'
import AppIcon from '../../ui/AppIcon.vue'
import { useEditing } from './store.ts'
import { keyOf, type Entity } from './entities.ts'

const { thing } = defineProps<{ thing: Entity }>()
const editing = useEditing()
const finding = computed(() =>
  editing.findings.find(({ selection }) => selection && keyOf(selection) === thing.key),
)
</script>

<template>
  <button
    class="bare row"
    :aria-pressed="editing.selected?.key === thing.key"
    :title="thing.title"
    @click="editing.select(thing)"
  >
    <AppIcon :name="finding?.kind ?? thing.icon" :class="finding?.kind ?? 'plain'" :size="15" />
    <span class="clipped title">{{ thing.title }}</span>
    <span class="hint detail">{{ thing.detail }}</span>
  </button>
</template>

<style scoped>
.row {
  display: flex;
  align-items: center;
  gap: 7px;
  width: 100%;
  height: 26px;
  padding: 0 7px;
  border-radius: 4px;
}
.row:hover {
  background: color-mix(in srgb, var(--text) 6%, transparent);
}
.row[aria-pressed='true'] {
  background: color-mix(in srgb, var(--accent) 18%, transparent);
}
.title {
  flex: 1;
}
.detail {
  font-size: 11.5px;
  white-space: nowrap;
}
.plain {
  color: var(--muted);
}
.error {
  color: var(--danger);
}
.warning {
  color: var(--warning);
}
</style>
