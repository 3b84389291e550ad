<script setup lang="ts">
import { computed } from 'vue'
import { useProject } from '../../state/store.ts'
import PanelSection from '../../ui/PanelSection.vue'
import { convertFriction, FRICTION_LAWS, frictionLaw, TYPICAL_FRICTION } from '../editing/friction.ts'

const emit = defineEmits<{ choose: [value: number] }>()
const project = useProject()
const law = computed(() => frictionLaw(project.draft!) ?? 'manning')

const rows = computed(() =>
  TYPICAL_FRICTION.map(([surface, ...values]) => {
    const [low, usual, high] = values
      .map((n) => convertFriction(n, 'manning', law.value))
      .sort((a, b) => a - b)
    const brief = (value: number): number => Number(value.toPrecision(2))
    return { surface, usual: brief(usual), range: `${brief(low)}–${brief(high)}` }
  }),
)
</script>

<template>
  <PanelSection :title="`Typical ${FRICTION_LAWS[law].label} (${FRICTION_LAWS[law].unit})`">
    <div>
      <button
        v-for="{ surface, usual, range } in rows"
        :key="surface"
        class="bare row"
        @click="emit('choose', usual)"
      >
        <span class="clipped" :title="surface">{{ surface }}</span>
        <span>{{ usual }}</span>
        <span class="range clipped">{{ range }}</span>
      </button>
    </div>
    <p class="hint">Click one to use it. These are starting values: calibrate against observed levels.</p>
  </PanelSection>
</template>

<style scoped>
.row {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 42px 76px;
  gap: 4px;
  width: calc(100% + 12px);
  margin: 0 -6px;
  padding: 3px 6px;
  border-radius: 4px;
  font-size: 12px;
  font-variant-numeric: tabular-nums;
}
.row:hover {
  background: var(--raised);
}
.range {
  color: var(--muted);
  text-align: right;
}
</style>
