<script setup lang="ts">
import { computed } from 'vue'
import { DEFAULT_TEMPERATURE, REACTION_KINDS, REACTION_NAMES } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import MenuButton from '../../ui/MenuButton.vue'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import { addReaction } from '../editing/reactions.ts'
import { useEditing } from '../editing/store.ts'
import SeriesField from '../properties/SeriesField.vue'
import ChoiceCard from './ChoiceCard.vue'
import { draftKeys } from './draft-keys.ts'

const [project, editing] = [useProject(), useEditing()]
const entries = REACTION_KINDS.map((kind) => ({
  label: REACTION_NAMES[kind],
  run: () => editing.add('Add a reaction', (draft) => addReaction(draft, kind)),
}))
const temperature = computed({
  get: () => project.draft!.temperature,
  set: (value) => draftKeys('Change the water’s temperature')('temperature')['onUpdate:modelValue'](value),
})
const carried = computed(() =>
  (project.draft!.substances ?? [])
    .filter(({ unit }) => unit === '°C')
    .map(({ name }) => ({ value: name, label: name })),
)
</script>

<template>
  <PanelSection title="What reacts">
    <MenuButton :entries>
      <ChoiceCard icon="reaction" title="Add a reaction" text="Oxygen, die-off, heat, or your own rate" />
    </MenuButton>
    <template v-if="project.draft!.reactions?.length">
      <SelectField
        v-if="carried.length > 0"
        label="Rates follow"
        :options="[{ value: '', label: 'A given temperature' }, ...carried]"
        :model-value="typeof temperature === 'string' ? temperature : ''"
        @update:model-value="temperature = $event || undefined"
      />
      <SeriesField
        v-if="typeof temperature !== 'string'"
        label="Water temperature"
        quantity="value"
        unit="°C"
        :placeholder="String(DEFAULT_TEMPERATURE)"
        :model-value="temperature"
        @update:model-value="temperature = $event"
      />
    </template>
  </PanelSection>
</template>
