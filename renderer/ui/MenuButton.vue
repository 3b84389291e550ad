<script setup lang="ts">
import { NDropdown, type DropdownOption } from 'naive-ui'
import { computed, h } from 'vue'
import type { MenuEntry } from './menu.ts'

const { entries } = defineProps<{ entries: MenuEntry[] }>()

const options = computed(() =>
  entries.map((entry, key): DropdownOption => {
    if (entry === 'divider') return { key, type: 'divider' }
    const label = (): unknown =>
      h('span', { class: 'menu-entry' }, [
        h('span', { class: 'clipped' }, entry.label),
        h('span', { class: 'hint' }, entry.keys),
      ])
    return {
      key,
      label: label as DropdownOption['label'],
      disabled: entry.disabled,
      props: { role: 'menuitem' },
    }
  }),
)

function choose(key: number): void {
  const entry = entries[key]
  if (entry !== 'divider') void entry.run()
}
</script>

<template>
  <NDropdown trigger="click" placement="bottom-start" size="small" :options="options" @select="choose">
    <slot />
  </NDropdown>
</template>

<style>
.menu-entry {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 28px;
  max-width: 520px;
}
</style>
