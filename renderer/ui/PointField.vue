<script setup lang="ts">
import { computed } from 'vue'
import { mapGrid, type Point } from '../../solver/index.ts'
import NumberField from './NumberField.vue'
import { shownPoint } from './numbers.ts'

const { prefix = '' } = defineProps<{ prefix?: string; onlyX?: boolean }>()
const point = defineModel<Point>({ required: true })

function move(axis: number, to: number): void {
  const { show, store, definition } = mapGrid()
  const moved = store(show(point.value).with(axis, to) as Point)
  // Only a grid that is turned against the model's moves the other coordinate too.
  point.value = definition ? moved : (point.value.with(axis, moved[axis]) as Point)
}

const shown = computed(() => shownPoint(point.value))
</script>

<template>
  <NumberField
    v-for="(name, axis) in onlyX ? ['x'] : ['x', 'y']"
    :key="name"
    :label="`${prefix} ${name}`.trim()"
    :unit="mapGrid().symbol"
    fixed-unit
    :model-value="shown[axis]"
    @update:model-value="move(axis, $event)"
  />
</template>
