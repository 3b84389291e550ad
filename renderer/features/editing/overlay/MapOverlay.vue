<script setup lang="ts">
// The model's things over the map. Zones and the mesh's lines show in their own step; the rest always.
import { computed, shallowRef, watch } from 'vue'
import { polygonTest, shownMessage } from '../../../../solver/index.ts'
import { useMap } from '../../../map/store.ts'
import { useProject } from '../../../state/store.ts'
import { figureOf } from '../figures.ts'
import { ringsOf } from '../mesh-outline.ts'
import { useEditing } from '../store.ts'
import type { Entity } from '../entities.ts'
import { labelPlace, labelText, middleOf, placeLabels } from './labels.ts'
import { pathData, translate } from './paths.ts'
import EntityMark from './EntityMark.vue'
import ToolLayer from './ToolLayer.vue'

const [project, editing, map] = [useProject(), useEditing(), useMap()]
const ALWAYS = ['boundary', 'structure', 'section', 'gauge', 'source']

const mesh = computed(() => project.built?.mesh)
const inMesh = computed(() => polygonTest(mesh.value ? ringsOf(mesh.value) : []))

const marks = computed(() => {
  const rank = (thing: Entity): number =>
    thing.kind === 'gauge' || thing.kind === 'source' ? 2 : thing === editing.selected ? 1 : 0
  return editing.things
    .filter((thing) => (thing.step === project.step || ALWAYS.includes(thing.kind)) && figureOf(thing))
    .toSorted((a, b) => rank(a) - rank(b))
})

const unusedLines = computed(() =>
  project.step !== 'boundaries'
    ? []
    : (project.built?.namedLines ?? []).filter(
        ({ name, lines }) => lines[0]?.length && !project.draft?.boundaries?.some(({ on }) => on === name),
      ),
)

const labelOffsets = computed(() => {
  const labels = editing.things
    .flatMap((thing) => {
      const outside = thing.kind === 'boundary'
      const points = figureOf(thing)?.points ?? []
      const line = outside ? (project.built?.boundaries[thing.index]?.[0] ?? points) : undefined
      const at = labelPlace(thing, points, line)
      return at ? [{ key: thing.key, title: thing.title, at: map.toScreen(at), outside }] : []
    })
    .concat(
      unusedLines.value.map(({ name, lines }) => ({
        key: `line/${name}`,
        title: name,
        at: map.toScreen(middleOf(lines[0])),
        outside: true,
      })),
    )
    .toSorted((a, b) => Number(a.outside) - Number(b.outside))
  const offsets = placeLabels(labels, map.size, (screen) => inMesh.value(...map.toMap(screen)))
  return new Map(labels.map(({ key }, i) => [key, offsets[i]]))
})

const pins = computed(() =>
  editing.findings.filter(
    ({ problem, kind, step }) => problem.at && (kind === 'error' || step === project.step),
  ),
)

// Each tool starts with no points.
const toolCount = shallowRef(0)
watch(
  () => project.tool,
  () => toolCount.value++,
)
</script>

<template>
  <svg class="overlay" :class="{ drawing: project.tool }" role="group" aria-label="The model on the map">
    <g v-for="{ name, lines } in unusedLines" :key="name">
      <path class="named" :d="lines.map((line) => pathData(line, map.toScreen)).join('')" />
      <g :transform="translate(map.toScreen(middleOf(lines[0])))">
        <text
          class="map-label"
          text-anchor="middle"
          y="4"
          :transform="translate(labelOffsets.get(`line/${name}`)!)"
        >
          {{ labelText(name) }}
        </text>
      </g>
    </g>
    <EntityMark
      v-for="thing in marks"
      :key="thing.key"
      :thing="thing"
      :label-offset="labelOffsets.get(thing.key)"
    />
    <g v-for="({ problem, kind }, i) in pins" :key="i" :transform="translate(map.toScreen(problem.at!))">
      <g class="problem" :class="kind" @pointerdown.stop="editing.locate(problem)">
        <title>{{ shownMessage(problem.cause) }}</title>
        <path d="M0-8l-6-7a9 9 0 1 1 12 0z" />
        <text y="-17">!</text>
      </g>
    </g>
    <circle v-if="editing.spot" class="spot" :transform="translate(map.toScreen(editing.spot))" r="17" />
  </svg>
  <ToolLayer v-if="project.tool" :key="toolCount" :tool="project.tool" />
</template>

<style scoped src="./marks.css"></style>
<style scoped>
.overlay {
  --handle-events: visiblePainted;
  position: absolute;
  width: 100%;
  height: 100%;
  user-select: none;
}
.drawing {
  --handle-events: none;
}
.named {
  fill: none;
  stroke: #e8790c;
  stroke-width: 2.5px;
  stroke-dasharray: 3 4;
}
.problem {
  fill: #d5281f;
  cursor: pointer;
  pointer-events: var(--handle-events);
}
.problem.warning {
  fill: #c77700;
}
.problem path {
  stroke: #fff;
  stroke-width: 1.5px;
}
.problem text {
  fill: #fff;
  font-weight: 700;
  text-anchor: middle;
}
.spot {
  fill: none;
  stroke: #d5281f;
  stroke-width: 2.5px;
}
</style>
