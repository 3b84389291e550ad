// Charts, drawn by ECharts as SVG on the server.
import { LineChart, ScatterChart } from 'echarts/charts'
import { GridComponent } from 'echarts/components'
import { init, use } from 'echarts/core'
import { SVGRenderer } from 'echarts/renderers'
import {
  formatTicks,
  niceRange,
  niceTicks,
  scaleTicks,
  SERIES_COLOURS,
  timeUnit,
  valueRange,
  withUnit,
  type Point,
} from '../../../solver/index.ts'
import { COLOUR, oneLine, type Picture, TEXT_WIDTH } from '../document.ts'
import { FONT_FAMILY, type Typeface } from '../typeface.ts'
import { element, key, type KeyEntry, LABEL_SIZE, lineSample, picture } from './svg.ts'

use([LineChart, ScatterChart, GridComponent, SVGRenderer])

export interface Curve {
  name: string
  x: ArrayLike<number>
  /** NaN leaves a gap. */
  y: ArrayLike<number>
  /** `dashed` and `rings` let an equal curve show through. A `guide` is thin and black. `ground` is filled beneath. */
  style?: 'line' | 'dashed' | 'points' | 'rings' | 'guide' | 'ground'
}

export interface ChartAxis {
  name: string
  /** An axis in seconds is shown in whatever unit of time suits it. */
  unit: string
  fromZero?: boolean
  log?: boolean
  /** Values are counted, so ticks are whole. */
  whole?: boolean
}

const HEIGHT = 165
const MOST_POINTS = 1500
const DASHES: Record<string, number[] | undefined> = { guide: [4, 2.5], dashed: [6, 2.5] }

/** Keeps the highest, the lowest and any gap of each stretch, so that no peak is lost. */
function thinned({ x, y }: Curve): number[] {
  const stride = Math.ceil((2 * x.length) / MOST_POINTS)
  if (stride <= 2) return Array.from(x, (_, i) => i)
  const kept = new Set([0, x.length - 1])
  for (let from = 0; from < x.length; from += stride) {
    let [low, high, gap] = [from, from, from]
    for (let i = from; i < Math.min(x.length, from + stride); i++) {
      if (Number.isNaN(y[i])) gap = i
      else [low, high] = [y[i] >= y[low] ? low : i, y[i] <= y[high] ? high : i]
    }
    kept.add(low).add(high)
    if (Number.isNaN(y[gap])) kept.add(gap)
  }
  return [...kept].sort((a, b) => a - b)
}

interface Scale {
  /** Takes a value to the axis, which is linear even where it shows logarithms. */
  place(value: number): number
  min: number
  max: number
  ticks: number[]
  labels: string[]
  title: string
}

/** An end goes out to a round value only if that is very near, as a channel's end is to its last cell's centre. */
function tightRange(low: number, high: number, count: number): { min: number; max: number } {
  const { min, max } = niceRange(low, high, count)
  const near = 0.015 * (high - low)
  return { min: low - min < near ? min : low, max: max - high < near ? max : high }
}

function scaleOf(axis: ChartAxis, values: ArrayLike<number>[], tight: boolean): Scale {
  const ranges = values.flatMap(
    (list) => valueRange(axis.log ? Float64Array.from(list, Math.log10) : list) ?? [],
  )
  const highest = Math.max(...ranges.map(({ max }) => max), ...(ranges.length ? [] : [1]))
  const lowest = Math.min(...ranges.map(({ min }) => min), ...(ranges.length ? [] : [0]))
  const { unit, seconds } = axis.unit === 's' ? timeUnit(highest) : { unit: axis.unit, seconds: 1 }
  const title = withUnit(axis.name, unit)
  if (axis.log) {
    const min = Math.floor(lowest + 1e-9)
    const max = Math.max(min + 1, Math.ceil(highest))
    const values = scaleTicks({ min: 10 ** min, max: 10 ** max, log: true })
    return { place: Math.log10, min, max, ticks: values.map(Math.log10), labels: formatTicks(values), title }
  }
  const count = tight ? 8 : 6
  const isRounding = Math.abs(lowest) < 1e-6 * highest
  const [low, high] = [isRounding || (axis.fromZero && lowest > 0) ? 0 : lowest, highest].map(
    (end) => end / seconds,
  )
  const { min, max } = axis.whole
    ? { min: low - 0.5, max: high + 0.5 }
    : tight && high > low
      ? tightRange(low, high, count)
      : niceRange(low, high, count)
  const ticks = niceTicks(min, max, axis.whole ? 20 : count + (tight ? 0 : 1)).filter(
    (tick) => !axis.whole || Number.isInteger(tick),
  )
  return { place: (value) => value / seconds, min, max, ticks, labels: formatTicks(ticks), title }
}

