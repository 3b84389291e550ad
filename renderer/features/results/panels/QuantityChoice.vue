<script setup lang="ts">
import { computed } from 'vue'
import { HAZARD_KINDS, VARIABLES, type VariableKind } from '../../../../solver/index.ts'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'
import { scenarioLabel } from '../beside.ts'
import { useBackward } from '../backward.ts'
import { hasMap, isOfSubstance, variesInTime } from '../data/frames.ts'
import type { Run } from '../data/run.ts'
import { settings, showSubstance } from '../settings.ts'
import { isAvailable, useResults } from '../store.ts'

const { run } = defineProps<{ run: Run }>()

const KINDS: VariableKind[] = [
  ...(['concentration', 'depth', 'level', 'speed', 'froude', 'shear', 'u', 'v'] as const),
  ...([
    'peak',
    'arrival',
    'timeAbove',
    'lowest',
    'timeBelow',
    'highestMean',
    'maxDepth',
    'maxLevel',
    'maxSpeed',
    'wetAt',
    ...HAZARD_KINDS,
    'bed',
  ] as const),
]
const NOTHING = -1
const results = useResults()
const backward = useBackward()

const kinds = computed(() =>
  KINDS.filter(
    (kind) =>
      (!isOfSubstance(kind) || run.model.substances.some((each) => hasMap(each, kind))) &&
      (kind !== 'v' || run.model.mesh.kind !== 'channel'),
  ).map((value) => ({ value, label: VARIABLES[value].name, disabled: !isAvailable(value, run) })),
)
const others = computed(() => [
  { value: NOTHING, label: 'Nothing' },
  ...results.others.map((other) => ({ value: other.id, label: scenarioLabel(other) })),
])
const hint = computed(() => {
  const { kind, substance } = results.choice
  if (backward.colouring) return undefined
  if (kind === 'arrival' && run.model.substances[substance].minimum !== undefined)
    return 'When a limit was first broken.'
  if ((kind === 'arrival' || kind === 'timeAbove') && run.model.substances[substance].threshold === null)
    return 'This substance has no threshold, so 1% of the peak at each place stands for one.'
  if (kind === 'hazard') return 'Over the whole run. The classes say for whom it is dangerous.'
  if (kind === 'maxLevel' && results.choice.minus) return 'This is the afflux.'
  return variesInTime(kind) || kind === 'bed' ? undefined : 'Over the whole run.'
})

function choose(kind: VariableKind): void {
  const { substances } = run.model
  if (isOfSubstance(kind) && !hasMap(substances[results.substance], kind))
    showSubstance(substances.find((each) => hasMap(each, kind))!.name)
  settings.kind = kind
  backward.shown = null
}
</script>

<template>
  <PanelSection title="Show">
    <SelectField
      label="Quantity"
      :model-value="backward.colouring ? null : results.choice.kind"
      placeholder="The backward map"
      :options="kinds"
      :hint
      @update:model-value="choose"
    />
    <template v-if="!backward.colouring">
      <SelectField
        v-if="isOfSubstance(results.choice.kind) && run.model.substances.length > 1"
        label="Substance"
        :model-value="run.model.substances[results.substance].name"
        :options="run.model.substances.map(({ name }) => ({ value: name, label: name }))"
        @update:model-value="showSubstance"
      />
      <SelectField
        v-if="results.others.length"
        label="Minus scenario"
        :model-value="results.choice.minus?.id ?? NOTHING"
        :options="others"
        @update:model-value="settings.minus = $event === NOTHING ? null : $event"
      />
    </template>
  </PanelSection>
</template>
