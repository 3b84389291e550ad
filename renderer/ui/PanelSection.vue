<script setup lang="ts">
defineProps<{ title?: string }>()
</script>

<template>
  <section class="panel-section" :aria-label="title">
    <header v-if="title">
      <h3 class="clipped">{{ title }}</h3>
      <slot name="actions" />
    </header>
    <slot />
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
h3 {
  flex: 1;
  margin: 0;
  font-size: 13px;
  font-weight: 600;
}
</style>
