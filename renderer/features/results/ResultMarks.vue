<!-- On the map, the places that the open chart is about. -->
<script setup lang="ts">
import { computed } from 'vue'
import { formatFixedQuantity, formatQuantity, type Point } from '../../../solver/index.ts'
import { placeLabels, type Box } from '../../map/labels.ts'
import { useMap } from '../../map/store.ts'
import { useAnswers } from './answers.ts'
import { useBackward } from './backward.ts'
import { settings } from './settings.ts'
import { useResults } from './store.ts'
import { usePanelTabs } from './tabs.ts'

const MOST_LABELLED = 60
const map = useMap()
const results = useResults()
const answers = useAnswers()
const backward = useBackward()
const { tab, open } = usePanelTabs()
const shown = computed(() => (open.value ? tab.value : null))

const lines = computed((): { points: Point[]; dashed?: boolean }[] => {
  if (shown.value === 'profile' && settings.line) return [{ points: settings.line }]
  const zone = shown.value === 'dilution' && answers.zone
  return zone
    ? [...zone.outline.flat().map((points) => ({ points })), { points: zone.axis, dashed: true }]
    : []
})

const dots = computed((): { at: Point; label: string }[] => {
  if (backward.colouring && typeof backward.answer!.question.gauge !== 'string')
    return [{ at: backward.answer!.at, label: 'Intake' }]
  if (shown.value === 'point' && settings.probe) return [{ at: settings.probe, label: '' }]
  if (shown.value === 'profile' && settings.line)
    return [{ at: settings.line[0], label: formatQuantity(0, 'm') }]
  const compared = shown.value === 'observations' && answers.comparison
  if (!compared) return []
  return compared.marks.map(({ at }, i) => {
    const error = compared.modelled[i] - compared.observed[i]
    return {
      at,
      label:
        compared.marks.length > MOST_LABELLED
          ? ''
          : `${error > 0 ? '+' : ''}${formatFixedQuantity(error, 'm', 2)}`,
    }
  })
})

const placedDots = computed(() => {
  const { gauges = [], sources = [] } = results.run?.model ?? {}
  const pins = [...gauges, ...sources].map(({ name, at }): Box => {
    const [x, y] = map.toScreen(at)
    return [x - 9, y - 20, x + 12 + 8 * name.length, y + 9]
  })
  const points = dots.value.map(({ at, label }) => ({ at: map.toScreen(at), label }))
  const boxes = placeLabels(points, pins)
  return points.map((point, i) => ({ ...point, box: boxes[i] }))
})
</script>

<template>
  <svg class="result-marks" aria-hidden="true">
    <g v-for="({ points, dashed }, index) in lines" :key="index">
      <polyline
        v-for="kind in ['halo', dashed ? 'dashed' : 'line']"
        :key="kind"
        :class="kind"
        :points="points.map(map.toScreen).join(' ')"
      />
    </g>
    <g v-for="({ at, label, box }, index) in placedDots" :key="index">
      <circle :cx="at[0]" :cy="at[1]" r="4" />
      <text v-if="box" :x="box[0]" :y="box[3] - 2">{{ label }}</text>
    </g>
  </svg>
</template>

<style scoped>
.result-marks {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
}
polyline {
  fill: none;
  stroke: var(--text);
  stroke-width: 1.5;
  stroke-linejoin: round;
}
.halo {
  stroke: var(--panel);
  stroke-width: 4;
  opacity: 0.7;
}
.dashed {
  stroke-dasharray: 6 4;
}
circle {
  fill: var(--panel);
  stroke: var(--text);
  stroke-width: 2;
}
text {
  fill: var(--text);
  stroke: var(--panel);
  stroke-width: 3;
  stroke-linejoin: round;
  paint-order: stroke;
  font-size: 11px;
  font-weight: 600;
}
</style>
