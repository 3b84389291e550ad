<script setup lang="ts">
import { darkTheme, NConfigProvider } from 'naive-ui'
import { watchEffect } from 'vue'
import { unitSystem } from '../solver/index.ts'
import { useEditing } from './features/editing/store.ts'
import ImportDialog from './features/import/ImportDialog.vue'
import { importRequest } from './features/import/importing.ts'
import DataExport from './features/results/export/DataExport.vue'
import { catalogue, openExample, start } from './state/opening.ts'
import { useProject } from './state/store.ts'
import { followUnits } from './state/units.ts'
import { openDialog } from './shell/commands.ts'
import DropZone from './shell/DropZone.vue'
import ExampleList from './shell/ExampleList.vue'
import { listenForCommands } from './shell/keyboard.ts'
import ProjectWorkspace from './shell/ProjectWorkspace.vue'
import ScenarioDialog from './shell/ScenarioDialog.vue'
import ShortcutsDialog from './shell/ShortcutsDialog.vue'
import StartScreen from './shell/StartScreen.vue'
import AppDialog from './ui/AppDialog.vue'
import { stemOf } from './ui/paths.ts'
import { isDark, themeOverrides } from './ui/theme.ts'
import WindowMessages from './ui/WindowMessages.vue'

const [project, editing] = [useProject(), useEditing()]
followUnits(project)
listenForCommands()
void start()
watchEffect(() => (document.title = project.info ? `${stemOf(project.info.path)} – Thalweg` : 'Thalweg'))

const closeDialog = (): void => void (openDialog.value = null)

function chooseExample(id: string): void {
  closeDialog()
  void openExample(id)
}
</script>

<template>
  <NConfigProvider abstract :theme="isDark ? darkTheme : null" :theme-overrides="themeOverrides">
    <ProjectWorkspace v-if="project.info" :key="`${project.opened} ${unitSystem()}`" />
    <StartScreen v-else-if="catalogue" />
    <AppDialog v-if="openDialog === 'examples'" title="Examples" :width="820" @close="closeDialog">
      <ExampleList :examples="catalogue?.examples ?? []" @choose="chooseExample" />
    </AppDialog>
    <AppDialog v-else-if="openDialog === 'export' && project.draft" title="Export" @close="closeDialog"
      ><DataExport style="padding: 0; border: 0"
    /></AppDialog>
    <ScenarioDialog v-else-if="openDialog === 'scenario' && project.draft" @close="closeDialog" />
    <ShortcutsDialog v-else-if="openDialog === 'shortcuts'" @close="closeDialog" />
    <ImportDialog v-if="importRequest" :key="importRequest.path" :request="importRequest" />
    <WindowMessages @locate="editing.locate" />
    <DropZone />
  </NConfigProvider>
</template>
