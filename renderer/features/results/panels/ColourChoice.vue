<script setup lang="ts">
import { computed } from 'vue'
import { formatNumber, hasClasses, PALETTES, type Palette } from '../../../../solver/index.ts'
import IconButton from '../../../ui/IconButton.vue'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'
import { editedScale, type Colouring } from '../scene.ts'
import { settings, type ScaleEdit } from '../settings.ts'

const { colouring } = defineProps<{ colouring: Colouring }>()

const PALETTE_NAMES: Partial<Record<Palette, string>> = {
  plume: 'Yellow to black',
  water: 'Green to blue',
  difference: 'Blue, white, red',
}
const palettes = PALETTES.map((value) => ({
  value,
  label: PALETTE_NAMES[value] ?? value[0].toUpperCase() + value.slice(1),
}))
const SCALES = [
  { value: 'linear', label: 'Linear' },
  { value: 'log', label: 'Logarithmic' },
]

const edit = computed(() => settings.scales.find(({ key }) => key === colouring.key))
const scale = computed(() => editedScale(colouring))
const rest = (): typeof settings.scales => settings.scales.filter(({ key }) => key !== colouring.key)

function change(changes: Partial<ScaleEdit>): void {
  const next = { ...edit.value, ...changes, key: colouring.key }
  if (changes.log) for (const end of ['min', 'max'] as const) if (!(next[end]! > 0)) delete next[end]
  settings.scales = [...rest(), next]
}
</script>

<template>
  <PanelSection v-if="!hasClasses(scale.palette)" title="Colours">
    <template #actions>
      <IconButton icon="undo" label="Reset the colours" :disabled="!edit" @click="settings.scales = rest()" />
    </template>
    <SelectField
      label="Palette"
      :model-value="scale.palette"
      :options="palettes"
      @update:model-value="change({ palette: $event })"
    />
    <SelectField
      label="Scale"
      :model-value="scale.log ? 'log' : 'linear'"
      :options="SCALES"
      @update:model-value="change({ log: $event === 'log' })"
    />
    <NumberField
      :key="`from ${colouring.key} ${scale.log}`"
      label="From"
      optional
      :model-value="edit?.min"
      :placeholder="formatNumber(scale.min, 6)"
      :unit="colouring.unit"
      :above="scale.log ? 0 : undefined"
      @update:model-value="change({ min: $event })"
    />
    <NumberField
      :key="`to ${colouring.key} ${scale.log}`"
      label="To"
      optional
      :model-value="edit?.max === undefined ? undefined : scale.max"
      :placeholder="formatNumber(scale.max, 6)"
      :unit="colouring.unit"
      :above="edit?.min ?? (scale.log ? 0 : scale.min)"
      @update:model-value="change({ max: $event })"
    />
  </PanelSection>
</template>
