<script setup lang="ts">
import type { Point } from '../../solver/index.ts'
import NumberField from './NumberField.vue'

const { prefix = '' } = defineProps<{ prefix?: string; onlyX?: boolean }>()
const point = defineModel<Point>({ required: true })
</script>

<template>
  <NumberField
    :label="`${prefix} x`.trim()"
    unit="m"
    :model-value="point[0]"
    @update:model-value="point = [$event, point[1]]"
  />
  <NumberField
    v-if="!onlyX"
    :label="`${prefix} y`.trim()"
    unit="m"
    :model-value="point[1]"
    @update:model-value="point = [point[0], $event]"
  />
</template>
