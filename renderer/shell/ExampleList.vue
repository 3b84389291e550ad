<script setup lang="ts">
import { computed } from 'vue'
import type { ExampleInfo } from '../../preload/api.ts'

const { examples } = defineProps<{ examples: ExampleInfo[] }>()
const emit = defineEmits<{ choose: [id: string] }>()
const groups = computed(() => Map.groupBy(examples, ({ group }) => group))
</script>

<template>
  <section v-for="[group, members] in groups" :key="group" :aria-label="group">
    <h3>{{ group }}</h3>
    <div class="examples">
      <button
        v-for="{ id, title, description } in members"
        :key="id"
        class="bare example"
        :title="description"
        :aria-label="title"
        @click="emit('choose', id)"
      >
        <span class="clipped title">{{ title }}</span>
        <span class="hint" :class="{ clipped: group !== examples[0].group }">{{ description }}</span>
      </button>
    </div>
  </section>
</template>

<style scoped>
h3 {
  margin: 10px 0 4px;
  color: var(--muted);
  font-size: 12px;
  font-weight: 600;
}
.examples {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(300px, 1fr));
  margin: 0 -10px;
}
.example {
  display: grid;
  align-content: start;
  padding: 6px 10px;
  border-radius: 5px;
}
.example:hover {
  background: color-mix(in srgb, var(--accent) 12%, transparent);
}
.title {
  color: var(--accent);
}
</style>
