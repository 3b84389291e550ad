<script setup lang="ts">
import { computed } from 'vue'
import {
  ExpressionError,
  parseExpression,
  WATER_NAMES,
  type ReactionInput,
} from '../../../../solver/index.ts'
import { entryOf, nameProblem, withEntry } from '../../../state/names.ts'
import { useProject } from '../../../state/store.ts'
import IconButton from '../../../ui/IconButton.vue'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import TextField from '../../../ui/TextField.vue'

const keys = defineModel<NonNullable<ReactionInput['custom']>>({ required: true })
const project = useProject()
const substances = computed(() => (project.draft!.substances ?? []).map(({ name }) => name))
const names = computed(() => [
  ...substances.value,
  ...WATER_NAMES,
  ...Object.keys(keys.value.constants ?? {}),
])

function checkRate(text: string): string | undefined {
  if (text === '' || text.length > 2000) return 'Enter a rate of at most 2,000 characters.'
  try {
    parseExpression(text, names.value)
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error
    return `${error.message} ${error.remedy}`
  }
}

const setConstant = (name: string, value?: number): void =>
  void (keys.value = { ...keys.value, constants: withEntry(keys.value.constants, name, value) })
</script>

<template>
  <PanelSection title="Rate">
    <TextField
      label="Rate a day"
      hint="Of substances, constants, depth, speed and temperature, in SI units. Put a name with spaces in quotes."
      :model-value="keys.rate"
      :check="checkRate"
      @update:model-value="keys = { ...keys, rate: $event }"
    />
  </PanelSection>
  <PanelSection title="Constants">
    <NumberField
      v-for="(value, name) in keys.constants"
      :key="name"
      :label="name"
      :model-value="value"
      @update:model-value="setConstant(name, $event)"
    >
      <IconButton icon="close" :label="`Remove ${name}`" @click="setConstant(name)" />
    </NumberField>
    <TextField
      label="New constant"
      placeholder="its name"
      model-value=""
      :check="(name) => nameProblem(name, names)"
      @update:model-value="setConstant($event, 1)"
    />
  </PanelSection>
  <PanelSection title="Gain for a unit of the rate">
    <NumberField
      v-for="name in substances"
      :key="name"
      :label="name"
      :name="`Gain of ${name}`"
      optional
      placeholder="0"
      :model-value="entryOf(keys.changes, name)"
      @update:model-value="keys = { ...keys, changes: withEntry(keys.changes, name, $event) }"
    />
  </PanelSection>
</template>
