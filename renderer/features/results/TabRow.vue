<script setup lang="ts" generic="Value extends string">
const { tabs } = defineProps<{ tabs: readonly { value: Value; label: string }[]; label: string }>()
const chosen = defineModel<Value | null>({ required: true })

function move(event: KeyboardEvent, from: number, by: number): void {
  const index = (from + by + tabs.length) % tabs.length
  chosen.value = tabs[index].value
  ;((event.target as HTMLElement).parentElement?.children[index] as HTMLElement).focus()
}
</script>

<template>
  <div class="tabs" role="tablist" :aria-label="label">
    <button
      v-for="(tab, index) in tabs"
      :key="tab.value"
      type="button"
      role="tab"
      class="bare"
      :aria-selected="tab.value === chosen"
      @click="chosen = tab.value"
      @keydown.left.prevent="move($event, index, -1)"
      @keydown.right.prevent="move($event, index, 1)"
    >
      {{ tab.label }}
    </button>
  </div>
</template>

<style scoped>
.tabs {
  display: flex;
  flex: none;
  padding: 0 4px;
  overflow-x: auto;
  box-shadow: inset 0 -1px var(--line);
  scrollbar-width: none;
}
button {
  padding: 6px 10px;
  color: var(--muted);
  white-space: nowrap;
}
button:hover {
  color: var(--text);
}
button[aria-selected='true'] {
  color: var(--accent);
  box-shadow: inset 0 -2px var(--accent);
}
</style>
