<!-- The middle of the window: the model or its results on a map, or as profiles for a channel. -->
<script setup lang="ts">
import { computed, ref, watch, watchEffect } from 'vue'
import { useProject } from '../state/store.ts'
import { useBackward } from '../features/results/backward.ts'
import { formatDuration } from '../../solver/index.ts'
import { scenarioLabel } from '../features/results/beside.ts'
import { variesInTime } from '../features/results/data/frames.ts'
import { probe } from '../features/results/probing.ts'
import ResultMarks from '../features/results/ResultMarks.vue'
import ResultNote from '../features/results/ResultNote.vue'
import { colouredScene, markersOf, OPACITY_OVER_IMAGE, resultsScene } from '../features/results/scene.ts'
import { settings } from '../features/results/settings.ts'
import { useResults } from '../features/results/store.ts'
import { useStudies } from '../features/studies/store.ts'
import SelectField from '../ui/SelectField.vue'
import { useImage, useTerrain } from '../map/backdrops.ts'
import ChannelView from './ChannelView.vue'
import CursorReadout from '../map/CursorReadout.vue'
import { useFraming } from '../map/framing.ts'
import MapCanvas from '../map/MapCanvas.vue'
import MapControls from '../map/MapControls.vue'
import { MODEL_LAYERS, modelScene, type ModelLayer } from '../map/model-scene.ts'
import type { Scene } from '../map/scene.ts'
import { onMapEvent, useMap } from '../map/store.ts'

type Layer = ModelLayer | 'results'

const project = useProject()
const results = useResults()
const backward = useBackward()
const studies = useStudies()
const map = useMap()
const terrain = useTerrain()
const image = useImage()

const hasResults = computed(() => results.run !== null && results.inResultSteps)
const usualLayer = computed((): Layer => {
  const field = project.selection?.field
  if (field === 'friction') return 'friction'
  if (field === 'water') return 'initial'
  if (hasResults.value) return 'results'
  return project.step === 'mesh' || project.step === 'bed' ? project.step : 'initial'
})
const layer = ref(usualLayer.value)
watch([usualLayer, () => project.step, () => results.choice], () => (layer.value = usualLayer.value), {
  flush: 'sync',
})
const options = computed(() =>
  Object.entries({ ...(hasResults.value && { results: 'Results' }), ...MODEL_LAYERS }).map(
    ([value, label]) => ({ value: value as Layer, label }),
  ),
)

const mesh = computed(() => (layer.value === 'results' ? results.run?.model.mesh : project.built?.mesh))
const modelLayer = computed(() => (layer.value === 'results' ? 'initial' : layer.value))
const ofModel = computed(() => modelScene(modelLayer.value, project.builtFrom, project.built, terrain.value))
const ofResults = computed((): Scene | null => {
  if (layer.value !== 'results' || !hasResults.value) return null
  if (backward.colouring) return colouredScene(results.run!, backward.colouring)
  // A new run alone must not redraw the old picture, which would delay its own.
  return results.picture ? resultsScene(results.picture) : null
})
const backdrop = computed((): Scene => {
  const under = ofResults.value && !settings.image ? undefined : image.value
  return {
    terrain: terrain.value,
    image: under,
    opacity: under ? (settings.opacity ?? OPACITY_OVER_IMAGE) : 1,
  }
})
const second = computed((): Scene | null => {
  const { besideRequest, besidePicture: picture, besideProblem } = results
  if (!besideRequest || !ofResults.value || backward.colouring || project.step !== 'results') return null
  const caption = [scenarioLabel(besideRequest.scenario)]
  if (!picture)
    return { ...backdrop.value, caption: besideProblem ? [...caption, besideProblem.cause] : caption }
  const shownAt = picture.run.times[picture.frame]
  // Its frames may have been saved at other times.
  if (variesInTime(picture.choice.kind) && !results.run!.times.includes(shownAt))
    caption.push(`at ${formatDuration(shownAt)}`)
  return { ...resultsScene(picture), ...backdrop.value, markers: markersOf(picture.run.model), caption }
})
const scene = computed((): Scene => ({
  ...(studies.scene ?? ofResults.value ?? ofModel.value),
  ...backdrop.value,
  caption: second.value ? [scenarioLabel(project.scenario!)] : undefined,
}))

watchEffect(() => {
  map.scene = scene.value
  map.showsResults = layer.value === 'results'
})
useFraming(() => scene.value)
onMapEvent('click', ({ at }) => layer.value === 'results' && probe(at))
</script>

<template>
  <div class="map-view">
    <ChannelView v-if="mesh?.kind === 'channel'" :layer />
    <template v-else>
      <div class="pane">
        <MapCanvas :scene>
          <ResultMarks v-if="ofResults" />
          <slot />
        </MapCanvas>
        <CursorReadout :scene />
      </div>
      <div v-if="second" class="pane second">
        <MapCanvas :scene="second" second />
        <CursorReadout :scene="second" />
      </div>
    </template>
    <ResultNote v-if="layer === 'results'" />
    <MapControls :zoom="mesh?.kind !== 'channel'">
      <SelectField v-if="mesh && !second" v-model="layer" class="layers" name="Map layer" :options />
    </MapControls>
  </div>
</template>

<style scoped>
.map-view {
  position: relative;
  display: flex;
  flex: 1;
  width: 100%;
  height: 100%;
  min-height: 0;
}
.pane {
  position: relative;
  flex: 1;
  min-width: 0;
}
.second::before {
  position: absolute;
  z-index: 1;
  height: 100%;
  border-left: 2px solid var(--line);
  content: '';
}
.layers {
  width: 172px;
  border-radius: 5px;
  background: var(--panel);
}
</style>
