<!-- Why a limit is not settled, with the buttons that would settle it. -->
<script setup lang="ts">
import { describeRemedy, type Remedy } from '../../../../solver/index.ts'
import { useProject } from '../../../state/store.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import { useSettling } from '../settling.ts'

const { reason = '', remedy = undefined } = defineProps<{
  reason?: string
  unfinished: boolean
  remedy?: Remedy
}>()

const project = useProject()
const settling = useSettling()
</script>

<template>
  <p v-if="reason" class="hint">{{ reason }} {{ remedy && describeRemedy(remedy) }}</p>
  <div v-if="(unfinished || remedy) && !project.scenario?.outOfDate" class="button-row">
    <ActionButton v-if="unfinished" icon="run" :disabled="!settling.isFree" @click="settling.runOn()"
      >Run on until it has left</ActionButton
    >
    <ActionButton v-if="remedy" icon="run" :disabled="!settling.isFree" @click="settling.refine(remedy)"
      >Refine and check again</ActionButton
    >
  </div>
</template>
