<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, inject } from 'vue'
import AppIcon from './AppIcon.vue'
import type { IconName } from './icons.ts'
import { ENTRY_SCOPE, refusals } from './refusals.ts'

const props = defineProps<{ icon?: IconName; primary?: boolean; disabled?: boolean }>()
const scope = inject(ENTRY_SCOPE, undefined)
/** A dialog cannot be accepted with an entry that was refused. */
const held = computed(
  () => props.primary && scope?.dialog && refusals.value.some((entry) => entry.scope === scope),
)
</script>

<template>
  <NButton size="small" :type="primary ? 'primary' : 'default'" :disabled="disabled || held">
    <template v-if="icon" #icon><AppIcon :name="icon" :size="15" /></template>
    <slot />
  </NButton>
</template>
