<!-- A 1D channel, as profiles along it. -->
<script setup lang="ts">
import { computed, watchEffect } from 'vue'
import { cellLength, channelProfile, sourcePoint, type TitledChart } from '../../solver/index.ts'
import ChartCard from '../charts/ChartCard.vue'
import { useMap } from '../map/store.ts'
import { useProject } from '../state/store.ts'
import { useBackward } from '../features/results/backward.ts'
import { alongChannel, waterSeries } from '../features/results/curves/profile-charts.ts'
import { useProfileCharts } from '../features/results/curves/profiles.ts'
import { probe } from '../features/results/probing.ts'
import { useResults } from '../features/results/store.ts'
import { frictionLaw, MODEL_LAYERS, type ModelLayer } from '../map/model-scene.ts'

const { layer } = defineProps<{ layer: ModelLayer | 'results' }>()

const project = useProject()
const results = useResults()
const backward = useBackward()
const resultMesh = computed(() => results.run?.model.mesh)
const profile = computed(() =>
  layer === 'results' && resultMesh.value?.kind === 'channel' ? channelProfile(resultMesh.value) : null,
)
const computedCharts = useProfileCharts(() => profile.value)

const modelCharts = computed((): TitledChart[] => {
  const { built, builtFrom: draft } = project
  if (!draft || built?.mesh?.kind !== 'channel') return []
  const { mesh, friction, cellStep } = built
  const zeros = new Float32Array(mesh.x.length)
  const { sources = [], gauges = [], sections = [] } = draft
  const axis = alongChannel({
    mesh,
    sources: sources.map((source) => ({ ...source, at: sourcePoint(source) })),
    gauges,
    sections,
  })
  const along = (title: string, yUnit: string, y: ArrayLike<number>): TitledChart[] => [
    { ...axis, title, yLabel: title, yUnit, yRange: [0, 0], series: [{ name: title, x: mesh.x, y }] },
  ]
  const { title, unit } = frictionLaw(draft)
  const series = waterSeries(channelProfile(mesh), built.bed ?? zeros, built.initialDepth ?? zeros)
  return [
    { ...axis, title: 'Bed and initial water level', yLabel: 'Initial level', yUnit: 'm', series },
    ...(layer === 'friction' && friction ? along(title, unit, friction) : []),
    ...(layer === 'quality' && cellStep ? along(MODEL_LAYERS.quality, 's', cellStep) : []),
    ...(layer === 'mesh'
      ? along(
          'Cell length',
          'm',
          mesh.area.map((_, cell) => cellLength(mesh, cell)),
        )
      : []),
  ]
})

const charts = computed((): TitledChart[] => {
  const { colouring } = backward
  if (!colouring || !profile.value) return computedCharts.value.value ?? modelCharts.value
  return backward.answer!.maps.map(({ title, unit, values }) => ({
    ...alongChannel(results.run!.model),
    title,
    xLabel: 'Place of the spill, x',
    yLabel: title,
    yUnit: unit,
    series: [{ name: title, x: profile.value!.distance, y: values }],
  }))
})

watchEffect(() => (useMap().charts = charts.value))
</script>

<template>
  <div class="channel" data-test="channel">
    <ChartCard v-for="(chart, index) in charts" :key="index" :chart @pick="probe([$event, 0])" />
  </div>
</template>

<style scoped>
.channel {
  position: absolute;
  inset: 0;
  display: grid;
  grid-auto-rows: minmax(140px, 1fr);
  padding: 40px 4px 4px 8px;
  overflow-y: auto;
  background: var(--panel);
}
</style>
