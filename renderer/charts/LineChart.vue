<!-- Curves and points on two axes. It fills its parent. The wheel zooms along x, and a double click undoes that. -->
<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, useTemplateRef, watch } from 'vue'
import { unitHeading, xAxisOf, type Chart } from '../../solver/index.ts'
import { isDark } from '../ui/theme.ts'
import { init, type ECharts } from './echarts.ts'
import { chartOption } from './option.ts'
import { WHOLE, zooms, type Zoom } from './zooms.ts'

const props = defineProps<
  Chart & {
    /** Where on x to draw a line, such as the time on show. */ cursor?: number
    /** Shares its zoom with the charts along the same axis. */ keepsZoom?: boolean
  }
>()
const emit = defineEmits<{ pick: [x: number] }>()

const canvas = useTemplateRef('canvas')
const cursorLeft = ref<number | null>(null)
const xSize = computed(() => xAxisOf(props).size)
const axisKey = computed(() => {
  const { min, max } = xAxisOf(props)
  return props.keepsZoom ? `${props.xLabel} ${min} ${max}` : undefined
})
const zoom = computed(() => (axisKey.value === undefined ? undefined : (zooms.get(axisKey.value) ?? WHOLE)))
let chart: ECharts | undefined

function placeCursor(): void {
  const left =
    chart && props.cursor !== undefined && chart.convertToPixel({ xAxisIndex: 0 }, props.cursor / xSize.value)
  const shown =
    typeof left === 'number' && [-1, 1].some((slack) => chart?.containPixel('grid', [left + slack, 40]))
  cursorLeft.value = shown ? left : null
}

function create(): ECharts {
  const made = init(canvas.value!)
  made.on('datazoom', () => {
    const [{ start, end }] = made.getOption().dataZoom as Zoom[]
    if (axisKey.value !== undefined) zooms.set(axisKey.value, { start, end })
    placeCursor()
  })
  made.getZr().on('dblclick', () => made.dispatchAction({ type: 'dataZoom', start: 0, end: 100 }))
  made.getZr().on('click', ({ offsetX, offsetY }) => {
    if (made.containPixel('grid', [offsetX, offsetY]))
      emit('pick', made.convertFromPixel({ xAxisIndex: 0 }, offsetX) * xSize.value)
  })
  return made
}

function draw(): void {
  const { clientWidth: width = 0, clientHeight: height = 0 } = canvas.value ?? {}
  if (!width || !height) return
  chart ??= create()
  if (chart.getWidth() !== width || chart.getHeight() !== height) chart.resize()
  chart.setOption(chartOption(props, { dark: isDark.value, width, height }), { replaceMerge: ['series'] })
  restoreZoom()
}

function restoreZoom(): void {
  if (zoom.value) chart?.dispatchAction({ type: 'dataZoom', ...zoom.value }, { silent: true })
  placeCursor()
}

const observer = new ResizeObserver(draw)
const drawn = Object.keys(props).filter((key) => key !== 'cursor' && key !== 'keepsZoom') as (keyof Chart)[]
watch([isDark, ...drawn.map((key) => () => props[key])], draw, { flush: 'post' })
watch(() => props.cursor, placeCursor)
watch(zoom, restoreZoom)
onMounted(() => observer.observe(canvas.value!))
onBeforeUnmount(() => {
  observer.disconnect()
  chart?.dispose()
})
</script>

<template>
  <div
    class="line-chart"
    data-test="chart"
    role="img"
    :aria-label="`${unitHeading(yLabel ?? '', yUnit ?? '')}: ${series.map(({ name }) => name).join(', ')}`"
  >
    <div ref="canvas" class="canvas" />
    <div v-if="cursorLeft !== null" class="cursor" :style="{ left: `${cursorLeft}px` }" />
  </div>
</template>

<style scoped>
.line-chart {
  position: relative;
  width: 100%;
  height: 100%;
  min-height: 110px;
  overflow: hidden;
}
.canvas {
  position: absolute !important;
  inset: 0;
}
.cursor {
  position: absolute;
  top: 30px;
  bottom: 40px;
  border-left: 1px solid var(--text);
  opacity: 0.55;
  pointer-events: none;
}
</style>
