<!-- The middle of the window: the model or its results on a map, or as profiles for a channel. -->
<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { useProject } from '../project/store.ts'
import SelectField from '../ui/SelectField.vue'
import { useImage, useTerrain } from './backdrops.ts'
import { useFraming } from './framing.ts'
import MapCanvas from './MapCanvas.vue'
import MapControls from './MapControls.vue'
import { MODEL_LAYERS, modelScene, type ModelLayer } from './model-scene.ts'

const project = useProject()
const terrain = useTerrain()
const image = useImage()

const usualLayer = computed((): ModelLayer => {
  const kind = project.selection?.kind
  if (kind === 'friction' || kind === 'initial') return kind
  return project.step === 'mesh' || project.step === 'bed' ? project.step : 'initial'
})
const layer = ref(usualLayer.value)
watch(usualLayer, (usual) => (layer.value = usual))
const options = Object.entries(MODEL_LAYERS).map(([value, label]) => ({ value: value as ModelLayer, label }))

const scene = computed(() => ({
  ...modelScene(layer.value, project.builtFrom, project.built, terrain.value),
  terrain: terrain.value,
  image: image.value,
  opacity: image.value ? 0.7 : 1,
}))
useFraming(() => scene.value)
</script>

<template>
  <div class="map-view">
    <MapCanvas :scene><slot /></MapCanvas>
    <MapControls>
      <SelectField v-if="scene.mesh" v-model="layer" class="layers" name="Map layer" :options />
    </MapControls>
  </div>
</template>

<style scoped>
.map-view {
  position: relative;
  flex: 1;
  width: 100%;
  height: 100%;
  min-height: 0;
}
.layers {
  width: 160px;
}
</style>
