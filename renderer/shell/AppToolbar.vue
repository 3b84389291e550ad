<script setup lang="ts">
import { computed } from 'vue'
import { unitSystem } from '../../solver/index.ts'
import { catalogue, openPath, whereAndWhen } from '../state/opening.ts'
import { needsRun } from '../features/scenarios/actions.ts'
import { useProject } from '../state/store.ts'
import { phaseText, timeLeftText } from '../features/steps/progress.ts'
import ProgressBar from '../features/steps/ProgressBar.vue'
import ActionButton from '../ui/ActionButton.vue'
import AppIcon from '../ui/AppIcon.vue'
import IconButton from '../ui/IconButton.vue'
import type { MenuEntry } from '../ui/menu.ts'
import MenuButton from '../ui/MenuButton.vue'
import { baseName, stemOf } from '../ui/paths.ts'
import { refusals } from '../ui/refusals.ts'
import { isDark, toggleTheme } from '../ui/theme.ts'
import { action, perform } from './commands.ts'
import logo from './logo.svg'
import ScenarioPicker from './ScenarioPicker.vue'

const RECENT_SHOWN = 5
const project = useProject()
const info = computed(() => project.info!)

const fileMenu = computed((): MenuEntry[] => {
  const recent = (catalogue.value?.recentFiles ?? [])
    .filter(({ path }) => path !== info.value.path)
    .slice(0, RECENT_SHOWN)
  return [
    ...(['new', 'open', 'examples', 'saveAs', 'close'] as const).map(action),
    'divider',
    ...(['import', 'export', 'report'] as const).map(action),
    ...(recent.length > 0 ? (['divider'] as const) : []),
    ...recent.map((file) => ({
      label: baseName(file.path),
      keys: whereAndWhen(file),
      run: () => openPath(file.path),
    })),
  ]
})

const UNIT_NAMES = { si: 'SI (m, m³/s, kg, °C)', us: 'US customary (ft, ft³/s, lb, °F)' }
const unitsMenu = (['si', 'us'] as const).map((system) => ({
  label: UNIT_NAMES[system],
  run: () =>
    project.edit('Change the units', (draft) => void (draft.units = system === 'us' ? system : undefined)),
}))

const savedText = computed(() => {
  if (info.value.readOnly) return 'read-only'
  if (project.saving) return 'saving…'
  if (project.dropped) return 'last edit not saved'
  if (refusals.value.some(({ scope }) => scope.scenario !== undefined)) return 'an entry is not saved'
  return info.value.untitled ? 'autosaved' : 'saved'
})

const progress = computed(
  () => project.progress ?? [...project.progresses.values()].find(({ fraction }) => fraction < 1),
)
</script>

<template>
  <header class="toolbar">
    <div class="group first">
      <img :src="logo" alt="" width="22" height="22" />
      <MenuButton :entries="fileMenu">
        <ActionButton quaternary>File <AppIcon name="down" :size="14" /></ActionButton>
      </MenuButton>
      <IconButton
        icon="import"
        label="Import a file"
        :disabled="!project.scenario"
        @click="perform('import')"
      />
      <IconButton
        icon="undo"
        :label="project.nextUndo ? `Undo: ${project.nextUndo.label}` : 'Undo'"
        :disabled="!project.nextUndo"
        @click="perform('undo')"
      />
      <IconButton
        icon="redo"
        :label="project.nextRedo ? `Redo: ${project.nextRedo.label}` : 'Redo'"
        :disabled="!project.nextRedo"
        @click="perform('redo')"
      />
    </div>
    <ScenarioPicker v-if="project.scenario" />
    <div class="group project" :title="info.path">
      <span class="clipped name">{{ stemOf(info.path) }}</span>
      <span class="hint state" data-test="saved">{{ savedText }}</span>
      <ActionButton
        v-if="info.untitled || info.readOnly || project.dropped"
        text
        type="primary"
        @click="perform('saveAs')"
        >Save as…</ActionButton
      >
    </div>
    <div class="group">
      <template v-if="project.running">
        <div class="progress" :title="phaseText(progress)">
          <span class="hint clipped">{{ timeLeftText(progress) || `${phaseText(progress)}…` }}</span>
          <ProgressBar :fraction="progress?.fraction ?? 0" />
        </div>
        <ActionButton class="run" icon="stop" @click="project.cancel">Cancel</ActionButton>
      </template>
      <ActionButton
        v-else-if="project.scenario"
        class="run"
        icon="run"
        :primary="needsRun(project.scenario)"
        :title="action('run').keys"
        @click="perform('run')"
      >
        {{ project.scenario.resumable ? 'Resume' : 'Run' }}
      </ActionButton>
      <MenuButton v-if="project.draft" :entries="unitsMenu">
        <ActionButton
          quaternary
          :aria-label="`Units: ${UNIT_NAMES[unitSystem()]}`"
          title="The units that you read and type"
        >
          {{ unitSystem().toUpperCase() }} <AppIcon name="down" :size="14" />
        </ActionButton>
      </MenuButton>
      <IconButton
        :icon="isDark ? 'sun' : 'moon'"
        :label="isDark ? 'Light theme' : 'Dark theme'"
        @click="toggleTheme"
      />
      <IconButton icon="keys" label="Keyboard shortcuts" @click="perform('shortcuts')" />
    </div>
  </header>
</template>

<style scoped>
.toolbar {
  display: flex;
  align-items: center;
  height: 44px;
  padding-right: 8px;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
.group {
  display: flex;
  flex: none;
  align-items: center;
  gap: 4px;
}
.first {
  width: var(--left-width);
  padding-left: 11px;
}
.project {
  flex: 1;
  justify-content: center;
  gap: 8px;
  min-width: 0;
  padding: 0 16px;
}
.name {
  font-weight: 600;
}
.state {
  white-space: nowrap;
}
.progress {
  display: grid;
  width: 162px;
  margin-right: 6px;
}
.run {
  min-width: 92px;
  margin-right: 6px;
}
</style>
