<script setup lang="ts">
// The geometry of an outline, a zone or a line, by number.
import { computed, ref } from 'vue'
import { formatQuantity, mapGrid, withUnit, type Point, type Shape } from '../../../solver/index.ts'
import FileRow from '../import/FileRow.vue'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import FactList from '../../ui/FactList.vue'
import NumberField from '../../ui/NumberField.vue'
import { shownPoint } from '../../ui/numbers.ts'
import PanelSection from '../../ui/PanelSection.vue'
import PointField from '../../ui/PointField.vue'
import { fewestPoints, figureOf, geometryOf, withGeometry } from '../editing/figures.ts'
import { areaOf, lineLength } from '../editing/plane.ts'
import PairsDialog from '../editing/series/PairsDialog.vue'
import { useEditing } from '../editing/store.ts'
import type { Entity } from '../editing/entities.ts'
import { unpackFile, whyNotUnpacked } from '../editing/unpacking.ts'

const { thing } = defineProps<{ thing: Entity }>()
const [project, editing] = [useProject(), useEditing()]

const shape = computed({
  get: () => geometryOf(thing) as Shape,
  set: (next) => editing.change(thing, withGeometry(thing, next)),
})
const figure = computed(() => figureOf(thing)!)
const read = computed(() => figure.value.file && editing.fileGeometry(figure.value.file))
const listing = ref(false)

const facts = computed((): [string, string][] => {
  const { form, points } = figure.value
  const size: [string, string] =
    form === 'ring'
      ? ['Area', formatQuantity(areaOf(points), 'm²')]
      : ['Length', formatQuantity(lineLength(points), 'm')]
  return [['Vertices', String(points.length)], size]
})

/** A vertex that was not edited keeps its own numbers. */
function takeVertices(before: Point[], typed: Point[]): void {
  const kept = new Map(before.map((point) => [String(shownPoint(point)), point]))
  shape.value = typed.map((point) => kept.get(String(point)) ?? mapGrid().store(point))
}

function redraw(): void {
  const finish = (points: Point[]): void => editing.change(thing, withGeometry(thing, points), 'Redraw')
  project.tool = {
    takes: figure.value.form === 'line' ? 'line' : 'polygon',
    prompt: `Draw ${thing.title} again.`,
    finish,
  }
}
</script>

<template>
  <PanelSection title="Shape">
    <template v-if="Array.isArray(shape)">
      <FactList :facts="facts" />
      <PointField
        v-if="editing.vertex !== null && shape[editing.vertex]"
        :key="editing.vertex"
        :prefix="`Vertex ${editing.vertex + 1},`"
        :model-value="shape[editing.vertex]"
        @update:model-value="shape = shape.with(editing.vertex, $event)"
      />
      <p class="hint">
        Drag a square to move a vertex, a dot to add one, or the line to move it all. Right-click a vertex to
        delete it.
      </p>
      <div class="button-grid">
        <ActionButton icon="table" @click="listing = true">Coordinates…</ActionButton>
        <ActionButton icon="draw" @click="redraw">Redraw</ActionButton>
      </div>
      <PairsDialog
        v-if="listing"
        :title="thing.title"
        :pairs="shape.map(shownPoint)"
        :rules="{
          columns: [
            { label: withUnit('x', mapGrid().symbol), unit: '' },
            { label: withUnit('y', mapGrid().symbol), unit: '' },
          ],
          fewest: fewestPoints(figure),
        }"
        @apply="takeVertices(shape, $event)"
        @close="listing = false"
      />
    </template>
    <template v-else-if="'centre' in shape">
      <PointField
        prefix="Centre,"
        :model-value="shape.centre"
        @update:model-value="shape = { ...shape, centre: $event }"
      />
      <NumberField
        label="Radius"
        unit="m"
        :above="0"
        :model-value="shape.radius"
        @update:model-value="shape = { ...shape, radius: $event }"
      />
    </template>
    <template v-else-if="'x' in shape">
      <NumberField
        label="From x"
        unit="m"
        :model-value="shape.x[0]"
        @update:model-value="shape = { x: [$event, shape.x[1]] }"
      />
      <NumberField
        label="To x"
        unit="m"
        :model-value="shape.x[1]"
        @update:model-value="shape = { x: [shape.x[0], $event] }"
      />
    </template>
    <template v-else>
      <FileRow v-model="shape" holds="shapes" />
      <template v-if="read">
        <FactList
          :facts="[
            ['Polygons', String(read.polygons.length)],
            ['Lines', String(read.lines.length)],
          ]"
        />
        <p v-if="whyNotUnpacked(thing, read)" class="hint">{{ whyNotUnpacked(thing, read) }}</p>
        <ActionButton
          v-else
          icon="draw"
          @click="project.edit(`Make ${thing.title} editable`, (draft) => unpackFile(draft, thing, read!))"
        >
          Make editable
        </ActionButton>
      </template>
    </template>
  </PanelSection>
</template>
