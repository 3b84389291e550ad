<script setup lang="ts">
defineProps<{ label?: string; hint?: string; error?: string }>()
</script>

<template>
  <div class="form-row" :class="{ labelled: label }">
    <span v-if="label" class="label">{{ label }}</span>
    <div class="control"><slot /></div>
    <p v-if="error" class="hint error" role="alert">{{ error }}</p>
    <p v-else-if="hint" class="hint">{{ hint }}</p>
  </div>
</template>

<style scoped>
.form-row {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-items: center;
  gap: 3px 8px;
  min-width: 0;
}
.labelled {
  grid-template-columns: 108px minmax(0, 1fr);
}
.label {
  color: var(--muted);
  line-height: 1.25;
  overflow-wrap: anywhere;
}
.control {
  display: flex;
  align-items: center;
  gap: 6px;
  min-height: 28px;
}
.control > :deep(.form-row) {
  flex: 1;
}
.hint {
  grid-column: 1 / -1;
}
.error {
  color: var(--danger);
}
</style>
