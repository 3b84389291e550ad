<!-- Draws a scene through the window's camera, only when something has changed. -->
<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, useTemplateRef, watch } from 'vue'
import { unitHeading } from '../../solver/index.ts'
import { showError } from '../ui/notices.ts'
import { isDark } from '../ui/theme.ts'
import FlowTraces from './FlowTraces.vue'
import { mapGestures } from './gestures.ts'
import { NO_WEBGL, Painter } from './painter.ts'
import type { Scene } from './scene.ts'
import { useMap } from './store.ts'

/** A `second` map is as large as the first, and looks through its camera. */
const { scene, second } = defineProps<{ scene: Scene; second?: boolean }>()

const map = useMap()
const root = useTemplateRef('root')
const surface = useTemplateRef('surface')
const overlay = useTemplateRef('overlay')
const furniture = useTemplateRef('furniture')
const works = ref(true)
const gestures = mapGestures()
let painter: Painter | undefined
let request = 0

const label = computed(() =>
  scene.legend ? `Map: ${unitHeading(scene.legend.title, scene.legend.unit)}` : 'Map',
)
const highlight = computed(() => map.highlight && map.toScreen(map.highlight.at))

function paint(): void {
  cancelAnimationFrame(request)
  request = 0
  painter?.paint(scene, map.viewport, isDark.value, devicePixelRatio, furniture.value!)
}

function invalidate(): void {
  request ||= requestAnimationFrame(paint)
}

function measure(): void {
  const { clientWidth, clientHeight } = root.value!
  if (clientWidth && clientHeight && !second) map.size = [clientWidth, clientHeight]
  // At once, since the browser would first show the old picture stretched.
  paint()
}

const loadImage = (): unknown => painter?.setImage(scene.image).then(invalidate, showError)
const observer = new ResizeObserver(measure)

watch(() => [scene, map.viewport, isDark.value], invalidate)
watch(() => scene.image, loadImage)

onMounted(() => {
  painter = new Painter(surface.value!, overlay.value!, invalidate)
  works.value = painter.works
  if (!second) map.element = root.value
  observer.observe(root.value!)
  loadImage()
})

onBeforeUnmount(() => {
  observer.disconnect()
  cancelAnimationFrame(request)
  painter?.dispose()
  painter = undefined
  if (second) return
  map.element = null
  map.pointer = null
  map.highlight = null
})
</script>

<template>
  <div
    ref="root"
    class="map"
    :data-test="second ? 'second-map' : 'map'"
    data-map
    role="application"
    tabindex="0"
    :aria-label="label"
    :style="{ cursor: map.cursor ?? undefined }"
    v-on="gestures"
  >
    <canvas ref="surface" :data-test="second ? undefined : 'map-surface'" />
    <FlowTraces v-if="scene.traces" :scene />
    <canvas ref="overlay" />
    <p v-if="!works" class="failure" role="alert">{{ NO_WEBGL }}</p>
    <div class="slot"><slot /></div>
    <canvas ref="furniture" />
    <div
      v-if="highlight"
      :key="map.highlight?.count"
      class="highlight"
      :style="{ left: `${highlight[0]}px`, top: `${highlight[1]}px` }"
      @animationend="map.highlight = null"
    />
  </div>
</template>

<style scoped>
.map {
  position: absolute;
  inset: 0;
  overflow: hidden;
  outline: none;
  touch-action: none;
  user-select: none;
}
canvas,
.slot {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  pointer-events: none;
}
.map:focus-visible .slot {
  box-shadow: inset 0 0 0 2px var(--accent);
}
.failure {
  position: absolute;
  inset: 40% 20% auto;
  text-align: center;
  color: var(--danger);
}
.highlight {
  position: absolute;
  width: 36px;
  height: 36px;
  margin: -18px;
  box-sizing: border-box;
  border: 3px solid var(--danger);
  border-radius: 50%;
  pointer-events: none;
  animation: close-in 0.7s ease-out 3;
}
@keyframes close-in {
  from {
    transform: scale(2.6);
    opacity: 0;
  }
}
</style>
