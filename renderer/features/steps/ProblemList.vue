<script setup lang="ts">
import { computed, ref } from 'vue'
import FindingNote from '../editing/FindingNote.vue'
import { useEditing } from '../editing/store.ts'
import { needsRun } from '../scenarios/actions.ts'
import { useProject } from '../../state/store.ts'
import { useResults } from '../results/store.ts'
import AppIcon from '../../ui/AppIcon.vue'
import IconButton from '../../ui/IconButton.vue'
import ProblemNote from '../../ui/ProblemNote.vue'
import { describeRefusal, refusalsOfScenario, withdraw } from '../../ui/refusals.ts'
import { counted } from './status.ts'

const editing = useEditing()
const [project, results] = [useProject(), useResults()]

/** A run that follows an edit by itself can end unseen, so its warnings are listed with the model's. */
const findings = computed(() => {
  const { scenario } = project
  const ofRun = (scenario && !needsRun(scenario) && results.finished?.result.warnings) || []
  const fresh = ofRun.filter(({ cause }) => editing.findings.every(({ problem }) => problem.cause !== cause))
  return [...editing.findings, ...fresh.map((problem) => ({ problem, kind: 'warning' as const }))]
})
const refused = computed(() => refusalsOfScenario(project.scenario!.id))
const countOf = (kind: string): number =>
  findings.value.filter((finding) => finding.kind === kind).length +
  (kind === 'error' ? refused.value.length : 0)
const open = ref(true)
const heading = computed(() =>
  (['error', 'warning'] as const)
    .map((kind) => [countOf(kind), kind] as const)
    .flatMap(([count, kind]) => (count > 0 ? [counted(count, kind)] : []))
    .join(', '),
)
</script>

<template>
  <section v-if="heading" aria-label="All problems">
    <button class="bare heading" :aria-expanded="open" @click="open = !open">
      {{ heading }}
      <AppIcon :name="open ? 'down' : 'up'" />
    </button>
    <div v-if="open" class="list">
      <ProblemNote
        v-for="entry in refused"
        :key="entry.scope.key + entry.field"
        kind="error"
        :problem="{ cause: describeRefusal(entry) }"
      >
        <IconButton icon="locate" label="Go to the entry" @click="entry.scope.show?.()" />
        <IconButton icon="close" label="Discard the entry" @click="withdraw(entry)" />
      </ProblemNote>
      <FindingNote v-for="({ problem, kind }, i) in findings" :key="i" :problem="problem" :kind="kind" />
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
/* The column is narrow, so a stripe stands in for the icon. */
.list :deep(.problem-note) {
  box-shadow: inset 3px 0 var(--tone);
}
.list :deep(.problem-note > .mark) {
  display: none;
}
</style>
