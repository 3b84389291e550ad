<!-- Each mixing zone's size, against the limits that the user enters here. -->
<script setup lang="ts">
import { ref } from 'vue'
import {
  formatPercent,
  formatQuantity,
  MEASURES,
  zoneName,
  type LimitCheck,
  type MixingZone,
  type MixingZoneLimits,
} from '../../../../solver/index.ts'
import { useProject } from '../../../state/store.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import { useAnswers } from '../answers.ts'
import type { Figures } from '../curves/figures.ts'
import FigureList, { type Verdict } from '../FigureList.vue'

type Measure = LimitCheck['measure']

const measures = Object.keys(MEASURES) as Measure[]
const project = useProject()
const answers = useAnswers()
const editing = ref<number | null>(null)

const describe = (measure: Measure, value: number): string =>
  measure === 'widthShare' ? formatPercent(value) : formatQuantity(value, MEASURES[measure].unit)

const figuresOf = (zone: MixingZone): Figures =>
  measures.map((measure) => {
    const check = zone.checks.find((each) => each.measure === measure)
    const limit = check
      ? ` (${check.holds === false ? 'over' : 'limit'}\u00a0${describe(measure, check.limit)})`
      : ''
    return [MEASURES[measure].name, describe(measure, zone[measure]) + limit]
  })

function verdictOn({ checks }: MixingZone): Verdict | undefined {
  if (checks.some(({ holds }) => holds === false)) return { text: 'Over a limit', tone: 'danger' }
  if (checks.some(({ holds }) => holds === null)) return { text: 'Undecided', tone: 'warning' }
  return checks.length ? { text: 'Within limits', tone: 'good' } : undefined
}

const isFor = (zone: MixingZone) => (limits: MixingZoneLimits) =>
  limits.source === zone.source && limits.substance === zone.substance

function limitOf(zone: MixingZone, measure: Measure): number | undefined {
  const limit = project.draft?.mixingZones?.find(isFor(zone))?.[MEASURES[measure].key] as number | undefined
  return limit && measure === 'widthShare' ? Number((100 * limit).toPrecision(12)) : limit
}

function setLimit(zone: MixingZone, measure: Measure, typed: number | undefined): void {
  project.edit('Change a limit of the mixing zone', (draft) => {
    const list = (draft.mixingZones ??= [])
    if (!list.some(isFor(zone))) list.push({ source: zone.source, substance: zone.substance })
    Object.assign(list.find(isFor(zone))!, {
      [MEASURES[measure].key]: typed && measure === 'widthShare' ? typed / 100 : typed,
    })
  })
}
</script>

<template>
  <PanelSection title="Mixing zone">
    <FigureList
      v-for="(zone, index) in answers.zones"
      :key="index"
      :heading="zoneName(zone)"
      :verdict="verdictOn(zone)"
      :figures="figuresOf(zone)"
    >
      <p class="hint">
        The water that passes {{ formatQuantity(zone.threshold, 'mg/L') }} at any time.
        <template v-if="zone.leavesModel">It reaches an open boundary, so the true zone is larger.</template>
        <template v-else-if="zone.stillGrowing">It was still spreading when the run ended.</template>
        <template v-if="zone.missesWater"> The release does not reach the water.</template>
        <template v-if="zone.detachedArea">
          Another {{ formatQuantity(zone.detachedArea, 'm²') }}, not joined to the source, pass it
          too.</template
        >
        <template v-if="zone.noisy && zone.area"> Particles tend to overstate it.</template>
        <template v-if="zone.unresolved">
          Cells about {{ formatQuantity(zone.cellSize, 'm', 2) }} across are too large to measure
          {{ zone.area ? 'this zone' : 'a small zone' }}: refine the mesh at the source.</template
        >
      </p>
      <template v-if="editing === index">
        <NumberField
          v-for="measure in measures"
          :key="measure"
          :label="MEASURES[measure].name"
          :unit="MEASURES[measure].unit || '%'"
          placeholder="No limit"
          optional
          :above="0"
          :max="measure === 'widthShare' ? 100 : undefined"
          :model-value="limitOf(zone, measure)"
          @update:model-value="setLimit(zone, measure, $event)"
        />
      </template>
      <div class="button-row">
        <ActionButton @click="editing = editing === index ? null : index">{{
          editing === index ? 'Done' : 'Set limits'
        }}</ActionButton>
        <ActionButton @click="answers.showZone(index)">Show dilution</ActionButton>
      </div>
    </FigureList>
    <p v-if="!answers.zones.length" class="hint">
      {{ answers.busy ? 'Measuring…' : 'A mixing zone needs a source, and a substance with a threshold.' }}
    </p>
  </PanelSection>
</template>
