<script setup lang="ts">
// The steps, each with how complete it is. The current one lists its things.
import { computed } from 'vue'
import { useEditing } from '../editing/store.ts'
import EntityRow from '../editing/EntityRow.vue'
import { STEP_TITLES, STEPS } from '../../state/steps.ts'
import { useProject } from '../../state/store.ts'
import AppIcon from '../../ui/AppIcon.vue'
import { STATE_NAMES, stepStatus } from './status.ts'

const [project, editing] = [useProject(), useEditing()]
const rows = computed(() => STEPS.map((step) => ({ step, ...stepStatus(step) })))
const things = computed(() =>
  editing.things.filter(({ step, item }) => step === project.step && typeof item !== 'number'),
)
</script>

<template>
  <nav aria-label="Steps">
    <div v-for="({ step, state, note }, i) in rows" :key="step" :class="{ current: step === project.step }">
      <button
        class="bare step"
        :aria-label="STEP_TITLES[step]"
        :aria-current="step === project.step ? 'step' : undefined"
        :data-state="state"
        :title="`${STEP_TITLES[step]}: ${STATE_NAMES[state]} (Alt+${i + 1})`"
        @click="project.step = step"
      >
        <AppIcon :name="state" :class="state" :size="18" />
        <span class="name">{{ STEP_TITLES[step] }}</span>
        <span class="hint clipped">{{ note }}</span>
      </button>
      <div v-if="step === project.step && things.length > 0" class="things">
        <EntityRow v-for="thing in things" :key="thing.key" :thing="thing" />
      </div>
    </div>
  </nav>
</template>

<style scoped>
nav {
  padding: 6px 0;
}
.step {
  display: flex;
  align-items: center;
  gap: 9px;
  width: 100%;
  height: 36px;
  padding: 0 12px;
}
.step:hover {
  background: var(--raised);
}
.current {
  background: color-mix(in srgb, var(--accent) 7%, var(--panel));
  box-shadow: inset 3px 0 var(--accent);
}
.current .step {
  background: none;
}
.current .name {
  color: var(--accent);
}
.name {
  flex: 1;
  font-weight: 600;
}
.things {
  max-height: 38vh;
  padding: 0 6px 6px 14px;
  overflow: auto;
}
.todo {
  color: var(--muted);
  opacity: 0.6;
}
.done {
  color: var(--good);
}
.error {
  color: var(--danger);
}
.warning,
.stale {
  color: var(--warning);
}
</style>
