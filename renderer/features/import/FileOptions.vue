<script setup lang="ts">
// The user's answers to what a file leaves open. Where the file has been inspected, its own names are offered.
import { computed, ref } from 'vue'
import type { Quantity } from '../../../solver/index.ts'
import CrsField from '../editing/CrsField.vue'
import { keyBinder, type Binding } from '../../ui/bind.ts'
import CheckField from '../../ui/CheckField.vue'
import NumberField from '../../ui/NumberField.vue'
import SelectField from '../../ui/SelectField.vue'
import TextField from '../../ui/TextField.vue'
import type { Holding, Reference } from './kinds.ts'
import { choicesFor, LENGTH_UNITS, unitsOf, type Offers } from './options.ts'

const {
  holds,
  quantity = undefined,
  offers = undefined,
} = defineProps<{
  holds: Holding
  quantity?: Quantity | 'rating'
  offers?: Offers
}>()
const reference = defineModel<Reference>({ required: true })
const key = keyBinder(
  () => reference.value,
  (next) => (reference.value = next),
)

/** An empty answer leaves it to the file. */
const text = (name: keyof Reference): Binding<string> => ({
  modelValue: String(reference.value[name] ?? ''),
  'onUpdate:modelValue': (value) => (reference.value = { ...reference.value, [name]: value || undefined }),
})
const select = (
  name: keyof Reference,
  values: Parameters<typeof choicesFor>[0],
  none?: string,
): Binding<string> & { options: ReturnType<typeof choicesFor> } => ({
  ...text(name),
  options: choicesFor(values, text(name).modelValue, none),
})

const table = computed(() => holds === 'series' || holds === 'rating')
const part = computed(() =>
  table.value ? 'column' : holds === 'values' ? 'variable' : holds === 'shapes' ? 'layer' : undefined,
)
const partLabel = computed(() => ({ column: 'Column', variable: 'Variable', layer: 'Layer' })[part.value!])
const units = computed(() =>
  holds === 'shapes' || holds === 'image' ? [] : unitsOf(holds === 'mesh' ? 'bed' : quantity),
)
/** A rating curve's offset goes to its levels, and not to its outflows. */
const isLevel = computed(() => quantity === 'level' || holds === 'rating')
const automatic = computed(() => {
  const column = quantity && offers?.automatic?.[quantity]
  return column ? `Automatic: ${column}` : 'Automatic'
})
const more = ref(false)
</script>

<template>
  <template v-if="part">
    <TextField
      v-if="!offers"
      v-bind="text(part)"
      :label="partLabel"
      :placeholder="part === 'layer' ? 'all' : 'automatic'"
    />
    <SelectField
      v-else-if="offers[part].length > 1"
      v-bind="select(part, offers[part], part === 'layer' ? 'All' : automatic)"
      :label="partLabel"
    />
  </template>
  <CheckField
    v-if="
      reference.crossSections ||
      (holds === 'values' && quantity === 'bed' && (offers?.crossSections ?? 2) > 1)
    "
    v-bind="key('crossSections')"
    hint="Tick this for a survey of sections: it keeps the deepest line continuous between them."
    :label="
      offers
        ? `Interpolate as ${offers.crossSections} surveyed cross-sections`
        : 'Interpolate as surveyed cross-sections'
    "
  />
  <SelectField
    v-if="units.length > 0"
    v-bind="select('unit', units)"
    :label="holds === 'mesh' || quantity === 'bed' ? 'Unit of heights' : 'Unit of values'"
  />
  <SelectField v-if="holds === 'rating'" v-bind="select('levelUnit', LENGTH_UNITS)" label="Unit of levels" />
  <SelectField
    v-if="holds === 'series' && !offers?.dated"
    v-bind="select('timeUnit', ['s', 'min', 'h', 'd'])"
    label="Unit of time"
  />
  <CrsField v-if="!table" v-bind="key('crs')" placeholder="as the file says" local />
  <NumberField
    v-if="units.length > 0 && (more || isLevel || reference.offset !== undefined)"
    v-bind="key('offset')"
    label="Offset"
    optional
    placeholder="0"
    :hint="isLevel ? 'Added to the levels: the level of a gauge’s zero, say.' : 'Added to the values.'"
    :unit="isLevel ? 'm' : units[0][1]"
  />
  <button v-if="!more" class="bare hint more" @click="more = true">More options…</button>
  <template v-else>
    <SelectField v-if="!table" v-bind="select('coordinateUnit', LENGTH_UNITS)" label="Unit of x and y" />
    <SelectField
      v-if="holds === 'series'"
      v-bind="
        select('dateOrder', [
          ['day-first', 'Day first'],
          ['month-first', 'Month first'],
        ])
      "
      label="Dates"
    />
    <SelectField
      v-bind="
        select('decimal', [
          ['.', 'Point: 1.5'],
          [',', 'Comma: 1,5'],
        ])
      "
      label="Decimal mark"
    />
    <TextField v-bind="text('encoding')" label="Encoding" placeholder="such as windows-1252" />
    <TextField v-bind="text('sheet')" label="Worksheet" placeholder="automatic" />
  </template>
</template>

<style scoped>
.more {
  align-self: flex-start;
  color: var(--accent);
}
</style>
