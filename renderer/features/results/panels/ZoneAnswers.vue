<!-- Each mixing zone's size, against the limits that the user enters here. -->
<script setup lang="ts">
import { ref } from 'vue'
import {
  concentrationUnit,
  formatMeasure,
  formatQuantity,
  MEASURES,
  rangeAt,
  REASONS,
  worstOf,
  zoneName,
  zonePath,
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
import type { FinishedRun } from '../data/run.ts'
import FigureList from '../FigureList.vue'
import SettleLimit from './SettleLimit.vue'
import { badge, withRange } from './verdicts.ts'

type Measure = LimitCheck['measure']

const { run } = defineProps<{ run: FinishedRun }>()

const measures = Object.keys(MEASURES) as Measure[]
const project = useProject()
const answers = useAnswers()
const editing = ref<number | null>(null)

const pathOf = (zone: MixingZone, measure: Measure): string => zonePath(zone.source, zone.substance, measure)

const figuresOf = (zone: MixingZone): Figures =>
  measures.map((measure) => {
    const check = zone.checks.find((each) => each.measure === measure)
    const limit = check
      ? ` (${check.holds === false ? 'over' : 'limit'}\u00a0${formatMeasure(measure, check.limit)})`
      : ''
    const range = rangeAt(answers.check, pathOf(zone, measure))
    return [
      MEASURES[measure].name,
      withRange(formatMeasure(measure, zone[measure]) + limit, run.model, range),
    ]
  })

function settleOf(zone: MixingZone): InstanceType<typeof SettleLimit>['$props'] {
  const remedy = answers.remedyAt(measures.map((measure) => pathOf(zone, measure)))
  return { remedy, reason: remedy && REASONS.mesh, unfinished: zone.stillGrowing && !zone.leavesModel }
}

const unitOf = (zone: MixingZone): string =>
  concentrationUnit(run.model.substances.find(({ name }) => name === zone.substance))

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
      :verdict="badge(worstOf(zone.checks).verdict, 'Over a limit', 'Within limits')"
      :figures="figuresOf(zone)"
    >
      <p class="hint">
        The water that passes {{ formatQuantity(zone.threshold, unitOf(zone)) }} at any time.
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
      <SettleLimit v-bind="settleOf(zone)" />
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
