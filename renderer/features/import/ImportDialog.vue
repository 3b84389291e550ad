<script setup lang="ts">
import { NSpin } from 'naive-ui'
import { computed, useTemplateRef, watch } from 'vue'
import ActionButton from '../../ui/ActionButton.vue'
import AppDialog from '../../ui/AppDialog.vue'
import CheckField from '../../ui/CheckField.vue'
import FactList from '../../ui/FactList.vue'
import { baseName, extensionOf } from '../../ui/paths.ts'
import SelectField from '../../ui/SelectField.vue'
import { factsOf } from './facts.ts'
import FileOptions from './FileOptions.vue'
import type { ImportRequest } from './importing.ts'
import ImportNote from './ImportNote.vue'
import ImportPreview from './ImportPreview.vue'
import { useReview } from './review.ts'

const { request } = defineProps<{ request: ImportRequest }>()
const review = useReview(request)
const {
  reference,
  inspection,
  problem,
  misfit,
  doubt,
  similar,
  forAll,
  taken,
  offers,
  busy,
  fitting,
  chosen,
  purpose,
  boundaryFile,
  withBoundaryFile,
} = review

const uses = computed(() =>
  fitting.value.map(({ label, unavailable }, value) => ({
    value,
    label: unavailable ? `${label} (${unavailable})` : label,
    disabled: !!unavailable,
  })),
)
/** The options stay in view when an answer makes the file unreadable, so that it can be taken back. */
const optionsFor = computed(
  (last?: typeof purpose.value) => purpose.value ?? fitting.value[0] ?? last ?? request.purposes[0],
)

// Until the file is read only Cancel can take the focus. Enter should then import.
const importButton = useTemplateRef('importButton')
watch(inspection, () => (importButton.value?.$el as HTMLElement | undefined)?.focus(), {
  once: true,
  flush: 'post',
})

const status = computed(() => {
  const { length } = request.waiting
  if (busy.value && taken.value !== null)
    return `Reading file ${taken.value + 2} of ${similar.value.length + 1}…`
  const now =
    uses.value.length > 0 && !purpose.value
      ? 'Choose what to use it as.'
      : 'The file is copied into the project.'
  return length > 0 ? `${now} ${length} more to come.` : now
})

const warnings = computed(() => inspection.value?.problems ?? [])
const questions = computed(() => warnings.value.filter(({ question }) => question))
const remarks = computed(() => warnings.value.filter(({ question }) => !question))
</script>

<template>
  <AppDialog :title="`Import ${baseName(request.path)}`" :width="880" @close="review.cancel()">
    <div class="sides">
      <div class="preview">
        <ImportPreview
          v-if="inspection"
          :inspection="inspection"
          :column="reference.column"
          :quantity="purpose?.quantity"
        />
        <div v-else class="hint waiting">
          <NSpin v-if="busy" size="small" />
          {{
            busy
              ? 'Reading the file…'
              : problem?.question
                ? 'The preview needs your answer.'
                : 'This file could not be read.'
          }}
        </div>
      </div>
      <div class="details">
        <ImportNote
          v-if="problem || misfit"
          v-model="reference"
          :kind="problem?.question ? 'info' : 'error'"
          :problem="(problem ?? misfit)!"
          role="alert"
        />
        <ImportNote
          v-for="(note, i) in questions"
          :key="i"
          v-model="reference"
          kind="warning"
          :problem="note"
        />
        <SelectField
          v-if="uses.length > 0"
          label="Use it as"
          :options="uses"
          :model-value="purpose && fitting.indexOf(purpose)"
          @update:model-value="chosen = fitting[$event]"
        />
        <ImportNote v-if="doubt" v-model="reference" kind="warning" :problem="doubt" />
        <CheckField
          v-if="similar.length > 0"
          v-model="forAll"
          :label="`Use for all ${similar.length + 1} .${extensionOf(request.path)} files`"
        />
        <CheckField
          v-if="boundaryFile && purpose?.holds === 'mesh'"
          v-model="withBoundaryFile"
          :label="`Take the open boundaries from ${boundaryFile.name}`"
        />
        <FileOptions
          v-if="inspection || Object.keys(reference).length > 1"
          v-model="reference"
          :holds="optionsFor.holds"
          :quantity="optionsFor.quantity"
          :offers="offers"
        />
        <template v-if="inspection">
          <FactList class="facts" :facts="factsOf(inspection)" />
          <ImportNote
            v-for="(note, i) in remarks"
            :key="i"
            v-model="reference"
            kind="warning"
            :problem="note"
          />
        </template>
      </div>
    </div>
    <template #footer>
      <span class="hint status">{{ status }}</span>
      <ActionButton @click="review.cancel()">{{
        request.waiting.length > 0 ? 'Cancel all' : 'Cancel'
      }}</ActionButton>
      <ActionButton v-if="request.waiting.length > 0" @click="review.cancel(false)"
        >Skip this one</ActionButton
      >
      <ActionButton
        ref="importButton"
        primary
        :loading="busy && !!inspection"
        :disabled="busy || !purpose"
        @click="review.accept"
        >Import</ActionButton
      >
    </template>
  </AppDialog>
</template>

<style scoped>
.sides {
  display: grid;
  grid-template-columns: 420px minmax(0, 1fr);
  gap: 18px;
}
.preview {
  position: sticky;
  top: 0;
  height: 380px;
  border: 1px solid var(--line);
  border-radius: 5px;
}
.waiting {
  display: flex;
  align-items: center;
  justify-content: center;
  gap: 10px;
  height: 100%;
}
.details {
  display: flex;
  flex-direction: column;
  gap: 8px;
}
.facts {
  padding-top: 8px;
  border-top: 1px solid var(--line);
}
.status {
  flex: 1;
}
</style>
