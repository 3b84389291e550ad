// A chart as ECharts' options. Users' names reach ECharts only as the results of formatter functions and as text nodes,
// never as templates, keys or HTML.
import type { EChartsOption, LineSeriesOption, SeriesOption } from 'echarts'
import {
  firstAbove,
  formatNumber,
  formatQuantity,
  formatTime,
  seriesColour,
  tickStep,
  withShownY,
  withUnit,
  xAxisOf,
  yAxisOf,
  type Chart,
  type ChartSeries,
  type Rule,
} from '../../solver/index.ts'
import { mapPalette } from '../ui/palette.ts'

const DARK_COLOURS = ['#56b4e9', '#ff8f4d', '#2fcf9f', '#e79bc5', '#f0c040', '#9d9bff', '#c4b545', '#a9b1bb']

const LETTER_WIDTH = 6

export interface Look {
  dark: boolean
  width: number
  height: number
  /** For a picture: every name is shown, however many there are. */
  still?: boolean
}

const colourOf = (series: ChartSeries, index: number, dark: boolean): string =>
  seriesColour(series, index, {
    ink: mapPalette(dark).text,
    ...(dark && { ground: '#a89878', colours: DARK_COLOURS }),
  })

function seriesOption(
  series: ChartSeries,
  index: number,
  dark: boolean,
  xSize: number,
  log = false,
): SeriesOption {
  const { x, y, style } = series
  const color = colourOf(series, index, dark)
  const data = Array.from(x, (at, i) => [at / xSize, log && !(y[i] > 0) ? NaN : y[i]])
  const common = { id: `${index} ${style}`, name: String(index), data, color, silent: true }
  if (style === 'points')
    return { ...common, type: 'scatter', symbolSize: x.length > 150 ? 3.5 : 6.5, z: 4, progressive: 0 }
  const fill = style === 'ground' ? (dark ? '#4b463b' : '#e2d9c6') : dark ? '#24465f' : '#cfe5f4'
  return {
    ...common,
    type: 'line',
    z: style === 'water' ? 1 : style === 'ground' ? 2 : 3,
    showSymbol: x.length === 1,
    symbol: x.length === 1 ? 'circle' : 'none',
    sampling: x.length > 5000 ? 'minmax' : undefined,
    lineStyle: {
      width: style === 'dashed' || style === 'ground' ? 1.5 : 2,
      type: series.dashes ?? (style === 'dashed' ? [5, 3] : 'solid'),
    },
    areaStyle:
      style === 'ground' || style === 'water' ? { color: fill, opacity: 1, origin: 'start' } : undefined,
  }
}

function rules({ levels = [], places = [] }: Chart, xSize: number, dark: boolean): LineSeriesOption {
  const { muted, halo } = mapPalette(dark)
  const drawn = ({ label }: Rule, color: string, position: 'insideEndTop' | 'insideEndBottom'): object => ({
    lineStyle: { color, type: [4, 3], width: 1 },
    label: {
      formatter: () => label,
      color,
      position,
      fontSize: 11,
      textBorderColor: halo,
      textBorderWidth: 3,
    },
  })
  const data = [
    ...levels.map((rule) => ({
      yAxis: rule.value,
      ...drawn(rule, dark ? '#ff8585' : '#c22f3a', 'insideEndTop'),
    })),
    ...places.map((rule) => ({ xAxis: rule.value / xSize, ...drawn(rule, muted, 'insideEndBottom') })),
  ]
  return { id: 'rules', type: 'line', markLine: { silent: true, symbol: 'none', precision: -1, data } }
}

/** A curve's value at x; for points, that of the nearest within `reach`. */
function readSeries({ x, y, style }: ChartSeries, at: number, reach: number): number {
  if (style === 'points') {
    let nearest = -1
    for (let i = 0; i < x.length; i++)
      if (Math.abs(x[i] - at) <= (nearest < 0 ? reach : Math.abs(x[nearest] - at))) nearest = i
    return y[nearest]
  }
  const next = firstAbove(x, at)
  if (Math.abs(x[next - 1] - at) < 1e-9 * reach) return y[next - 1]
  return y[next - 1] + ((at - x[next - 1]) / (x[next] - x[next - 1])) * (y[next] - y[next - 1])
}

function tooltip(chart: Chart, at: number, reach: number, digits: number, dark: boolean): HTMLElement {
  const box = document.createElement('div')
  const heading = box.appendChild(document.createElement('strong'))
  heading.textContent = chart.timeAxis
    ? formatTime(at, chart.startDate ?? null)
    : `${chart.xLabel ?? 'x'} ${formatQuantity(at, chart.xUnit ?? '', 4)}`
  chart.series.forEach((series, index) => {
    const value = readSeries(series, at, reach)
    if (!Number.isFinite(value)) return
    const row = box.appendChild(document.createElement('div'))
    const dot = row.appendChild(document.createElement('span'))
    dot.textContent = '● '
    dot.style.color = colourOf(series, index, dark)
    row.append(`${series.name}: ${formatQuantity(value, chart.yUnit ?? '', digits)}`)
  })
  return box
}

