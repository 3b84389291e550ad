<script setup lang="ts">
import { computed, ref } from 'vue'
import FindingNote from '../editing/FindingNote.vue'
import { useEditing } from '../editing/store.ts'
import AppIcon from '../ui/AppIcon.vue'
import { counted } from './status.ts'

const editing = useEditing()
const open = ref(true)
const heading = computed(() =>
  (['error', 'warning'] as const)
    .map((kind) => [editing.findings.filter((finding) => finding.kind === kind).length, kind] as const)
    .flatMap(([count, kind]) => (count > 0 ? [counted(count, kind)] : []))
    .join(', '),
)
</script>

<template>
  <section v-if="editing.findings.length > 0" aria-label="All problems">
    <button class="bare heading" :aria-expanded="open" @click="open = !open">
      {{ heading }}
      <AppIcon :name="open ? 'down' : 'up'" />
    </button>
    <div v-if="open" class="list">
      <FindingNote
        v-for="({ problem, kind }, i) in editing.findings"
        :key="i"
        :problem="problem"
        :kind="kind"
      />
    </div>
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex: none;
  flex-direction: column;
  max-height: 40%;
  border-top: 1px solid var(--line);
}
.heading {
  display: flex;
  align-items: center;
  justify-content: space-between;
  padding: 8px 12px;
  font-weight: 600;
}
.list {
  display: flex;
  flex-direction: column;
  gap: 5px;
  padding: 0 8px 8px;
  overflow: auto;
}
</style>
