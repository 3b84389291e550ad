<script setup lang="ts">
defineProps<{ fraction: number }>()
</script>

<template>
  <div
    class="track"
    role="progressbar"
    aria-label="Progress of the run"
    :aria-valuenow="Math.round(100 * fraction)"
  >
    <div :style="{ width: `${100 * fraction}%` }" />
  </div>
</template>

<style scoped>
.track {
  height: 5px;
  overflow: hidden;
  border-radius: 3px;
  background: var(--line);
}
.track div {
  height: 100%;
  background: var(--accent);
}
</style>
