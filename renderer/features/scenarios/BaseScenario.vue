<!-- The scenario that this one extends, and how the two differ. -->
<script setup lang="ts">
import { computed } from 'vue'
import { describeInput, formatQuantity, inherit } from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { useProject } from '../../state/store.ts'
import IconButton from '../../ui/IconButton.vue'
import { showError } from '../../ui/notices.ts'
import SelectField from '../../ui/SelectField.vue'

const ALONE = 0

const project = useProject()
const extension = computed(() => project.scenario!.extension)
const others = computed(() => project.info!.scenarios.filter(({ id }) => id !== project.scenario!.id))
const base = computed(() => others.value.find(({ draft }) => draft.name === extension.value?.base))
const options = computed(() => [
  { value: ALONE, label: 'Nothing: it stands alone' },
  ...others.value.map(({ id, draft }) => ({ value: id, label: draft.name })),
])

const differences = computed(() => {
  if (!base.value) return []
  const { set = {}, scale = {} } = extension.value!
  const { unused } = inherit(base.value.draft, project.draft!.name, { set, scale })
  const row = (
    path: string,
    text: (unit: string) => string,
  ): { path: string; label: string; text: string } => {
    const { label, unit } = describeInput(project.draft!, path)
    return { path, label, text: unused.includes(path) ? 'has no place in the base any more' : text(unit) }
  }
  return [
    ...Object.entries(set).map(([path, value]) =>
      row(path, (unit) =>
        typeof value === 'number' ? formatQuantity(value, unit, 6) : value === null ? 'removed' : 'its own',
      ),
    ),
    ...Object.entries(scale).map(([path, factor]) => row(path, () => `×${factor}`)),
  ]
})

async function choose(id: number): Promise<void> {
  await project.written()
  await api.extendScenario(project.scenario!.id, id === ALONE ? null : id).catch(showError)
}

function followBase(path: string): void {
  const without = <Value,>(entries: Record<string, Value> = {}): Record<string, Value> =>
    Object.fromEntries(Object.entries(entries).filter(([other]) => other !== path))
  const { set, scale } = extension.value!
  const { draft: next } = inherit(base.value!.draft, project.draft!.name, {
    set: without(set),
    scale: without(scale),
  })
  project.edit('Take the base’s value', (draft) => {
    for (const key of Object.keys(draft)) Reflect.deleteProperty(draft, key)
    Object.assign(draft, next)
  })
}
</script>

<template>
  <SelectField
    v-if="others.length > 0"
    label="Extends"
    :model-value="base?.id ?? ALONE"
    :options
    :hint="
      base &&
      `A change to “${base.draft.name}” reaches this scenario too${differences.length > 0 ? ', but for these:' : '.'}`
    "
    @update:model-value="choose"
  />
  <ul v-if="differences.length > 0" aria-label="Differences from the base">
    <li v-for="{ path, label, text } in differences" :key="path" :title="path">
      <span class="clipped">{{ label }}</span>
      <span class="hint">{{ text }}</span>
      <IconButton icon="undo" :label="`Take the base’s ${label}`" @click="followBase(path)" />
    </li>
  </ul>
</template>

<style scoped>
ul {
  max-height: 220px;
  margin: 0;
  padding: 0;
  overflow: auto;
}
li {
  display: flex;
  align-items: center;
  gap: 8px;
}
.clipped {
  flex: 1;
}
</style>
