<script setup lang="ts">
defineProps<{ facts: (readonly [label: string, value: string])[] }>()
</script>

<template>
  <dl>
    <template v-for="([label, value], i) in facts" :key="i">
      <dt>{{ label }}</dt>
      <dd>{{ value }}</dd>
    </template>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: 108px minmax(0, 1fr);
  gap: 3px 8px;
  margin: 0;
  overflow-wrap: anywhere;
}
dt {
  color: var(--muted);
}
dd {
  margin: 0;
  font-variant-numeric: tabular-nums;
}
</style>
