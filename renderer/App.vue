<script setup lang="ts">
import { darkTheme, NConfigProvider } from 'naive-ui'
import { api } from './api.ts'
import { useProject } from './project/store.ts'
import { isDark, themeOverrides } from './ui/theme.ts'
import WindowMessages from './ui/WindowMessages.vue'

const project = useProject()
void api.start().then((start) => project.load(start.project))
</script>

<template>
  <NConfigProvider abstract :theme="isDark ? darkTheme : null" :theme-overrides="themeOverrides">
    <WindowMessages />
  </NConfigProvider>
</template>
