<script setup lang="ts">
// One thing on the map. A drag shows here alone, and becomes one edit when it ends.
import { computed, shallowRef } from 'vue'
import type { Point } from '../../../../solver/index.ts'
import { useMap } from '../../../map/store.ts'
import { useProject } from '../../../state/store.ts'
import { fewestPoints, figureOf, type Figure } from '../figures.ts'
import { snapToOutline, stretchBetween } from '../mesh-outline.ts'
import { distance, midpoint, roundPoint } from '../plane.ts'
import { removeVertex, reshape } from '../reshaping.ts'
import { useEditing } from '../store.ts'
import type { Entity } from '../entities.ts'
import type { Items } from '../../../state/entity-types.ts'
import { drag } from './drag.ts'
import { labelPlace, labelText, type LabelOffset } from './labels.ts'
import { CORNER_PULL_PIXELS, toneOf } from './look.ts'
import { pathData, translate } from './paths.ts'
import VertexHandles from './VertexHandles.vue'

const { thing, labelOffset = undefined } = defineProps<{ thing: Entity; labelOffset?: LabelOffset }>()
const [project, editing, map] = [useProject(), useEditing(), useMap()]

const dragged = shallowRef<Point[] | null>(null)
const stored = computed(() => figureOf(thing)!)
const figure = computed((): Figure => ({ ...stored.value, points: dragged.value ?? stored.value.points }))
const selected = computed(() => editing.selected?.key === thing.key)
const inItsStep = computed(() => project.step === thing.step)

const outlines = computed((): { rings: Point[][]; lines: Point[][] } => {
  const { form, points, file } = figure.value
  if (file) {
    const read = editing.fileGeometry(file)
    return { rings: read?.polygons.flat() ?? [], lines: read?.lines ?? [] }
  }
  if (form !== 'stretch')
    return { rings: form === 'ring' ? [points] : [], lines: form === 'line' ? [points] : [] }
  const mesh = project.built?.mesh
  const lines =
    dragged.value && mesh
      ? [stretchBetween(mesh, points[0], points[1])]
      : project.built?.boundaries[thing.index]
  return { rings: [], lines: lines?.[0]?.length ? lines : points.length > 0 ? [points] : [] }
})

const path = computed(() => {
  const { form, points } = figure.value
  if (form !== 'band' && form !== 'circle') {
    const { rings, lines } = outlines.value
    return [
      ...rings.map((ring) => pathData(ring, map.toScreen, true)),
      ...lines.map((line) => pathData(line, map.toScreen)),
    ].join('')
  }
  const [a, b] = points.map((point) => map.toScreen(point))
  if (form === 'band') return `M${a[0]} -9V${map.size[1] + 9}H${b[0]}V-9Z`
  const r = distance(a, b)
  return `M${a[0] - r} ${a[1]}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0Z`
})

const filled = computed(
  () => thing.kind !== 'outline' && thing.kind !== 'breakline' && path.value.endsWith('Z'),
)
const radius = computed(() => ((thing.item as Items['source']).radius ?? 0) / map.metresPerPixel)

const label = computed(() => {
  const at = labelOffset && labelPlace(thing, figure.value.points, outlines.value.lines[0])
  if (!at) return undefined
  const [x, y] = map.toScreen(at)
  return { x: x + labelOffset![0], y: y + labelOffset![1] }
})

/** The arrow shows which way through a section counts as positive: from the left of its line to the right. */
const arrow = computed(() => {
  if (thing.kind !== 'section' && thing.kind !== 'structure') return undefined
  const [a, b] = figure.value.points.slice(0, 2).map((point) => map.toScreen(point))
  const angle = (Math.atan2(b[1] - a[1], b[0] - a[0]) * 180) / Math.PI
  // Water goes along a culvert, and across a line.
  if (figure.value.isStraight) return `${translate(b)} rotate(${angle - 90})`
  return `${translate(midpoint(a, b))} rotate(${angle})`
})

function choose(): void {
  const onlyLooking = ['results', 'studies', 'report'].includes(project.step)
  if (onlyLooking && thing.kind !== 'source' && thing.kind !== 'boundary')
    project.selection = { kind: thing.kind, index: thing.index }
  else editing.select(thing)
}

function follow(press: PointerEvent, pointsAt: (pointer: Point) => Point[], onClick: () => void): void {
  drag(press, {
    move: (event) => (dragged.value = pointsAt(map.eventPoint(event))),
    end(how) {
      if (how === 'drop') reshape(thing, dragged.value!)
      if (how === 'drop' && inItsStep.value) choose()
      if (how === 'click') onClick()
      dragged.value = null
    },
  })
}

function moveWhole(press: PointerEvent): void {
  const { points } = stored.value
  const from = map.eventPoint(press)
  const shifted = (to: Point): Point[] => {
    const [dx, dy] = roundPoint([to[0] - from[0], to[1] - from[1]], map.metresPerPixel)
    return points.map(([x, y]) => roundPoint([x + dx, y + dy], 1e-9))
  }
  editing.vertex = null
  follow(press, shifted, choose)
}

function press(event: PointerEvent): void {
  const { form } = stored.value
  const movable =
    form === 'point' || (selected.value && inItsStep.value && form !== 'stretch' && form !== 'file')
  event.stopPropagation()
  if (movable) moveWhole(event)
  else choose()
}

function moveVertex(event: PointerEvent, index: number, points = stored.value.points): void {
  if (stored.value.form === 'circle' && index === 0) return moveWhole(event)
  const mesh = stored.value.form === 'stretch' ? project.built?.mesh : undefined
  const placed = (at: Point): Point =>
    (mesh && snapToOutline(mesh, at, CORNER_PULL_PIXELS * map.metresPerPixel)?.at) ??
    roundPoint(at, map.metresPerPixel)
  editing.vertex = fewestPoints(stored.value) < Infinity ? index : null
  follow(
    event,
    (at) => points.with(index, placed(at)),
    () => reshape(thing, points, 'Add a vertex to'),
  )
}
</script>

<template>
  <g
    class="mark"
    :class="[thing.kind, { selected, filled }]"
    :style="{ '--tone': toneOf(thing) }"
    :data-thing="thing.title"
  >
    <g v-if="figure.form === 'point'" :transform="translate(map.toScreen(figure.points[0]))">
      <circle v-if="radius > 8" class="line reach" :r="radius" />
      <circle v-if="selected" class="halo" r="13" />
      <g class="pin" @pointerdown.left="press">
        <circle r="12" fill="transparent" stroke="none" />
        <circle v-if="thing.kind === 'source'" r="6.5" />
        <path v-else d="M0-8l8 8-8 8-8-8z" />
      </g>
    </g>
    <template v-else>
      <path class="casing" :d="path" />
      <path class="line" :d="path" />
      <path v-if="arrow" class="arrow" d="M-5 2h10L0 10z" :transform="arrow" />
      <path class="grip" :d="path" @pointerdown.left="press" />
      <VertexHandles
        v-if="selected && inItsStep"
        :figure="figure"
        :active="editing.vertex"
        @grab="moveVertex"
        @insert="(event, index, at) => moveVertex(event, index, stored.points.toSpliced(index, 0, at))"
        @remove="removeVertex(thing, $event)"
      />
    </template>
    <text v-if="label" class="map-label" v-bind="label" text-anchor="middle" dy="4">{{
      labelText(thing.title)
    }}</text>
  </g>
</template>

<style scoped src="./marks.css"></style>
