<!-- Under the map: the timeline and the charts. -->
<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { dragging } from '../editing/overlay/drag.ts'
import ToolButton from '../../ui/ToolButton.vue'
import { useProject } from '../../state/store.ts'
import TimeLine from './timeline/TimeLine.vue'
import DilutionCurves from './curves/DilutionCurves.vue'
import ObservationCurves from './curves/ObservationCurves.vue'
import PlaceCurves from './curves/PlaceCurves.vue'
import PointCurves from './curves/PointCurves.vue'
import ProfileCurves from './curves/ProfileCurves.vue'
import ScenarioTable from './curves/ScenarioTable.vue'
import StructureCurves from './curves/StructureCurves.vue'
import { settings, showTab } from './settings.ts'
import { useResults } from './store.ts'
import TabRow from './TabRow.vue'
import { usePanelTabs } from './tabs.ts'

const SHORTEST = 170
const TIMELINE_HEIGHT = 42
const KEY_STEP = 24
const project = useProject()
const results = useResults()
const { tabs, tab, open } = usePanelTabs()

// The map keeps its size from one scenario to the next, and during a drag, which would else end in another place.
const shown = computed((before?: boolean): boolean => {
  if (dragging.value && before !== undefined) return before
  const anyResults =
    results.run !== null || results.others.length > 0 || project.scenario?.results === 'complete'
  return results.inResultSteps && anyResults
})
const standIn = computed(() => {
  if (results.problem) return 'The results could not be read.'
  const notRun = project.scenario?.results === 'none' && !project.running
  return notRun ? 'This scenario has not been run.' : 'Waiting for the results…'
})

const dragged = ref<number | null>(null)
const height = computed(() => {
  const pixels = dragged.value ?? settings.panelHeight
  return `clamp(${SHORTEST}px, ${pixels === null ? '27vh' : `${pixels}px`}, 100vh - 330px)`
})
const body = ref<HTMLElement>()

function drag(event: PointerEvent): void {
  if ((event.target as Element).hasPointerCapture(event.pointerId))
    dragged.value = body.value!.getBoundingClientRect().bottom - event.clientY - TIMELINE_HEIGHT
}

function resize(by: number): void {
  settings.panelHeight = body.value!.offsetHeight + by
  dragged.value = null
}

watch(
  () => project.selection,
  (selection) => {
    const kind = (['gauges', 'sections', 'structures'] as const).find(
      (list) => list === `${selection?.kind}s`,
    )
    const name = kind && project.draft?.[kind]?.[selection!.index]?.name
    if (!kind || !name || !results.run?.model[kind].some((each) => each.name === name)) return
    settings[kind] = name
    settings.tab = kind
  },
)
</script>

<template>
  <section v-if="shown && results.run" class="bottom-panel" aria-label="Timeline and charts">
    <div
      v-if="open"
      class="grip"
      role="separator"
      aria-label="Height of the charts"
      aria-orientation="horizontal"
      tabindex="0"
      @pointerdown="($event.target as Element).setPointerCapture($event.pointerId)"
      @pointermove="drag"
      @lostpointercapture="resize(0)"
      @keydown.up.prevent="resize(KEY_STEP)"
      @keydown.down.prevent="resize(-KEY_STEP)"
    />
    <TimeLine :run="results.run">
      <ToolButton
        :glyph="open ? 'down' : 'up'"
        :label="open ? 'Hide the charts' : 'Show the charts'"
        @click="settings.panelOpen = !open"
      />
    </TimeLine>
    <div v-if="open" ref="body" class="charts" :style="{ height }">
      <TabRow :model-value="tab" :tabs label="Charts" @update:model-value="showTab($event!)" />
      <PlaceCurves
        v-if="tab === 'gauges' || tab === 'sections' || tab === 'boundaries'"
        :key="tab"
        :kind="tab"
      />
      <StructureCurves v-else-if="tab === 'structures'" />
      <DilutionCurves v-else-if="tab === 'dilution'" />
      <ObservationCurves v-else-if="tab === 'observations'" />
      <ScenarioTable v-else-if="tab === 'scenarios'" />
      <ProfileCurves v-else-if="tab === 'profile'" />
      <PointCurves v-else />
    </div>
  </section>
  <div v-else-if="shown" class="bottom-panel">
    <p
      class="waiting hint"
      :style="{ height: open ? `calc(${TIMELINE_HEIGHT}px + ${height})` : `${TIMELINE_HEIGHT}px` }"
    >
      {{ standIn }}
    </p>
  </div>
</template>

<style scoped>
.bottom-panel {
  position: relative;
  flex: none;
  min-width: 0;
  border-top: 1px solid var(--line);
  background: var(--panel);
}
.grip {
  position: absolute;
  inset: -4px 0 auto;
  z-index: 1;
  height: 7px;
  cursor: ns-resize;
  touch-action: none;
}
.grip:hover {
  background: color-mix(in srgb, var(--accent) 35%, transparent);
}
.waiting {
  display: grid;
  place-items: center;
  margin: 0;
}
.charts {
  display: flex;
  flex-direction: column;
}
</style>
