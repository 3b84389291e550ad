<script setup lang="ts">
// The sizes of a weir, a gate or a bridge.
import { computed } from 'vue'
import { DEFAULT_WEIR_COEFFICIENT, formatValue, type StructureInput } from '../../../../solver/index.ts'
import { keyBinder } from '../../../ui/bind.ts'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'
import { usualStructure } from '../../editing/structures.ts'
import SeriesField from '../SeriesField.vue'

const input = defineModel<StructureInput>({ required: true })
const binder = <Kind extends 'weir' | 'gate' | 'bridge'>(
  kind: Kind,
): ReturnType<typeof keyBinder<NonNullable<StructureInput[Kind]>>> =>
  keyBinder(
    () => input.value[kind]!,
    (next) => (input.value = { ...input.value, [kind]: next }),
  )
const [weir, gate, bridge] = [binder('weir'), binder('gate'), binder('bridge')]

const CRESTS = [
  { value: 'level', label: 'Level' },
  { value: 'points', label: 'A level at each point' },
  { value: 'bed', label: 'The top of the terrain' },
]
const crest = computed({
  get: () => input.value.weir!.crest,
  set: (next) => weir('crest')['onUpdate:modelValue'](next),
})
const crestKind = computed(() =>
  crest.value === 'bed' ? 'bed' : Array.isArray(crest.value) ? 'points' : 'level',
)

function chooseCrest(kind: string): void {
  if (kind === crestKind.value) return
  const { line } = input.value.weir!
  const level =
    crest.value === 'bed'
      ? (usualStructure('weir', line).weir!.crest as number)
      : Math.min(...[crest.value].flat())
  crest.value = kind === 'bed' ? kind : kind === 'level' ? level : line.map(() => level)
}

function setPiers(count: number | undefined, width = input.value.bridge!.piers?.width ?? 1): void {
  bridge('piers')['onUpdate:modelValue'](count ? { count, width } : undefined)
}
</script>

<template>
  <PanelSection v-if="input.weir" title="Weir">
    <SelectField label="Crest" :model-value="crestKind" :options="CRESTS" @update:model-value="chooseCrest" />
    <NumberField v-if="typeof crest === 'number'" v-model="crest" label="Crest level" unit="m" />
    <template v-else-if="crest !== 'bed'">
      <NumberField
        v-for="(level, k) in crest"
        :key="k"
        :label="`Crest at point ${k + 1}`"
        unit="m"
        :model-value="level"
        @update:model-value="crest = crest.with(k, $event)"
      />
    </template>
    <NumberField
      v-bind="weir('coefficient')"
      label="Coefficient"
      unit="√m/s"
      optional
      :above="0"
      :placeholder="formatValue(DEFAULT_WEIR_COEFFICIENT, '√m/s', 4)"
      hint="Discharge = coefficient × length × head^1.5."
    />
  </PanelSection>
  <PanelSection v-else-if="input.gate" title="Gate">
    <NumberField v-bind="gate('sill')" label="Sill level" unit="m" />
    <SeriesField v-bind="gate('opening')" label="Opening" quantity="opening" />
  </PanelSection>
  <PanelSection v-else-if="input.bridge" title="Bridge">
    <NumberField v-bind="bridge('soffit')" label="Soffit level" unit="m" />
    <NumberField v-bind="bridge('deck')" label="Deck level" unit="m" />
    <NumberField
      label="Piers"
      optional
      placeholder="none"
      integer
      :min="0"
      :max="1000"
      :model-value="input.bridge.piers?.count"
      @update:model-value="setPiers($event)"
    />
    <NumberField
      v-if="input.bridge.piers"
      label="Width of a pier"
      unit="m"
      :min="0"
      :model-value="input.bridge.piers.width"
      @update:model-value="setPiers(input.bridge.piers.count, $event)"
    />
    <NumberField
      v-bind="bridge('loss')"
      label="Loss"
      optional
      placeholder="from the piers"
      :min="0"
      hint="In velocity heads, while the water is below the soffit."
    />
  </PanelSection>
</template>
