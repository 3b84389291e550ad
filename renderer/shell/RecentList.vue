<script setup lang="ts">
import { catalogue, forgetRecent, openPath, whereAndWhen } from '../state/opening.ts'
import IconButton from '../ui/IconButton.vue'
import { baseName } from '../ui/paths.ts'
</script>

<template>
  <div class="recents" role="group" aria-label="Recent">
    <div v-for="file in catalogue!.recentFiles" :key="file.path" class="recent">
      <button class="bare open" :title="file.path" @click="openPath(file.path)">
        <span class="clipped">{{ baseName(file.path) }}</span>
        <span class="clipped hint">{{ whereAndWhen(file) }}</span>
      </button>
      <IconButton
        :icon="file.untitled ? 'delete' : 'close'"
        :label="file.untitled ? `Delete ${baseName(file.path)}` : `Take ${baseName(file.path)} off the list`"
        @click="forgetRecent(file)"
      />
    </div>
    <p v-if="catalogue!.recentFiles.length === 0" class="hint open">
      Projects that you work on are listed here.
    </p>
  </div>
</template>

<style scoped>
.recents {
  flex: 1;
  margin: 0 -8px;
  overflow: auto;
}
.recent {
  display: flex;
  align-items: center;
  border-radius: 5px;
}
.recent:hover {
  background: var(--raised);
}
.open {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  min-width: 0;
  padding: 5px 8px;
}
.recent:not(:hover, :focus-within) :deep(.icon-button) {
  opacity: 0.35;
}
</style>
