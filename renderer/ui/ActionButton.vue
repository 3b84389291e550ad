<script setup lang="ts">
import { NButton } from 'naive-ui'
import AppIcon from './AppIcon.vue'
import type { IconName } from './icons.ts'

defineProps<{ icon?: IconName; primary?: boolean }>()
</script>

<template>
  <NButton size="small" :type="primary ? 'primary' : 'default'">
    <template v-if="icon" #icon><AppIcon :name="icon" :size="15" /></template>
    <slot />
  </NButton>
</template>
