<script setup lang="ts">
// The tool in hand: what has been clicked so far, and what to do next.
import { computed, onBeforeUnmount, shallowRef } from 'vue'
import { formatQuantity, type Point } from '../../../../solver/index.ts'
import { PAN_KEYS, ZOOM_STEP } from '../../../map/gestures.ts'
import { onMapEvent, useMap } from '../../../map/store.ts'
import { useProject } from '../../../state/store.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import { dialogIsOpen, isTyping } from '../../../ui/focus.ts'
import { notify } from '../../../ui/notices.ts'
import { snapToOutline, stretchBetween } from '../mesh-outline.ts'
import { distance, lineLength, roundPoint } from '../plane.ts'
import type { Tool } from '../../../state/entity-types.ts'
import { CORNER_PULL_PIXELS } from './look.ts'
import { pathData } from './paths.ts'

const { tool } = defineProps<{ tool: Tool }>()
const [project, map] = [useProject(), useMap()]

const SAME_CLICK_PIXELS = 6
const fewest = { point: 1, pair: 2, stretch: 2, line: 2, polygon: 3 }[tool.takes]
const openEnded = tool.takes === 'line' || tool.takes === 'polygon'
const points = shallowRef<Point[]>([])
const mesh = computed(() => (tool.takes === 'stretch' ? project.built?.mesh : undefined))

const placed = (at: Point): Point =>
  (mesh.value && snapToOutline(mesh.value, at, CORNER_PULL_PIXELS * map.metresPerPixel)?.at) ??
  roundPoint(at, map.metresPerPixel)
const near = (a: Point | undefined, b: Point): boolean =>
  !!a && distance(a, b) < SAME_CLICK_PIXELS * map.metresPerPixel

/** By keyboard, the map moves under a cross in its middle. */
const byKeys = shallowRef(false)
const aim = computed(() => (byKeys.value ? map.viewport.centre : map.pointer))
const shown = computed(() =>
  aim.value && tool.takes !== 'point' ? [...points.value, placed(aim.value)] : points.value,
)
const line = computed(() =>
  mesh.value && shown.value.length === 2
    ? stretchBetween(mesh.value, shown.value[0], shown.value[1])
    : shown.value,
)

function finish(): void {
  if (points.value.length < fewest) return
  project.tool = null
  tool.finish(points.value)
}

function place(at: Point): void {
  const point = placed(at)
  if (near(points.value.at(-1), point)) return
  if (tool.takes === 'polygon' && points.value.length >= fewest && near(points.value[0], point))
    return finish()
  if (
    mesh.value &&
    points.value.length === 1 &&
    stretchBetween(mesh.value, points.value[0], point).length < 2
  )
    return notify('Both ends must be on the same outline: the outer one, or one island’s.')
  points.value = [...points.value, point]
  if (!openEnded) finish()
}

onMapEvent('click', ({ at }) => place(at))
onMapEvent('move', () => (byKeys.value = false))
onMapEvent('dblclick', finish)

function onKey(event: KeyboardEvent): void {
  if (isTyping(event) || dialogIsOpen()) return
  const undoing = (event.ctrlKey || event.metaKey) && event.key === 'z' && points.value.length > 0
  const step = PAN_KEYS.get(event.key)
  const share = event.shiftKey ? 1 / 40 : 1 / 4
  if (step || event.key === ' ') byKeys.value = true
  if (step) map.pan([share * step[0], share * step[1]])
  else if (event.key === ' ') place(map.viewport.centre)
  else if (event.key === '+' || event.key === '-') map.zoom(event.key === '+' ? ZOOM_STEP : 1 / ZOOM_STEP)
  else if (event.key === 'Enter') finish()
  else if (event.key === 'Escape') project.tool = null
  else if (event.key === 'Backspace' || event.key === 'Delete' || undoing)
    points.value = points.value.slice(0, -1)
  else return
  event.preventDefault()
  event.stopPropagation()
}

map.cursor = 'crosshair'
addEventListener('keydown', onKey, true)
onBeforeUnmount(() => {
  map.cursor = null
  removeEventListener('keydown', onKey, true)
})
</script>

<template>
  <svg class="sketch" :class="tool.takes">
    <path class="casing" :d="pathData(line, map.toScreen, tool.takes === 'polygon')" />
    <path class="line" :d="pathData(line, map.toScreen, tool.takes === 'polygon')" />
    <circle v-for="(at, i) in shown" :key="i" :cx="map.toScreen(at)[0]" :cy="map.toScreen(at)[1]" r="4.5" />
    <g v-if="byKeys" :transform="`translate(${map.size[0] / 2} ${map.size[1] / 2})`">
      <path v-for="part in ['casing', 'line']" :key="part" :class="part" d="M-14 0H14M0-14V14" />
    </g>
  </svg>
  <div class="map-banner prompt" role="status">
    <div class="button-row" @pointerdown.stop @dblclick.stop>
      <ActionButton v-if="openEnded" primary :disabled="points.length < fewest" @click="finish"
        >Finish</ActionButton
      >
      <ActionButton @click="project.tool = null">Cancel</ActionButton>
    </div>
    <div>
      {{ tool.prompt }}
      <span v-if="line.length > 1" class="hint">{{ formatQuantity(lineLength(line), 'm') }}</span>
      <p v-if="byKeys" class="hint">
        Arrows move the map, finely with Shift. Space places a point{{
          openEnded ? ', and Enter finishes' : ''
        }}.
      </p>
      <p v-else-if="openEnded" class="hint">Double-click to finish. Backspace undoes a point.</p>
    </div>
  </div>
</template>

<style scoped>
/* It keeps to the margin above a fitted model, and lets clicks through. The buttons come first, so that they stay put. */
.prompt {
  top: 3px;
  padding: 2px 11px 2px 2px;
  line-height: 1.25;
  pointer-events: none;
}
.prompt .button-row {
  flex: none;
  pointer-events: auto;
}
.sketch {
  position: absolute;
  width: 100%;
  height: 100%;
  fill: none;
  stroke-linejoin: round;
}
.casing {
  stroke: #fff;
  stroke-width: 4px;
}
.line {
  stroke: #1479c9;
  stroke-width: 2px;
}
.polygon .line {
  fill: #1479c922;
}
.stretch .line {
  stroke: #e8790c;
  stroke-width: 5px;
}
circle {
  fill: #fff;
  stroke: #16202a;
  stroke-width: 1.5px;
}
</style>