const isMultiple = (value: number, step: number): boolean =>
  Math.abs(Math.sin((Math.PI * value) / step)) < 1e-4

/** The name of the y axis in so many letters. Its unit is never cut. */
function fittedName({ yLabel = '', yUnit = '' }: Chart, letters: number): string {
  const room = Math.max(4, Math.floor(letters) - withUnit('', yUnit).length)
  const label = [...yLabel]
  return withUnit(label.length > room ? `${label.slice(0, room - 1).join('')}…` : yLabel, yUnit)
}

export function chartOption(given: Chart, { dark, width, height, still }: Look): EChartsOption {
  const chart = withShownY(given)
  const { text, muted, border, card } = mapPalette(dark)
  const ticks = Math.max(3, Math.min(8, Math.round((height - 70) / 26)))
  const x = xAxisOf(chart)
  const { step, ...y } = yAxisOf(chart, ticks)
  const digits = Math.min(9, 3 + Math.max(0, Math.ceil(Math.log10(Math.abs(y.max) / (y.max - y.min)))))
  const axis = {
    nameTextStyle: { color: muted, fontSize: 11 },
    axisLabel: {
      color: muted,
      fontSize: 11,
      hideOverlap: true,
      formatter: (at: number) => formatNumber(at, 9),
    },
    axisLine: { show: true, onZero: false, lineStyle: { color: border } },
    splitLine: { lineStyle: { color: border, opacity: 0.5 } },
  }
  const xTicks = Math.max(3, Math.floor(width / 90))
  const hasLegend = Boolean(still) || chart.series.length > 1
  const yName = fittedName(chart, (hasLegend ? 0.55 * width : width - 16) / LETTER_WIDTH)
  const nameWidth = LETTER_WIDTH * yName.length + 20
  const topIsTick = !step || isMultiple(y.max, step)
  const nameLength = chart.series.reduce((sum, { name }) => sum + 6.5 * Math.min(name.length, 45) + 34, 0)
  const legendRows = still ? Math.ceil(nameLength / (0.8 * (width - nameWidth))) : 1
  return {
    animation: false,
    textStyle: { fontFamily: 'system-ui, "Segoe UI", Roboto, sans-serif' },
    grid: { left: 58, right: 20, top: 8 + 22 * legendRows, bottom: 40 },
    legend: {
      show: hasLegend,
      type: still ? 'plain' : 'scroll',
      data: chart.series.map(({ style }, index) => ({
        name: String(index),
        itemStyle: { opacity: style === 'points' ? 1 : 0 },
      })),
      formatter: (index) => chart.series[Number(index)]?.name ?? '',
      top: 2,
      right: 14,
      left: 'auto',
      width: width - nameWidth - 20,
      itemWidth: 19,
      // A legend that pages is clipped to this height, so it must hold the text.
      itemHeight: 11,
      textStyle: { color: text, fontSize: 11, overflow: 'truncate' },
      pageTextStyle: { color: muted },
      pageIconColor: text,
      pageIconInactiveColor: border,
      pageIconSize: 10,
    },
    tooltip: {
      trigger: 'axis',
      confine: true,
      transitionDuration: 0,
      backgroundColor: card,
      borderColor: border,
      padding: [5, 9],
      textStyle: { color: text, fontSize: 12 },
      formatter(items) {
        const [{ value }] = [items].flat()
        return tooltip(chart, (value as number[])[0] * x.size, ((x.max - x.min) * x.size) / 150, digits, dark)
      },
    },
    dataZoom: [{ id: 'zoom', type: 'inside', filterMode: 'none', zoomOnMouseWheel: true }],
    xAxis: {
      ...axis,
      type: 'value',
      name: withUnit(chart.xLabel ?? '', x.unit),
      nameLocation: 'middle',
      nameGap: 23,
      min: x.min,
      max: x.max,
      splitNumber: xTicks,
      axisLabel: {
        ...axis.axisLabel,
        formatter: (at: number) =>
          (at === x.min || at === x.max) && !isMultiple(at, tickStep(x, 2 * xTicks))
            ? ''
            : formatNumber(at, 7),
      },
    },
    yAxis: {
      ...axis,
      ...y,
      ...(chart.logY ? { type: 'log' } : { type: 'value', interval: step }),
      axisLabel: { ...axis.axisLabel, showMaxLabel: topIsTick },
      splitLine: { ...axis.splitLine, showMaxLine: topIsTick },
      axisTick: { show: false },
      name: yName,
      nameGap: 12,
      nameMoveOverlap: false,
      nameTextStyle: { ...axis.nameTextStyle, align: 'left', padding: [0, 0, 0, -46] },
    },
    series: [
      ...chart.series.map((series, index) => seriesOption(series, index, dark, x.size, chart.logY)),
      rules(chart, x.size, dark),
    ],
  }
}
