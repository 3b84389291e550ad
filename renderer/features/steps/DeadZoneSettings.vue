<script setup lang="ts">
import { computed } from 'vue'
import { useProject } from '../../state/store.ts'
import CheckField from '../../ui/CheckField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import FieldEditor from '../properties/FieldEditor.vue'
import { settingKeys } from './draft-keys.ts'

const project = useProject()
const present = computed({
  get: () => project.draft!.transport?.storage !== undefined,
  set: (on) =>
    settingKeys('transport')('storage')['onUpdate:modelValue'](
      on ? { share: 0.1, exchange: 1e-4 } : undefined,
    ),
})
</script>

<template>
  <PanelSection title="Dead zones" folded :in-use="present">
    <CheckField
      v-model="present"
      label="The river has dead zones"
      hint="Pools, weed and gravel hold part of a cloud back, and give it a long tail."
    />
    <template v-if="present">
      <FieldEditor field="storageShare" placeholder="0" />
      <FieldEditor field="storageExchange" placeholder="0" />
    </template>
  </PanelSection>
</template>
