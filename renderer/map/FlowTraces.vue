<script setup lang="ts">
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'
import { isDark } from '../ui/theme.ts'
import { velocityGrid } from './ink/screen-grid.ts'
import { TRACE_SPACING, Traces } from './ink/traces.ts'
import { freshInk } from './painter.ts'
import type { Scene } from './scene.ts'
import { useMap } from './store.ts'

const { scene } = defineProps<{ scene: Scene }>()

const STEP_MS = 30
const map = useMap()
const canvas = useTemplateRef('canvas')
const traces = new Traces()
let ink: CanvasRenderingContext2D | null = null
let stale = true
let request = 0
let last = 0

function tick(now: number): void {
  request = requestAnimationFrame(tick)
  const { mesh, velocity, depth } = scene
  if (now - last < STEP_MS || !mesh || !velocity || !depth) return
  if (stale || !ink)
    traces.follow(velocityGrid(mesh, velocity, depth, map.viewport, TRACE_SPACING), velocity.reference)
  if (!ink) traces.restart()
  ink ??= freshInk(canvas.value!, map.viewport, devicePixelRatio)
  stale = false
  traces.advance(ink, Math.min(0.1, (now - last) / 1000), isDark.value ? '#ffffffb0' : '#ffffffe0')
  last = now
}

watch([() => scene.velocity?.u, () => scene.depth], () => (stale = true))
watch([() => map.viewport, () => scene.mesh], () => (ink = null))
onMounted(() => (request = requestAnimationFrame(tick)))
onBeforeUnmount(() => cancelAnimationFrame(request))
</script>

<template>
  <canvas ref="canvas" data-test="map-traces" />
</template>
