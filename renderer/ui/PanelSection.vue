<script setup lang="ts">
import { ref } from 'vue'
import AppIcon from './AppIcon.vue'

/** A `folded` section holds advanced settings, and shows only its title until it is opened. `inUse` opens it. */
const props = defineProps<{ title?: string; folded?: boolean; inUse?: boolean }>()
const open = ref(!props.folded || props.inUse)
</script>

<template>
  <section class="panel-section" :aria-label="title">
    <header v-if="title">
      <h3 class="clipped">
        <button v-if="folded" class="bare fold" :aria-expanded="open" @click="open = !open">
          {{ title }} <AppIcon :name="open ? 'up' : 'down'" :size="15" />
        </button>
        <template v-else>{{ title }}</template>
      </h3>
      <slot name="actions" />
    </header>
    <slot v-if="open" />
  </section>
</template>

<style scoped>
.panel-section {
  display: flex;
  flex-direction: column;
  gap: 8px;
  padding: 12px 14px 14px;
  border-bottom: 1px solid var(--line);
}
header {
  display: flex;
  align-items: center;
  gap: 2px;
}
.fold {
  display: flex;
  align-items: center;
  justify-content: space-between;
  width: 100%;
  color: var(--muted);
  font: inherit;
  outline-offset: -2px;
}
h3 {
  flex: 1;
  margin: 0;
  font-size: 13px;
  font-weight: 600;
}
</style>
