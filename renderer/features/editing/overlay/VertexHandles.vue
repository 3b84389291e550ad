<script setup lang="ts">
import { computed } from 'vue'
import type { Point } from '../../../../solver/index.ts'
import { useMap } from '../../../map/store.ts'
import type { Figure } from '../figures.ts'
import { distance, midpoint } from '../plane.ts'

const { figure, active } = defineProps<{ figure: Figure; active: number | null }>()
const emit = defineEmits<{
  grab: [event: PointerEvent, index: number]
  /** A new vertex, to come before `index`. */
  insert: [event: PointerEvent, index: number, at: Point]
  remove: [index: number]
}>()

/** Beyond this the handles would hide the line. They come back on zooming in. */
const MOST_HANDLES = 400
const SHORTEST_SPLIT_PIXELS = 26

const map = useMap()
const onScreen = ([x, y]: Point): boolean => x > -8 && y > -8 && x < map.size[0] + 8 && y < map.size[1] + 8
const screen = computed(() =>
  figure.points.map((point): Point => {
    const [x, y] = map.toScreen(point)
    return [x, figure.form === 'band' ? map.size[1] / 2 : y]
  }),
)

const vertices = computed(() => {
  const visible = screen.value.map((at, index) => ({ at, index })).filter(({ at }) => onScreen(at))
  return visible.length > MOST_HANDLES ? [] : visible
})

const middles = computed(() => {
  if (figure.isStraight || (figure.form !== 'ring' && figure.form !== 'line')) return []
  return screen.value.flatMap((to, index) => {
    const from = screen.value.at(index - 1)!
    const at = midpoint(from, to)
    const isEdge = index > 0 || figure.form === 'ring'
    return isEdge && onScreen(at) && distance(from, to) > SHORTEST_SPLIT_PIXELS ? [{ at, index }] : []
  })
})
</script>

<template>
  <circle
    v-for="{ at, index } in middles"
    :key="`middle ${index}`"
    class="middle"
    :cx="at[0]"
    :cy="at[1]"
    r="4"
    @pointerdown.left.stop="
      emit('insert', $event, index, midpoint(figure.points.at(index - 1)!, figure.points[index]))
    "
  >
    <title>Drag to add a vertex</title>
  </circle>
  <rect
    v-for="{ at, index } in vertices"
    :key="index"
    class="vertex"
    :class="{ active: index === active }"
    :x="at[0] - 4.5"
    :y="at[1] - 4.5"
    width="9"
    height="9"
    @pointerdown.stop="$event.button === 0 && emit('grab', $event, index)"
    @contextmenu.stop.prevent="emit('remove', index)"
  />
</template>

<style scoped>
.vertex,
.middle {
  fill: #fff;
  stroke: #16202a;
  stroke-width: 1.3;
  cursor: move;
  pointer-events: var(--handle-events);
}
.middle {
  fill: var(--tone);
  stroke: #fff;
  cursor: copy;
}
.vertex:hover,
.active {
  fill: #ffd23f;
}
</style>
