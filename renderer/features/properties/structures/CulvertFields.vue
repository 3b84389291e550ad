<script setup lang="ts">
import { computed } from 'vue'
import {
  distance,
  formatValue,
  INLET_NAMES,
  INLETS,
  USUAL_ENTRANCE_LOSS,
  type CulvertInput,
  type InletConstants,
  type InletName,
} from '../../../../solver/index.ts'
import { keyBinder } from '../../../ui/bind.ts'
import CheckField from '../../../ui/CheckField.vue'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'

const culvert = defineModel<CulvertInput>({ required: true })
const set = (keys: Partial<CulvertInput>): void => void (culvert.value = { ...culvert.value, ...keys })
const key = keyBinder(() => culvert.value, set)
const constant = keyBinder(
  () => culvert.value.inlet as InletConstants,
  (inlet) => set({ inlet }),
)

const SHAPES = [
  { value: 'round', label: 'Pipe' },
  { value: 'box', label: 'Box' },
]
const FORMS = ([1, 2] as const).map((value) => ({ value, label: `Form ${value}` }))
const OWN = 'constants'

const shape = computed(() => (culvert.value.diameter === undefined ? 'box' : 'round'))
const named = computed(() => (typeof culvert.value.inlet === 'string' ? culvert.value.inlet : undefined))
const inlets = computed(() => [
  ...INLET_NAMES.filter((name) => INLETS[name].shape === shape.value || name === named.value).map((name) => ({
    value: name as string,
    label: INLETS[name].label,
  })),
  { value: OWN, label: 'Its own constants of HDS-5' },
])

function chooseShape(chosen: string): void {
  const { diameter, rise = 1, inlet } = culvert.value
  if (chosen === shape.value) return
  if (chosen === 'box')
    set({
      diameter: undefined,
      span: diameter,
      rise: diameter,
      inlet: named.value ? 'box-square-headwall' : inlet,
    })
  else
    set({
      diameter: rise,
      span: undefined,
      rise: undefined,
      inlet: named.value ? 'concrete-square-headwall' : inlet,
    })
}

function chooseInlet(chosen: string): void {
  if (chosen !== OWN) return set({ inlet: chosen as InletName })
  if (!named.value) return
  const { form, K, M, c, Y, entranceLoss } = INLETS[named.value]
  set({ inlet: { form, K, M, c, Y }, entranceLoss: culvert.value.entranceLoss ?? entranceLoss })
}
</script>

<template>
  <PanelSection title="Barrel">
    <SelectField label="Shape" :model-value="shape" :options="SHAPES" @update:model-value="chooseShape" />
    <NumberField v-if="shape === 'round'" v-bind="key('diameter')" label="Diameter" unit="m" :above="0" />
    <template v-else>
      <NumberField v-bind="key('span')" label="Span" unit="m" :above="0" />
      <NumberField v-bind="key('rise')" label="Rise" unit="m" :above="0" />
    </template>
    <NumberField
      v-bind="key('barrels')"
      label="Barrels"
      optional
      placeholder="1"
      integer
      :min="1"
      :max="1000"
    />
    <NumberField
      label="Inlet invert"
      unit="m"
      :model-value="culvert.inverts[0]"
      @update:model-value="set({ inverts: [$event, culvert.inverts[1]] })"
    />
    <NumberField
      label="Outlet invert"
      unit="m"
      :model-value="culvert.inverts[1]"
      @update:model-value="set({ inverts: [culvert.inverts[0], $event] })"
    />
    <NumberField v-bind="key('manning')" label="Manning’s n" :min="0" :max="1" />
    <SelectField
      label="Inlet"
      :model-value="named ?? OWN"
      :options="inlets"
      @update:model-value="chooseInlet"
    />
    <template v-if="!named">
      <SelectField v-bind="constant('form')" label="Equation" :options="FORMS" />
      <NumberField
        v-for="name in ['K', 'M', 'c', 'Y'] as const"
        :key="name"
        v-bind="constant(name)"
        :label="name"
        :above="0"
      />
    </template>
    <CheckField v-bind="key('flap')" label="A flap stops water flowing back" />
  </PanelSection>
  <PanelSection
    title="Length and entrance loss"
    folded
    :in-use="(culvert.length ?? culvert.entranceLoss) !== undefined"
  >
    <NumberField
      v-bind="key('length')"
      label="Length"
      unit="m"
      optional
      :above="0"
      :placeholder="formatValue(distance(culvert.from, culvert.to), 'm')"
    />
    <NumberField
      v-bind="key('entranceLoss')"
      label="Entrance loss"
      optional
      :min="0"
      :placeholder="String(named ? INLETS[named].entranceLoss : USUAL_ENTRANCE_LOSS)"
    />
  </PanelSection>
</template>
