<!-- How finely transport cuts the flow's triangles. -->
<script setup lang="ts">
import { computed } from 'vue'
import { useProject } from '../../state/store.ts'
import SelectField from '../../ui/SelectField.vue'
import { settingKeys } from './draft-keys.ts'

const project = useProject()
const key = settingKeys('transport')
const refine = computed(() => project.draft!.transport?.refine ?? 'auto')

const CHOICES = [
  { value: 'auto', label: 'Automatic', hint: 'As fine as the plume needs, on the same flow.' },
  { value: 1, label: "The mesh's own", hint: 'Quickest. A narrow plume comes out too wide.' },
  { value: 2, label: '2 times finer', hint: 'Takes about 10 times as long as on the mesh.' },
  { value: 4, label: '4 times finer', hint: 'Takes about 100 times as long as on the mesh.' },
  { value: 8, label: '8 times finer', hint: 'Takes about 1,000 times as long as on the mesh.' },
] as const
</script>

<template>
  <SelectField
    v-bind="key('refine')"
    label="Cells"
    name="Cells of the transport"
    :model-value="refine"
    :options="CHOICES"
    :hint="CHOICES.find(({ value }) => value === refine)?.hint"
  />
</template>
