<script setup lang="ts">
// A file of the project, and how it is read.
import { ref } from 'vue'
import type { Quantity } from '../../../solver/index.ts'
import AppIcon from '../../ui/AppIcon.vue'
import IconButton from '../../ui/IconButton.vue'
import FileOptions from './FileOptions.vue'
import type { Holding, Reference } from './kinds.ts'

const { open, quantity = undefined } = defineProps<{
  holds: Holding
  quantity?: Quantity | 'rating'
  open?: boolean
}>()
const reference = defineModel<Reference>({ required: true })
const expanded = ref(open)
</script>

<template>
  <div class="file-row">
    <AppIcon name="file" />
    <span class="clipped" :title="reference.file">{{ reference.file }}</span>
    <IconButton
      :icon="expanded ? 'up' : 'down'"
      :label="`How ${reference.file} is read`"
      :aria-expanded="expanded"
      @click="expanded = !expanded"
    />
    <slot />
  </div>
  <FileOptions v-if="expanded" v-model="reference" :holds="holds" :quantity="quantity" />
</template>

<style scoped>
.file-row {
  display: flex;
  align-items: center;
  padding-left: 7px;
  border-radius: 5px;
  background: var(--raised);
}
span {
  flex: 1;
  margin-left: 6px;
}
</style>
