<script setup lang="ts">
// Chooses a file on the host's disk, where the host has no dialog of its own.
import { NInput } from 'naive-ui'
import { computed, ref, shallowRef } from 'vue'
import type { FileChoice, FolderListing } from '../../preload/api.ts'
import type { Problem } from '../../solver/index.ts'
import { api } from '../host/api.ts'
import ActionButton from './ActionButton.vue'
import AppDialog from './AppDialog.vue'
import AppIcon from './AppIcon.vue'
import { confirmAction } from './confirm.ts'
import FormRow from './FormRow.vue'
import IconButton from './IconButton.vue'
import { problemOf } from './notices.ts'
import { baseName, extensionOf, folderOf, joinPath, stemOf } from './paths.ts'
import ProblemNote from './ProblemNote.vue'
import SelectField from './SelectField.vue'

const { choice, several } = defineProps<{ choice: FileChoice; several: boolean }>()
const emit = defineEmits<{ answer: [paths: string[]] }>()

const LAST_FOLDER = 'thalweg.folder'
const saving = choice.suggestedName !== undefined
const filters = saving ? choice.filters : [...choice.filters, { name: 'All files', extensions: ['*'] }]
const filter = ref(0)
const name = ref(choice.suggestedName ?? '')
const listing = shallowRef<FolderListing>()
const problem = shallowRef<Problem>()

const extensions = computed(() => filters[filter.value]?.extensions ?? ['*'])
const entries = computed(() =>
  (listing.value?.entries ?? []).filter(
    (entry) => entry.folder || extensions.value.some((e) => e === '*' || e === extensionOf(entry.name)),
  ),
)

async function enter(path: string | null): Promise<void> {
  try {
    listing.value = await api.listFolder(path)
    problem.value = undefined
  } catch (error) {
    problem.value = problemOf(error)
  }
}
const started = enter(localStorage.getItem(LAST_FOLDER)).then(() => (listing.value ? undefined : enter(null)))

function chooseFilter(index: number): void {
  filter.value = index
  if (saving) name.value = `${stemOf(name.value)}.${extensions.value[0]}`
}

function withExtension(path: string): string {
  const known = filters.some((f) => f.extensions.some((e) => e === '*' || e === extensionOf(path)))
  return known || filters.length === 0 ? path : `${path}.${extensions.value[0]}`
}

/** Several names stand in quotes, as in the system's own dialogs. */
const names = computed(() => {
  const quoted = [...name.value.matchAll(/"([^"]+)"/g)].map(([, each]) => each)
  return several && quoted.length > 1 ? quoted : [name.value]
})

function pick(file: string, { ctrlKey, metaKey, shiftKey }: MouseEvent): void {
  const files = entries.value.filter(({ folder }) => !folder).map((entry) => entry.name)
  const picked = names.value.filter((each) => files.includes(each))
  const [from, to] = [files.indexOf(picked[0] ?? file), files.indexOf(file)].sort((a, b) => a - b)
  const toggled = picked.includes(file) ? picked.filter((each) => each !== file) : [...picked, file]
  const next = !several
    ? [file]
    : shiftKey
      ? files.slice(from, to + 1)
      : ctrlKey || metaKey
        ? toggled
        : [file]
  name.value = next.length === 1 ? next[0] : next.map((each) => `"${each}"`).join(' ')
}

async function accept(): Promise<void> {
  await started
  if (names.value.length > 1)
    return emit(
      'answer',
      names.value.map((each) => joinPath(listing.value?.path ?? '', each)),
    )
  const typed = name.value.trim().replace(/^"(.*)"$/, '$1')
  if (!typed) return
  const named = joinPath(listing.value?.path ?? '', typed)
  const beside = (await api.listFolder(folderOf(named)).catch(() => undefined))?.entries ?? []
  const find = (path: string): FolderListing['entries'][number] | undefined =>
    beside.find((entry) => entry.name === baseName(path))
  if (find(named)?.folder || baseName(named) === '') {
    name.value = choice.suggestedName ?? ''
    return enter(named)
  }
  const path = saving ? withExtension(named) : named
  if (saving && find(path)) {
    const text = `“${baseName(path)}” already exists. Its contents will be lost.`
    if (!(await confirmAction({ title: 'Replace the file?', text, action: 'Replace', danger: true }))) return
  }
  localStorage.setItem(LAST_FOLDER, folderOf(path))
  emit('answer', [path])
}
</script>

<template>
  <AppDialog :title="choice.title" :width="640" @close="emit('answer', [])">
    <FormRow class="name" label="File name">
      <NInput
        v-model:value="name"
        size="small"
        :placeholder="
          several
            ? 'A name or a whole path. Ctrl or Shift and a click picks several.'
            : 'A name, or a whole path'
        "
        :input-props="{ 'aria-label': 'File name', spellcheck: false }"
        @keydown.enter="accept"
      />
    </FormRow>
    <SelectField
      v-if="filters.length > 1"
      class="name"
      label="Type"
      :model-value="filter"
      :options="filters.map((f, value) => ({ value, label: f.name }))"
      @update:model-value="chooseFilter"
    />
    <div class="folder">
      <IconButton
        icon="up"
        label="Parent folder"
        :disabled="!listing?.parent"
        @click="enter(listing!.parent)"
      />
      <span class="clipped" :title="listing?.path">{{ listing?.path }}</span>
    </div>
    <ProblemNote v-if="problem" kind="error" :problem="problem" />
    <div class="entries">
      <button
        v-for="entry in entries"
        :key="entry.path"
        class="bare entry"
        :class="{ chosen: !entry.folder && names.includes(entry.name) }"
        @click="entry.folder ? enter(entry.path) : pick(entry.name, $event)"
        @dblclick="entry.folder || accept()"
      >
        <AppIcon :name="entry.folder ? 'folder' : 'file'" :class="{ accented: entry.folder }" />
        <span class="clipped">{{ entry.name }}</span>
      </button>
      <p v-if="listing && entries.length === 0" class="hint entry">
        No files of this type are in this folder.
      </p>
    </div>
    <template #footer>
      <ActionButton @click="emit('answer', [])">Cancel</ActionButton>
      <ActionButton primary :disabled="!name.trim()" @click="accept">{{
        saving ? 'Save' : 'Open'
      }}</ActionButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.name {
  order: 1;
}
.folder,
.entry {
  display: flex;
  align-items: center;
  gap: 8px;
}
.entries {
  height: 300px;
  overflow: auto;
  border: 1px solid var(--line);
  border-radius: 5px;
}
.entry {
  width: 100%;
  padding: 5px 10px;
}
button.entry:hover,
.chosen {
  background: color-mix(in srgb, var(--accent) 14%, transparent);
}
.accented {
  color: var(--accent);
}
</style>
