<!-- One input of a study: its values, the law that it is drawn from, or its bounds. -->
<script setup lang="ts">
import { computed } from 'vue'
import { differenceUnit, type CaseInput, type StudyKind } from '../../../solver/index.ts'
import CheckField from '../../ui/CheckField.vue'
import IconButton from '../../ui/IconButton.vue'
import NumberField from '../../ui/NumberField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import { firstLaw, firstSetting, LAWS, type LawName, type Setting } from './form.ts'
import NumberList from './NumberList.vue'

const { input, kind } = defineProps<{ input: CaseInput; kind: StudyKind }>()
const setting = defineModel<Setting>({ required: true })
defineEmits<{ remove: [] }>()

const scaled = computed(() => Boolean(Reflect.get(setting.value, 'scale')))
const unit = computed(() => (scaled.value ? '×' : input.unit))
/** The key that holds the numbers; none where the setting is the pair of bounds itself. */
const key = computed(() =>
  Array.isArray(setting.value)
    ? undefined
    : Object.keys(setting.value).find((name) => Array.isArray(Reflect.get(setting.value, name))),
)
const numbers = computed({
  get: (): number[] => (key.value ? Reflect.get(setting.value, key.value) : (setting.value as number[])),
  set: (next) => (setting.value = (key.value ? { ...setting.value, [key.value]: next } : next) as Setting),
})
const labels = computed(() =>
  kind === 'calibrate'
    ? ['Lower bound', 'Upper bound']
    : kind === 'sample'
      ? LAWS[key.value as LawName].numbers
      : [],
)
const LAW_OPTIONS = Object.entries(LAWS).map(([value, { label }]) => ({ value, label }))

const ruleOf = (label: string): object =>
  label === 'Factor'
    ? { min: 1, unit: '×' }
    : label === 'Standard deviation'
      ? { min: 0, unit: differenceUnit(unit.value) }
      : { unit: unit.value, ...(key.value?.startsWith('log') && { above: 0 }) }
</script>

<template>
  <PanelSection :title="input.label">
    <template #actions>
      <IconButton icon="close" :label="`Remove ${input.label}`" @click="$emit('remove')" />
    </template>
    <SelectField
      v-if="kind === 'sample'"
      label="Drawn from"
      :name="`${input.label}: drawn from`"
      :model-value="key"
      :options="LAW_OPTIONS"
      @update:model-value="setting = firstLaw($event as LawName, scaled ? 1 : (input.value ?? 1), scaled)"
    />
    <NumberField
      v-for="(label, i) in labels"
      :key="label"
      v-bind="ruleOf(label)"
      :label
      :name="`${input.label}: ${label.toLowerCase()}`"
      :model-value="numbers[i]"
      @update:model-value="numbers = numbers.with(i, $event)"
    />
    <template v-if="labels.length === 0">
      <NumberList
        v-if="numbers.every((value) => typeof value === 'number')"
        v-model="numbers"
        :label="scaled ? 'Factors' : 'Values'"
        :name="`${input.label}: values`"
        :unit
      />
      <p v-else class="hint">
        {{ numbers.length }} values from the study’s file, which are not plain numbers.
      </p>
    </template>
    <CheckField
      v-if="input.value !== null"
      label="As factors on the scenario’s value"
      :model-value="scaled"
      @update:model-value="setting = firstSetting(kind, input, Boolean($event))"
    />
  </PanelSection>
</template>