function axisOption({ min, max, ticks, labels, title }: Scale, nameGap: number): object {
  const text = { fontFamily: FONT_FAMILY, fontSize: LABEL_SIZE, color: COLOUR.ink }
  const formatter = (value: number): string => labels[ticks.indexOf(value)] ?? ''
  return {
    type: 'value',
    ...{
      min,
      max,
      name: oneLine(title),
      nameGap,
      nameLocation: 'middle',
      nameMoveOverlap: false,
      nameTextStyle: text,
    },
    axisLabel: { ...text, customValues: ticks, formatter, margin: 5 },
    axisTick: { show: true, customValues: ticks, length: 3 },
    axisLine: { show: true, onZero: false, lineStyle: { color: COLOUR.muted, width: 0.6 } },
    splitLine: { lineStyle: { color: '#e1e5eb', width: 0.5 } },
  }
}

function seriesOption(curve: Curve, colour: string, x: Scale, y: Scale): object {
  const data = thinned(curve).map((i) => [x.place(curve.x[i]), y.place(curve.y[i])])
  const isRing = curve.style === 'rings'
  if (isRing || curve.style === 'points')
    return {
      type: 'scatter',
      data,
      clip: false,
      symbolSize: (data.length > 80 ? 0.5 : 1) * (isRing ? 5.5 : 4),
      itemStyle: { color: isRing ? 'none' : colour, borderColor: colour, borderWidth: 0.8, opacity: 1 },
    }
  const isGuide = curve.style === 'guide'
  return {
    type: 'line',
    data,
    showSymbol: false,
    clip: false,
    lineStyle: { color: colour, width: isGuide ? 0.8 : 1.2, type: DASHES[curve.style ?? ''] ?? 'solid' },
    ...(curve.style === 'ground' && { areaStyle: { color: '#e4dcc8', opacity: 1, origin: 'start' }, z: 4 }),
  }
}

function keyEntry({ name, style }: Curve, colour: string): KeyEntry {
  const dot = ([cx, cy]: Point): string =>
    element('circle', {
      cx,
      cy,
      r: 2.3,
      fill: style === 'rings' ? 'none' : colour,
      stroke: colour,
      'stroke-width': 0.8,
    })
  const stroke = { colour, width: style === 'guide' ? 0.8 : 1.4, dash: DASHES[style ?? '']?.join(' ') }
  return { name, sample: style === 'points' || style === 'rings' ? dot : lineSample(stroke) }
}

export function chart(curves: Curve[], xAxis: ChartAxis, yAxis: ChartAxis, typeface: Typeface): Picture {
  let coloured = 0
  const colours = curves.map(({ style }) =>
    style === 'guide'
      ? COLOUR.ink
      : style === 'ground'
        ? '#7a6a48'
        : SERIES_COLOURS[coloured++ % SERIES_COLOURS.length],
  )
  const x = scaleOf(
    xAxis,
    curves.map((curve) => curve.x),
    true,
  )
  const y = scaleOf(
    yAxis,
    curves.map((curve) => curve.y),
    false,
  )
  const labelWidth = Math.max(24, ...y.labels.map((text) => typeface.width(text, LABEL_SIZE)))
  const left = labelWidth + 24
  const drawing = init(null, null, { renderer: 'svg', ssr: true, width: TEXT_WIDTH, height: HEIGHT })
  try {
    drawing.setOption({
      animation: false,
      grid: { left, right: 18, top: 7, bottom: 30, outerBoundsMode: 'none' },
      xAxis: axisOption(x, 18),
      yAxis: axisOption(y, labelWidth + 11),
      series: curves.map((curve, i) => seriesOption(curve, colours[i], x, y)),
    })
    const inner = drawing.renderToSVGString().replace(/^<svg[^>]*>|<style.*<\/style>|<\/svg>$/gs, '')
    const names = key(
      curves.map((curve, i) => keyEntry(curve, colours[i])),
      [left, HEIGHT],
      typeface,
    )
    return picture(inner + names.svg, HEIGHT + names.height)
  } finally {
    drawing.dispose()
  }
}
