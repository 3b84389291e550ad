<script setup lang="ts">
import { NSelect, type SelectOption } from 'naive-ui'
import { computed, h, type VNode } from 'vue'
import { standingOf } from '../features/scenarios/actions.ts'
import { useProject } from '../state/store.ts'
import IconButton from '../ui/IconButton.vue'
import type { MenuEntry } from '../ui/menu.ts'
import MenuButton from '../ui/MenuButton.vue'
import { action, perform } from './commands.ts'

const project = useProject()
const options = computed(() =>
  project.info!.scenarios.map((scenario) => ({
    value: scenario.id,
    label: scenario.draft.name,
    ...standingOf(scenario),
  })),
)

const renderLabel = ({ label, text, tone }: SelectOption): VNode =>
  h('span', { class: 'scenario-entry' }, [
    h('span', { class: 'clipped' }, String(label)),
    h('span', { class: 'standing', style: { color: `var(--${String(tone)})` } }, String(text)),
  ])

const menu = computed((): MenuEntry[] => [
  ...(['duplicate', 'extend', 'addScenario', 'describe', 'runAll'] as const).map(action),
  'divider',
  ...(['deleteResults', 'deleteScenario'] as const).map(action),
])
</script>

<template>
  <div class="picker">
    <span class="hint">Scenario</span>
    <NSelect
      class="select"
      size="small"
      role="combobox"
      aria-label="Scenario"
      :value="project.scenario!.id"
      :options="options"
      :render-label="renderLabel"
      :node-props="() => ({ role: 'option' })"
      :show-checkmark="false"
      @update:value="project.scenarioId = $event"
    />
    <IconButton icon="copy" label="Duplicate scenario" @click="perform('duplicate')" />
    <MenuButton :entries="menu"><IconButton icon="more" label="More for scenarios" /></MenuButton>
  </div>
</template>

<style scoped>
.picker {
  display: flex;
  flex: none;
  align-items: center;
  gap: 4px;
}
.select {
  width: 290px;
  margin-left: 4px;
}
</style>
<style>
.scenario-entry {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: 10px;
  width: 250px;
}
.scenario-entry .standing {
  flex: none;
  font-size: 11.5px;
}
</style>
