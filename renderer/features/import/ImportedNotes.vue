<script setup lang="ts">
// What the model that this scenario was imported from had, and it lacks.
import { computed } from 'vue'
import { useProject } from '../../state/store.ts'
import PanelSection from '../../ui/PanelSection.vue'

const project = useProject()
const imported = computed(() => project.draft?.imported)
</script>

<template>
  <PanelSection v-if="imported" :title="`Imported from ${imported.program}`" folded in-use>
    <p class="hint">
      {{
        imported.unsupported.length > 0
          ? `Not carried over from ${imported.from} as it stood (${imported.unsupported.length}):`
          : `Everything in ${imported.from} that bears on the answer was carried over.`
      }}
    </p>
    <ul v-if="imported.unsupported.length > 0" tabindex="0">
      <li v-for="({ what, where, effect }, i) in imported.unsupported" :key="i">
        <strong>{{ what }}</strong>
        <span>{{ effect }}</span>
        <span class="hint">{{ where }}</span>
      </li>
    </ul>
  </PanelSection>
</template>

<style scoped>
ul {
  display: grid;
  gap: 8px;
  max-height: 38vh;
  margin: 0;
  padding: 0;
  overflow: auto;
}
li {
  display: grid;
  padding-left: 9px;
  border-left: 3px solid var(--warning);
  overflow-wrap: anywhere;
}
</style>
